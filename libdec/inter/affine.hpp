// Affine motion: a block zooms and turns, and each 8x8 in it gets its own vector (specification: Affine motion).
// The difference between the vectors of the two top corners gives the warp; the vector at the centre gives the rest.
#pragma once

#include <array>

#include "libdec/inter/candidate_log.hpp"

namespace tiny {

inline constexpr int kWarpBits = 7;

/// The motion that the model gives at (dx, dy) samples from its centre.
Motion warped(const BlockMotion& model, int dx, int dy);

/// The models of the affine neighbours, continued into this block; then merge candidates, with no warp.
std::array<BlockMotion, kAffineMergeCount> affine_candidates(const BlockSite& site, CandidateLog* log = nullptr);

struct AffinePredictor {
  MotionVector mv;
  Warp warp;
};
std::array<AffinePredictor, 2> affine_predictors(const BlockSite& site, int list, int ref_idx,
                                                 CandidateLog* log = nullptr);

/// The predicted warp, after the top-right corner has moved by `corner_mvd` sixteenths against the top-left one.
constexpr Warp add_corner_difference(Warp warp, VectorDifference corner_mvd, int log2_size) {
  const int scale = 1 << (kWarpBits - log2_size);
  return {clip16(warp.zoom + corner_mvd.x * scale), clip16(warp.turn + corner_mvd.y * scale)};
}

BlockMotion affine_motion(const BlockSite& site, const MotionSyntax& syntax);

}  // namespace tiny
