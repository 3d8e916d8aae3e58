#include "libenc/search/tree_search.hpp"

#include <cmath>

#include "libenc/search/tuning.hpp"

namespace tiny {

TreeSearch::TreeSearch(PictureWork& picture, const SliceHeader& slice, int qp_penalty)
    : state_(picture, slice), transforms_(state_), intra_(state_, transforms_), inter_(state_, transforms_) {
  state_.qp_penalty = qp_penalty;
  for (auto& trial : best_by_size_) trial = std::make_unique<Trial>();
}

void TreeSearch::search_ctu(int column, int row, const Probabilities& probabilities, BlockLists& blocks) {
  state_.costs.update(probabilities);
  state_.region = region_of(state_.headers.sequence, state_.headers.picture.size, state_.shape, column, row);
  const int log2 = state_.headers.sequence.log2_ctu_size;
  search_tree({column << log2, row << log2, log2}, {}, blocks);
}

/// Finds the best coding of the state's node as one CU. Returns false for early termination: no split is tried.
bool TreeSearch::search_cu(VectorHints& hints) {
  const Effort& effort = state_.effort;
  const Square node = state_.node;
  const std::unique_ptr<Trial>& best = *state_.best;
  const auto blocks_8x8 = static_cast<float>(node.size() * node.size()) / 64;
  const bool largest = node.size() > kMaxAreaSize;  // A CU of 128 is tried only as skip or merge.
  if (state_.headers.picture.type == PictureType::I || state_.picture.refresh.must_be_intra(node)) {
    if (largest) return true;
    intra_.search(HUGE_VALF);
    return state_.headers.picture.type != PictureType::I || !best->residual.coefficients.empty() ||
           best->cost > effort.skip_bits * blocks_8x8;
  }
  const auto drifts = [&] { return best->drift_cost > kLeastIntraBits * (1 + blocks_8x8 / 8); };
  const auto terminates = [&](float early_skip_scale) {
    return best->cost < HUGE_VALF && best->residual.coefficients.empty() &&
           best->error_cost <= early_skip_scale * effort.skip_bits * blocks_8x8 && !drifts();
  };
  const auto is_skip = [&] { return best->cost < HUGE_VALF && best->unit.kind == CuMode::Skip; };
  const float size_scale = kEarlySkipBySize[node.log2 - kMinCuLog2];
  inter_.try_merges();
  if (is_skip() && terminates(kEarlySkip * size_scale)) return false;
  if (largest) return true;
  inter_.try_searched(hints);
  if (terminates((is_skip() ? kEarlySkipAfterSearch : kEarlySkip) * size_scale)) return false;
  const bool is_16_or_32 = node.size() == 16 || node.size() == 32;
  if (!is_skip() && effort.partitions > (is_16_or_32 ? 0 : 1)) inter_.try_partitions(hints);
  if (best->cost == HUGE_VALF || drifts()) {
    intra_.search(HUGE_VALF);
  } else if (!is_skip() && (node.size() <= kMaxTransformSize || effort.partitions > 1)) {
    intra_.search(effort.pruning_threshold(kIntraInInterPruning, inter_.least_estimate()));
  }
  return true;
}

float TreeSearch::search_tree(Square node, VectorHints hints, BlockLists& blocks) {
  const CuSplit rule = cu_split(state_.headers, node);
  if (rule == CuSplit::Outside) return 0;
  if (starts_qp_group(state_.headers, node)) state_.running.qp_delta_due = true;
  const bool has_own_qp = node.log2 >= state_.headers.sequence.log2_qp_group_size;
  const bool uses_aq = state_.picture.tools.tune == Tune::Ssim;
  if (has_own_qp || uses_aq) state_.lambda = {state_.picture, node.rect(), state_.qp_penalty};
  if (has_own_qp) {
    // Lambda gives most of the gain of a local QP, so a small change of QP is not sent as a `qp_delta`.
    state_.group_qp =
        std::abs(state_.lambda.qp - state_.running.qp) < kLeastQpDelta ? state_.running.qp : state_.lambda.qp;
  }
  const auto traits_at = [&](int x, int y) {
    return state_.region.contains(x, y) ? state_.picture.map.at(x, y).traits : CuTraits{};
  };
  const CuNeighbours near{traits_at(node.x - 1, node.y), traits_at(node.x, node.y - 1)};
  const auto flag_bits = [&](bool split) {
    return rule == CuSplit::Signalled ? state_.costs(split_flag_context(node, near), split) : 0;
  };

  std::unique_ptr<Trial>& best = best_by_size_[node.log2 - kMinCuLog2];
  best->cost = HUGE_VALF;
  bool try_split = true;
  if (rule != CuSplit::Inferred) {
    state_.node = node;
    state_.near = near;
    state_.best = &best;
    try_split = search_cu(hints) && rule == CuSplit::Signalled;
  }
  if (uses_aq && node.size() > kVisibilityBlock && best->cost < HUGE_VALF) best->cost += aq_correction(*best);
  const float whole = best->cost + flag_bits(false) + state_.charge(kCuCycles);

  if (try_split) {
    const RunningState before = state_.running;
    const std::array sizes{blocks.units.size(), blocks.transforms.size(), blocks.coefficients.size()};
    float split = flag_bits(true);
    for (int i = 0; i < 4 && split < whole; ++i) {
      split += search_tree(node.quarter(i), hints, blocks);
      const float least_to_come = static_cast<float>(3 - i) * kLeastQuarterCost / state_.effort.pruning_scale;
      if (split + least_to_come > whole) split = HUGE_VALF;
    }
    if (split < whole) return split;
    state_.running = before;
    blocks.units.resize(sizes[0]);
    blocks.transforms.resize(sizes[1]);
    blocks.coefficients.resize(sizes[2]);
  }
  commit(*best, blocks);
  return whole;
}

/// Puts the trial's samples into the picture.
void TreeSearch::reconstruct(Trial& trial) {
  for (int plane = 0; plane < state_.format.planes(); ++plane) {
    const Square block = state_.format.in_plane(trial.unit.block, plane);
    copy_block(state_.view(trial.samples[plane]), state_.output(plane, block.x, block.y), size_of(block));
  }
  if (trial.unit.kind == CuMode::Inter)
    transforms_.reconstruct_inter(trial, qp_after(state_.running.qp, trial.unit.qp_delta));
}

/// Under AQ, a CU is searched with one lambda. This returns how much more its distortion costs with the lambda of each
/// 8x8, which penalises the ringing that a large transform spreads from an edge into a flat area beside it.
float TreeSearch::aq_correction(Trial& trial) {
  reconstruct(trial);
  const Rect unit = trial.unit.block.rect();
  float cost = 0;
  for (int y = unit.y; y < unit.bottom(); y += kVisibilityBlock) {
    for (int x = unit.x; x < unit.right(); x += kVisibilityBlock) {
      const Rect cell{x, y, kVisibilityBlock, kVisibilityBlock};
      const Lambda own(state_.picture, cell, state_.qp_penalty);
      for (int plane = 0; plane < state_.format.planes(); ++plane) {
        const Rect area = state_.format.in_plane(cell, plane);
        const ConstPlaneView samples = state_.output(plane, area.x, area.y);
        cost += (own.inverse[plane] - state_.lambda.inverse[plane]) *
                state_.measures.sse(state_.source(plane, area.x, area.y), samples, {area.w, area.h});
      }
    }
  }
  return cost;
}

void TreeSearch::commit(Trial& trial, BlockLists& blocks) {
  reconstruct(trial);
  const CodingUnit& unit = trial.unit;
  RunningState& running = state_.running;
  running.qp = qp_after(running.qp, unit.qp_delta);
  if (!trial.residual.coefficients.empty()) running.qp_delta_due = false;
  for (auto& [area, cell, cycles] : trial.areas) {
    cell.traits = traits_of(unit);
    state_.picture.map.store(area, cell);
    for (int y = ceil_div(area.y, 8); 8 * y < area.bottom(); ++y) {
      for (int x = ceil_div(area.x, 8); 8 * x < area.right(); ++x) state_.picture.motions(x, y) = cell.motion;
    }
    if (unit.kind == CuMode::Intra) ++running.history[cell.intra_mode];
  }
  if (unit.kind != CuMode::Intra) running.hmvp.add(unit, trial.areas.back().cell.motion);
  blocks.units.push_back(unit);
  blocks.transforms.insert(blocks.transforms.end(), trial.residual.transforms.begin(), trial.residual.transforms.end());
  blocks.coefficients.insert(blocks.coefficients.end(), trial.residual.coefficients.begin(),
                             trial.residual.coefficients.end());
}

}  // namespace tiny
