#include "apps/report/inter_json.hpp"

#include "apps/inspect/block_json.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/weights.hpp"

namespace tiny::report {
namespace {

/// The picture keeps only the taps of a position, perhaps from an earlier header, so they tell which filter it is.
std::string_view family_at(int position, Filter FilterPair::*pass, const Filter& filter) {
  constexpr auto kStored = words("fixed", "trained_1", "trained_2", "trained_3");
  static_assert(kStored.size() == kFilterChoices);
  for (int choice = 0; choice < kFilterChoices; ++choice) {
    if ((position_filters({}, position, choice, choice).*pass).taps == filter.taps) return kStored[choice];
  }
  return "transmitted";
}

}  // namespace

void InterWriter::write(const BlockRecord& block) {
  const MotionSyntax& syntax = block.unit.motion[block.index];
  json_.list("tools", tools_of(context_, block));
  if (block.motion.motion.bcw_idx != 0) json_.field("share1", kBcwShares[block.motion.motion.bcw_idx]);
  if (!syntax.merge) json_.field("resolution", word(syntax.resolution));

  json_.key("vectors").open('[');
  for (int list = 0; list < 2; ++list) {
    if (!block.motion.motion.uses(list)) continue;
    write_vector(block.motion, list);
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
  const FilterPointers used = luma_filters(context_.filters, mv, filter_idx);
  const FilterPointers usual = luma_filters(context_.filters, mv, 0);
  const auto position = std::ranges::find_if(
      context_.filters, [&](const FilterPair& pair) { return usual.horizontal == &pair.horizontal; });
  const bool on_grid = position != context_.filters.end();
  const int number = static_cast<int>(position - context_.filters.begin());
  json_.field("position", on_grid ? std::string(1, static_cast<char>('a' + number))
                          : usual.horizontal->length + usual.vertical->length == 0 ? "whole"
                                                                                   : "fine");
  const auto write_one = [&](std::string_view key, const Filter* filter, const Filter* usual_filter, auto pass) {
    if (filter->length == 0) return;
    write_pass(key, {filter != usual_filter ? "smoothing"
                     : on_grid              ? family_at(number, pass, *filter)
                                            : "phases",
                     filter});
  };
  write_one("across", used.horizontal, usual.horizontal, &FilterPair::horizontal);
  write_one("down", used.vertical, usual.vertical, &FilterPair::vertical);
}

/// The phase changes from one column or row to the next. These are the filters of the first.
void InterWriter::write_scaled_passes(const InterBlock& part, int list) {
  const SequenceHeader& sequence = context_.sequence;
  const MotionVector mv = part.motion.mv[list];
  const auto [across, down] =
      scaled_axes(context_.reference(part.motion, list).picture->window, context_.header.window());
  const auto phases =
      scaled_phases(sequence.scaled_filter_rule, 0, filter_used(sequence, part.motion.filter_idx, true));
  const std::array start{across.start(part.area.x, mv.x, 0), down.start(part.area.y, mv.y, 0)};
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
  for (const auto& [family, filter] : filters_) {
    json_.open('{').field("family", family).list("taps", taps_of(*filter)).close('}');
  }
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
      if (step.offer.motion.filter_idx != 0) json_.field("smoothing", true);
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
  if (InterBlock whole = block.areas.front(); whole.bdof) {
    // Kernels overshoot, so the block is predicted aside: once for the log, and once without the flow.
    constexpr int kStride = 2 * kMaxCtuSize;
    std::array<std::uint8_t, kStride * kStride> scratch;
    const PlaneView aside{scratch.data(), kStride};
    BdofLog log;
    InterPredictor predictor(context_, &log);
    predictor.predict(whole, 0, aside);
    whole.bdof = false;
    predictor.predict(whole, 0, aside);
    copy_block(aside, without_flow_.plane(0).at(whole.area.x, whole.area.y), {whole.area.w, whole.area.h});
    for (const BdofTest& test : log) {
      write_area(json_.open('{'), {whole.area.x + test.area.x, whole.area.y + test.area.y, test.area.w, test.area.h});
      json_.field("difference", test.difference).field("samples", test.samples).field("plain", test.plain).close('}');
    }
  }
  json_.close(']');
}

}  // namespace tiny::report
