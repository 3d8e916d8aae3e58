// Vectors sent as a difference from a predictor, at one of four resolutions (specification: Vector prediction).
#pragma once

#include <array>

#include "libdec/inter/candidate_log.hpp"

namespace tiny {

inline constexpr std::array kResolutionBits{2, 4, 1, 3};

/// One step of a vector difference is 2^this sixteenths of a sample.
constexpr int resolution_bits(MvResolution resolution) { return kResolutionBits[static_cast<int>(resolution)]; }

/// The first `count` of the two predictors for a vector into this reference.
std::array<MotionVector, 2> vector_predictors(const BlockSite& site, int list, int ref_idx, CandidateLog* log = nullptr,
                                              int count = 2);

/// The predictor, rounded to the resolution, plus the difference.
constexpr MotionVector add_difference(MotionVector predictor, VectorDifference mvd, MvResolution resolution) {
  const int bits = resolution_bits(resolution);
  return clipped_vector((round_away(predictor.x, bits) + mvd.x) << bits, (round_away(predictor.y, bits) + mvd.y)
                                                                             << bits);
}

/// The motion of a block that is neither merged nor affine. Under smvd, list 1 mirrors list 0's difference.
Motion signalled_motion(const BlockSite& site, const MotionSyntax& syntax);

}  // namespace tiny
