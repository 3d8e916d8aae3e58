// Affine motion: a block zooms and turns, and each 8x8 in it gets its own vector (specification: Affine motion).
// The difference between the vectors of the two top corners gives the warp; the vector at the centre gives the rest.
#pragma once

#include "libdec/inter/candidates.hpp"

namespace tiny {

inline constexpr int kWarpBits = 7;

/// The motion that the model gives at (dx, dy) samples from its centre.
Motion warped(const BlockMotion& model, int dx, int dy);

using AffineMergeList = Candidates<BlockMotion, kAffineMergeCount>;

/// The models of the affine neighbours, continued into this block; then merge candidates, with no warp.
AffineMergeList affine_candidates(const BlockSite& site);

struct AffinePredictor {
  MotionVector mv;
  Warp warp;
};
using AffinePredictors = Candidates<AffinePredictor, 2>;

/// The first affine neighbour with the same reference, if there is one; then plain predictors, with no warp.
AffinePredictors affine_predictors(const BlockSite& site, int list, int ref_idx);

/// The predicted warp, after the top-right corner has moved by `corner_mvd` sixteenths against the top-left one.
constexpr Warp add_corner_difference(Warp warp, VectorDifference corner_mvd, int log2_size) {
  const int scale = 1 << (kWarpBits - log2_size);
  return {clip16(warp.zoom + corner_mvd.x * scale), clip16(warp.turn + corner_mvd.y * scale)};
}

}  // namespace tiny
