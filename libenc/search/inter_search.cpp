#include "libenc/search/inter_search.hpp"

#include "libdec/inter/ciip.hpp"
#include "libdec/intra/intra_prediction.hpp"
#include "libenc/search/drift.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {

/// Computes the RD cost of the predicted trial without a residual and, if asked, with one. Offers the cheaper.
void InterSearch::cost_and_offer(bool with_residual) {
  Trial& trial = *trial_;
  CodingUnit& unit = trial.unit;
  trial.error_cost = 0;
  for (int plane = 0; plane < state_.format.planes(); ++plane) {
    const float sse = state_.sse(plane, state_.format.in_plane(unit.block, plane), state_.view(trial.samples[plane]));
    trial.error_cost += state_.lambda.inverse[plane] * sse;
  }
  const bool skippable = could_skip(unit);
  const auto flag_bits = [&](bool residual) {
    return skippable ? 0 : state_.costs(residual_context(unit.partition == Partition::Whole), residual);
  };
  trial.drift_cost = 0;
  for (std::size_t i = 0; state_.picture.expects_loss && i < trial.areas.size(); ++i) {
    const auto& [area, cell, cycles] = trial.areas[i];
    trial.drift_cost += state_.lambda.inverse[0] * inherited_drift(state_.picture, area, cell.motion);
  }
  float cycles = kBlockCycles * static_cast<float>(block_count(unit.partition) - 1);
  for (const Trial::Area& area : trial.areas) cycles += area.cycles;
  const float charges = trial.drift_cost + state_.charge(cycles);
  unit.kind = skippable ? CuMode::Skip : CuMode::Inter;
  trial.cost = trial.error_cost + state_.prediction_bits(unit) + flag_bits(false) + charges;
  trial.residual.clear();

  if (with_residual) {
    const CodingUnit bare = unit;
    unit.kind = CuMode::Inter;
    const float cost =
        state_.prediction_bits(unit) + flag_bits(true) + state_.qp_bits(unit) + transforms_.code_inter(trial) + charges;
    if (cost < trial.cost && !trial.residual.coefficients.empty()) {
      trial.cost = cost;
    } else {
      unit = bare;
      trial.residual.clear();
    }
  }
  state_.offer(trial_);
}

void InterSearch::apply_ciip() {
  const BlockSite site = state_.site(state_.node.rect());
  const IntraFlags flags = state_.headers.slice.intra;
  BlockBuffer planar;
  for (int plane = 0; plane < state_.format.planes(); ++plane) {
    const Square block = state_.format.in_plane(state_.node, plane);
    IntraPredictor(state_.picture.context, state_.picture.output->frame, plane, block,
                   intra_neighbours(site, block, plane, flags), flags)
        .predict(kPlanar, state_.view(planar));
    blend_block(state_.view(planar), ciip_weight(site), size_of(block), state_.view(trial_->samples[plane]));
  }
}

void InterSearch::try_whole(const MotionSyntax& syntax, bool with_residual) {
  trial_->unit = {.block = state_.node, .kind = CuMode::Inter, .motion = {syntax}};
  trial_->areas.clear();
  if (!motion_.predict(syntax, *trial_)) return;
  if (syntax.ciip) {
    apply_ciip();
    const int satd = state_.satd(0, state_.node, state_.view(trial_->samples[0]));
    if (static_cast<float>(satd) > least_estimate_) return;
  }
  cost_and_offer(with_residual);
}

void InterSearch::try_merges() {
  const CodingUnit unit{.block = state_.node, .kind = CuMode::Inter};
  const int trials = state_.effort.merge_trials;
  MotionChoices choices(trials + 1);
  motion_.begin(unit, 0);
  motion_.offer_merges(choices);
  least_estimate_ = choices.best().cost;
  for (int tried = 0; const auto& [syntax, estimate] : choices) {
    if (estimate > state_.effort.pruning_threshold(kMergePruning, least_estimate_)) break;
    // Early skip: if the best candidate so far needs no residual, the others are tried without one.
    try_whole(syntax, tried == 0 || (tried < trials && (*state_.best)->unit.kind != CuMode::Skip));
    ++tried;
  }
  if (!allows_ciip(state_.headers, unit) || (*state_.best)->unit.kind == CuMode::Skip || trials == 1) return;
  const auto* plain =
      std::find_if(choices.begin(), choices.end(), [](const auto& c) { return !c.value.affine && !c.value.sbtmvp; });
  if (plain != choices.end()) try_whole({.merge = true, .ciip = true, .merge_idx = plain->value.merge_idx}, true);
}

void InterSearch::try_searched(VectorHints& hints) {
  const CodingUnit unit{.block = state_.node, .kind = CuMode::Inter};
  MotionChoices choices(state_.effort.motion_trials + 1);
  choices.offer({.merge = true}, least_estimate_);  // Stands for the best merge candidate, which the search must beat.
  motion_.offer_searched(choices, hints);
  if (allows_affine(state_.headers, unit) && unit.block.log2 >= state_.effort.min_affine_log2)
    motion_.offer_affine(choices);
  least_estimate_ = choices.best().cost;
  for (int tried = 0; const auto& [syntax, estimate] : choices) {
    if (syntax.merge) continue;
    if (tried++ == state_.effort.motion_trials) break;
    if (estimate > state_.effort.pruning_threshold(kSearchedPruning, least_estimate_)) break;
    try_whole(syntax, true);
  }
}

void InterSearch::try_partition(Partition partition, const VectorHints& hints) {
  CodingUnit& unit = trial_->unit = {.block = state_.node, .kind = CuMode::Inter, .partition = partition};
  trial_->areas.clear();
  float estimate = 0;
  for (int i = 0; i < block_count(partition); ++i) {
    MotionChoices choices(1);
    VectorHints own_hints = hints;
    motion_.begin(unit, i);
    motion_.offer_merges(choices);
    motion_.offer_searched(choices, own_hints);
    estimate += choices.best().cost;
    unit.motion[i] = choices.best().value;
    if (estimate > least_estimate_ || !motion_.predict(unit.motion[i], *trial_)) return;
    state_.picture.map.store(trial_->areas.back().area, trial_->areas.back().cell);
  }
  least_estimate_ = std::min(least_estimate_, estimate);
  cost_and_offer(true);
}

void InterSearch::try_partitions(const VectorHints& hints) {
  try_partition(Partition::Rows, hints);
  try_partition(Partition::Columns, hints);
  if (state_.effort.partitions < 2) return;
  const Partition best = (*state_.best)->unit.partition;
  if (state_.node.log2 == kMinCuLog2) {
    if (best != Partition::Whole) try_partition(Partition::Quarters, hints);
    return;
  }
  for (const Partition thin : {Partition::ThinTop, Partition::ThinBottom, Partition::ThinLeft, Partition::ThinRight}) {
    const Partition across = thin <= Partition::ThinBottom ? Partition::Columns : Partition::Rows;
    if (best != across) try_partition(thin, hints);
  }
}

}  // namespace tiny
