#include "apps/report/inter_json.hpp"

#include "apps/inspect/block_json.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/switched_filters.hpp"
#include "libdec/inter/weights.hpp"

namespace tiny::report {

void InterWriter::write(const BlockRecord& block) {
  const MotionSyntax& syntax = block.unit.motion[block.index];
  json_.list("tools", tools_of(context_, block));
  if (block.motion.motion.bcw_idx != 0) json_.field("share1", kBcwShares[block.motion.motion.bcw_idx]);
  if (!syntax.merge) json_.field("resolution", word(syntax.resolution));

  json_.key("vectors").open('[');
  for (int list = 0; list < 2; ++list) {
    if (block.motion.motion.uses(list)) write_vector(block.motion, list);
  }
  json_.close(']').key("parts").open('[');
  for (const InterBlock& part : block.areas) write_part(part);
  json_.close(']').key("lists").open('[');
  for (int list = 0; list < 2; ++list) {
    if (!block.candidate_steps[list].empty()) write_candidates(block, list);
  }
  json_.close(']');
  write_flow(block);
}

/// A vector predictor has no reference of its own, and so no "picture".
void InterWriter::write_vector(const BlockMotion& model, int list) {
  const Motion& motion = model.motion;
  json_.open('{').field("list", list).list("mv", std::array{motion.mv[list].x, motion.mv[list].y});
  if (motion.uses(list)) json_.field("picture", picture_.number - context_.reference(motion, list).delta);
  if (const Warp warp = model.warp[list]; warp != Warp{}) json_.list("warp", std::array{warp.zoom, warp.turn});
  json_.close('}');
}

void InterWriter::write_part(const InterBlock& part) {
  write_area(json_.open('{'), part.area);
  json_.key("fetches").open('[');
  for (int list = 0; list < 2; ++list) {
    if (!part.motion.uses(list)) continue;
    const Reference& ref = context_.reference(part.motion, list);
    const MotionVector mv = part.motion.mv[list];
    json_.open('{').field("list", list).list("mv", std::array{mv.x, mv.y});
    json_.field("picture", picture_.number - ref.delta);
    if (ref.scaled) {
      write_scaled_passes(part, list);
    } else {
      write_passes(mv, part.motion.filter_idx);
    }
    json_.close('}');
  }
  json_.close(']').close('}');
}

void InterWriter::write_passes(MotionVector mv, int filter_idx) {
  const FilterPointers used = luma_filters(*context_.filters, mv, filter_idx);
  json_.field("position", position_name(mv));
  if (used.horizontal->length > 0) write_pass("across", {word(used.horizontal->family), used.horizontal});
  if (used.vertical->length > 0) write_pass("down", {word(used.vertical->family), used.vertical});
}

/// The phase changes from one column or row to the next. These are the filters of the first.
void InterWriter::write_scaled_passes(const InterBlock& part, int list) {
  const SequenceHeader& sequence = context_.sequence;
  const MotionVector mv = part.motion.mv[list];
  const auto [across, down] =
      scaled_axes(context_.reference(part.motion, list).picture->window, context_.header.window());
  const auto phases = scaled_phases(sequence, 0, filter_used(sequence, part.motion.filter_idx, true));
  const std::array start{across.start(part.area.x, mv.x, 0, 0), down.start(part.area.y, mv.y, 0, 0)};
  json_.field("position", "scaled").list("start", start).list("step", std::array{across.step(), down.step()});
  write_pass("across", {"resampling", &phases[start[0] >> 6 & 15]});
  write_pass("down", {"resampling", &phases[start[1] >> 6 & 15]});
}

void InterWriter::write_pass(std::string_view key, NamedFilter pass) {
  const auto place = std::ranges::find(filters_, pass) - filters_.begin();
  if (place == std::ssize(filters_)) filters_.push_back(pass);
  json_.field(key, place);
}

void InterWriter::write_filters() {
  json_.key("filters").open('[');
  for (const auto& [family, filter] : filters_)
    json_.open('{').field("family", family).list("taps", taps_of(*filter)).close('}');
  json_.close(']');
}

void InterWriter::write_candidates(const BlockRecord& block, int list) {
  const MotionSyntax& syntax = block.unit.motion[block.index];
  json_.open('{').field("chosen", syntax.merge ? syntax.merge_idx : syntax.mvp_idx[list]);
  if (!syntax.merge) json_.field("list", list);
  json_.key("steps").open('[');
  for (const RecordedStep& step : block.candidate_steps[list]) {
    json_.open('{').field("source", word(step.source)).field("fate", word(step.fate));
    if (step.fate == CandidateFate::Listed || step.fate == CandidateFate::Repeat) {
      json_.key("vectors").open('[');
      for (int l = 0; l < 2; ++l) {
        if (syntax.merge ? step.offer.motion.uses(l) : l == list) write_vector(step.offer, l);
      }
      json_.close(']');
      if (const int index = step.offer.motion.filter_idx; index != 0) {
        const bool named = context_.sequence.filters.idx_rule == FilterIdxRule::Explicit;
        json_.field("filter", named ? word(static_cast<BlockFilter>(index)) : word(FilterFamily::Smoothing));
      }
      if (step.offer.motion.bcw_idx != 0) json_.field("share1", kBcwShares[step.offer.motion.bcw_idx]);
    }
    json_.close('}');
  }
  json_.close(']').close('}');
}

void InterWriter::write_flow(const BlockRecord& block) {
  json_.key("flowFailures").open('[');
  for (std::size_t i = 0; i < block.bdof.size(); ++i) {
    if (block.bdof[i]) json_.value(word(static_cast<BdofVerdict>(i)));
  }
  json_.close(']').key("flowTests").open('[');
  for (InterBlock part : block.areas) {
    if (!part.bdof) break;
    // Kernels write past a block's edge, so the block is predicted in a scratch buffer: with BDOF, then without.
    SampleBuffer<2 * kMaxAreaSize, kMaxAreaSize + 1> scratch;
    const PlaneView aside = scratch.view(context_.sequence.samples.depth);
    InterPredictor predictor(context_);
    predictor.predict_luma(part, aside);
    for (const FlowSubBlock& sub : predictor.flow_sub_blocks()) {
      if (sub.difference < 0 && !sub.plain && !part.dmvr) continue;
      write_area(json_.open('{'), {part.area.x + sub.area.x, part.area.y + sub.area.y, sub.area.w, sub.area.h});
      json_.field("difference", sub.difference).field("samples", sub.samples()).field("plain", sub.plain);
      json_.list("refinement", std::array{sub.refinement.x, sub.refinement.y}).close('}');
    }
    part.bdof = false;
    predictor.predict_luma(part, aside);
    copy_block(aside, without_flow_.plane(0).at(part.area.x, part.area.y), {part.area.w, part.area.h});
  }
  json_.close(']');
}

}  // namespace tiny::report
