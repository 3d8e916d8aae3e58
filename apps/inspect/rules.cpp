#include "apps/inspect/rules.hpp"

#include "apps/common/parse.hpp"
#include "apps/inspect/block_json.hpp"
#include "libdec/inter/switched_filters.hpp"

namespace tiny {
namespace {

struct Rule {
  std::string_view name;
  std::string_view cases;
  std::string_view cases_of_version_2{};
};

constexpr Rule kRules[] = {
    {"picture", "partial_ctu odd_side several_slices"},
    {"transform", "dct4 dct8 dct16 dct32 dst4 dst8 dst16 skip lossless", "dependent"},
    {"intra_mode", "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34"},
    {"mpm_from", "left above rule fallback"},
    {"mpm_rule", "adjacent default neighbours table history"},
    {"mpm_miss_rule", "relative direct"},
    {"substitution_rule", "copy mean weighted constant"},
    {"constrained_intra", "refused_inter"},
    {"dc_rule", "all_groups top_left single constant"},
    {"merge_from", "neighbour temporal mean zero plain", "history"},
    {"predictor_from", "neighbour temporal zero plain"},
    {"vector", "beyond_picture chroma_fraction"},
    {"filter_position", "whole a b c d e f g h i j k l m n o fine"},
    {"filter_family", "fixed trained_1 trained_2 trained_3 transmitted smoothing phases",
     "stored diagonal smooth sharp"},
    {"scaled_reference", "larger smaller"},
    {"scaled_filter_rule", "ignore reset unsignalled second_set", "subset"},
    {"bdof", "applied not_bi same_side unequal_distance affine sbtmvp ciip smvd bcw weighted scaled too_small",
     "too_large"},
    {"bdof_solver", "basic cross full unclipped saturated"},
    {"bdof_exit_rule", "sub_block rest_of_block none"},
    {"dmvr", "", "searched"},
};

}  // namespace

void RuleCounts::list(int format_version) {
  for (const Rule& rule : kRules) {
    for (const std::string_view cases : {rule.cases, format_version > 1 ? rule.cases_of_version_2 : ""}) {
      for (const std::string_view which : split(cases, " ")) counts.emplace(key_of(rule.name, which), 0);
    }
  }
}

void RuleCounts::add(const PictureRecord& picture) {
  const PictureContext& context = picture.context;
  const Size size = context.header.size;
  list(context.sequence.format_version);
  if ((size.w | size.h) % context.sequence.ctu_size() != 0) count("picture", "partial_ctu");
  if ((size.w | size.h) % 8 != 0) count("picture", "odd_side");
  if (!picture.blocks.empty() && picture.blocks.back().slice > 0) count("picture", "several_slices");
  for (const BlockRecord& block : picture.blocks)
    block.unit.kind == CuMode::Intra ? add_intra(context, block) : add_inter(context, block);
  for (const TransformStep& step : picture.steps) add_step(context, step);
}

void RuleCounts::add_intra(const PictureContext& picture, const BlockRecord& block) {
  count("intra_mode", std::to_string(block.mode));
  if (!block.unit.intra[block.index].mpm_flag) return count("mpm_miss_rule", word(picture.sequence.mpm_miss_rule));
  const auto offer = std::ranges::find(block.mpm.offers, block.mode, &MpmDerivation::Offer::mode);
  count("mpm_from", word(offer->source));
  if (offer->source == MpmDerivation::Source::Rule) count("mpm_rule", word(picture.sequence.mpm_rule));
}

void RuleCounts::add_inter(const PictureContext& picture, const BlockRecord& block) {
  const MotionSyntax& syntax = block.unit.motion[block.index];
  for (int list = 0; list < 2; ++list) {
    int entry = syntax.merge ? syntax.merge_idx : syntax.mvp_idx[list];
    for (const RecordedStep& step : block.candidate_steps[list]) {
      if (step.fate == CandidateFate::Listed && entry-- == 0)
        count(syntax.merge ? "merge_from" : "predictor_from", word(step.source));
    }
    for (const InterBlock& part : block.areas) {
      if (part.motion.uses(list)) add_fetch(picture, part, list);
    }
  }
  if (!picture.sequence.bdof.enabled) return;
  // A condition counts only if it is the sole reason why the block gets no BDOF.
  if (block.bdof.count() <= 1) count("bdof", word(bdof_verdict(block.bdof)));
  if (block.bdof.any()) return;
  count("bdof_solver", word(picture.sequence.bdof.solver));
  count("bdof_exit_rule", word(picture.sequence.bdof.exit_rule));
  if (block.areas.front().dmvr) count("dmvr", "searched");
}

void RuleCounts::add_fetch(const PictureContext& picture, const InterBlock& part, int list) {
  const Reference& ref = picture.reference(part.motion, list);
  const MotionVector mv = part.motion.mv[list];
  if (ref.scaled) {
    const Rect own = picture.header.window();
    count("scaled_reference", ref.picture->window.w * ref.picture->window.h > own.w * own.h ? "larger" : "smaller");
    const ScaledFilterRule rule = picture.sequence.scaled_filter_rule;
    const bool switches = part.motion.filter_idx != picture.sequence.default_filter_idx;
    if (switches || rule == ScaledFilterRule::Unsignalled) count("scaled_filter_rule", word(rule));
    return;
  }
  const Rect whole{0, 0, picture.header.size.w, picture.header.size.h};
  const Rect read{part.area.x + (mv.x >> 4), part.area.y + (mv.y >> 4), part.area.w, part.area.h};
  if (!whole.contains(read.x, read.y) || !whole.contains(read.right() - 1, read.bottom() - 1))
    count("vector", "beyond_picture");
  if ((mv.x | mv.y) % 32 != 0) count("vector", "chroma_fraction");
  count("filter_position", position_name(mv));
  const FilterPointers used = luma_filters(*picture.filters, mv, part.motion.filter_idx);
  for (const Filter* filter : {used.horizontal, used.vertical}) {
    if (filter->length > 0) count("filter_family", word(filter->family));
  }
}

void RuleCounts::add_step(const PictureContext& picture, const TransformStep& step) {
  const TransformBlock& t = step.transform;
  if (t.coefficient_count > 0) {
    const char* type = transform_type_of(step) == TransformType::Dst ? "dst" : "dct";
    const std::string name = t.transform_skip ? "skip" : type + std::to_string(t.block.size());
    count("transform", picture.header.lossless ? "lossless" : name);
    if (t.dependent) count("transform", "dependent");
  }
  if (step.prediction == TransformStep::Prediction::Inter) return;
  const IntraNeighbours& near = step.neighbours;
  if (step.flags.constrained && near.any_inter()) count("constrained_intra", "refused_inter");
  if (step.flags.selective_dc && step.mode == kDc) count("dc_rule", word(picture.sequence.dc_rule));

  // The rules of substitution differ only in a gap that has a valid sample at each end. `constant` needs just one.
  int gaps_after_valid = 0;
  int valid_runs = 0;
  for (int i = -2 * t.block.size(), before = 0; i <= 2 * t.block.size(); ++i) {
    const int valid = near.valid(i, step.flags.constrained) ? 1 : 0;
    valid_runs += valid > before ? 1 : 0;
    gaps_after_valid += valid < std::exchange(before, valid) ? 1 : 0;
  }
  const SubstitutionRule rule = picture.sequence.substitution_rule;
  const bool has_gap =
      gaps_after_valid > 0 || (valid_runs > 0 && !near.valid(-2 * t.block.size(), step.flags.constrained));
  if (valid_runs > 1 || (has_gap && rule == SubstitutionRule::Constant)) count("substitution_rule", word(rule));
}

}  // namespace tiny
