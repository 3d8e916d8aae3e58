// Advanced motion vector prediction (AMVP): a vector is sent as a difference from one of two predictors (specification:
// Vector prediction). The difference has one of four resolutions, like VVC's adaptive motion vector resolution (AMVR).
#pragma once

#include "libdec/inter/candidates.hpp"

namespace tiny {

inline constexpr std::array kResolutionBits{2, 4, 1, 3};

/// One step of a motion vector difference is 2^resolution_bits sixteenths of a sample.
constexpr int resolution_bits(MvResolution resolution) { return kResolutionBits[static_cast<int>(resolution)]; }

using AmvpList = Candidates<MotionVector, 2>;

/// The two predictors for a vector into this reference. With a `count` of 1, the second may be left out.
AmvpList amvp_candidates(const BlockSite& site, int list, int ref_idx, int count = 2);

/// The predictor, rounded to the resolution, plus the difference.
constexpr MotionVector add_difference(MotionVector predictor, VectorDifference mvd, MvResolution resolution) {
  const int bits = resolution_bits(resolution);
  const auto sum = [bits](int predicted, int difference) { return (round_away(predicted, bits) + difference) << bits; };
  return clipped_vector(sum(predictor.x, mvd.x), sum(predictor.y, mvd.y));
}

/// Under symmetric motion vector difference (SMVD), list 1 takes the negated difference of list 0.
constexpr VectorDifference difference_of(const MotionSyntax& syntax, int list) {
  if (syntax.smvd && list == 1) return {clip16(-syntax.mvd[0].x), clip16(-syntax.mvd[0].y)};
  return syntax.mvd[list];
}

}  // namespace tiny
