// Affine motion: a block zooms and rotates, so each 8x8 in it gets its own vector (specification: Affine motion). The
// model has four parameters: the vector at the block's centre, and a `Warp` that says how the vector changes.
#pragma once

#include "libdec/inter/candidates.hpp"

namespace tiny {

inline constexpr int kWarpBits = 7;

/// The motion that the model gives at (dx, dy) samples from its centre.
Motion warped(const BlockMotion& model, int dx, int dy);

using AffineMergeList = Candidates<BlockMotion, kAffineMergeCount>;

/// The affine merge list: models inherited from affine neighbours, and then ordinary merge candidates with no warp.
AffineMergeList affine_candidates(const BlockSite& site);

struct AffinePredictor {
  MotionVector mv;
  Warp warp;
};
using AffinePredictors = Candidates<AffinePredictor, 2>;

/// Affine AMVP: the model of the first affine neighbour with the same reference, then ordinary predictors with no warp.
AffinePredictors affine_predictors(const BlockSite& site, int list, int ref_idx);

/// Adds `corner_mvd` to a predicted warp. It moves the top-right corner against the top-left one, in 1/16 sample.
constexpr Warp add_corner_difference(Warp warp, VectorDifference corner_mvd, int log2_size) {
  const int scale = 1 << (kWarpBits - log2_size);
  return {clip16(warp.zoom + corner_mvd.x * scale), clip16(warp.turn + corner_mvd.y * scale)};
}

}  // namespace tiny
