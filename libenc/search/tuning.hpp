// Tuning constants for RDO: lambda, pruning, early termination and RDOQ. None is part of the format. Each was set by
// BD-rate on the benchmark's clips (docs/benchmarking.md); settings/presets.hpp has those that change with the preset.
// An RD cost is in bits: rate + squared error / lambda. A SATD cost is SATD + lambda_satd * rate.
#pragma once

#include <array>

namespace tiny {

// Lambda (search_state.cpp).

inline constexpr double kLambdaScale = 0.6;  ///< lambda = kLambdaScale * 2^((QP - 12) / 3).
inline constexpr float kSatdScale = 1.2F;    ///< lambda_satd = kSatdScale * sqrt(lambda).
/// The weight of a chroma sample's squared error against a luma sample's. They suit a PSNR that weights planes 6:1:1.
inline constexpr float kChromaWeight420 = 1.8F;
inline constexpr float kChromaWeight444 = 0.5F;
inline constexpr float kSsimChromaShare = 0.55F;  ///< Multiplies both under `Tune::Ssim`, as SSIM is mostly about luma.
inline constexpr int kLeastQpDelta = 2;           ///< A smaller change of QP is not sent; only lambda follows it.
inline constexpr int kDependentQpShift = 1;       ///< Dependent quantisation is finer, so its QP is higher by this.

// Pruning. A candidate is dropped if its cost > best cost * (1 + (constant - 1) * `Effort::pruning_scale`).

inline constexpr float kIntraPruning = 1.2F;         ///< Intra modes, and the further splits of an intra CU.
inline constexpr float kMergePruning = 1.1F;         ///< Merge candidates.
inline constexpr float kSearchedPruning = 1.05F;     ///< The results of the motion search.
inline constexpr float kVariantPruning = 1.1F;       ///< Whether SMVD, AMVR, block filters and BCW are tried.
inline constexpr float kIntraInInterPruning = 1.1F;  ///< The best intra SATD cost against the best inter one.
/// A split is abandoned if its cost so far + quarters left * kLeastQuarterCost / pruning_scale > the unsplit cost.
inline constexpr float kLeastQuarterCost = 12;
/// Affine motion is dropped if its SATD cost in list 0 > the translational cost + kAffineSlack * lambda_satd.
inline constexpr float kAffineSlack = 10;

// Early termination (tree_search.cpp). An inter CU without a residual tries no further modes and no split if
//   squared error / lambda <= scale * kEarlySkipBySize * `Effort::skip_bits` * its number of 8x8 blocks.

inline constexpr std::array kEarlySkipBySize{8.0F, 3.0F, 1.5F, 1.0F, 0.5F};  ///< For CUs of 8, 16, 32, 64 and 128.
inline constexpr float kEarlySkip = 0.7F;                                    ///< The usual scale.
inline constexpr float kEarlySkipAfterSearch = 1.5F;  ///< The scale if skip has beaten the motion search.

// Hash-based motion search (shape_index.cpp).

inline constexpr int kBlocksPerNewText = 512;   ///< It runs if more than one lookahead block in this many is new text.
inline constexpr int kLeastEdge = 32;           ///< A rise of more than this many 8-bit levels sets a bit of the hash.
inline constexpr int kLeastEdgesInShape = 3;    ///< An 8x8 with fewer bits set is not indexed.
inline constexpr int kUnmatchedDifference = 4;  ///< A block is looked up if its best SAD cost per sample is above this.
inline constexpr int kMostShapeMatches = 32;    ///< The most matches that are tried for each 8x8.

// RDOQ and the trellis (rdoq.cpp, trellis.cpp, transform_search.cpp).

inline constexpr float kDeadZone = 0.56F;           ///< RDOQ zeroes a coefficient below kDeadZone * step.
inline constexpr float kGroupDeadZone = 0.63F;      ///< A 4x4 group with none above kGroupDeadZone * step is skipped.
inline constexpr float kLeastLastHalfSteps = 1.2F;  ///< The trellis ends no block on a value of fewer half steps.
inline constexpr float kTrellisBeam = 12;           ///< It prunes a path that is this many bits behind the best.
/// MTS is quantised too if the sum of its coefficients' magnitudes < kMtsPruning * that of the default transform.
inline constexpr float kMtsPruning = 1.03F;
/// A block is not even transformed if its squared error / lambda <= kLeastBlockError + kLeastSampleError * samples.
inline constexpr float kLeastBlockError = 8;
inline constexpr float kLeastSampleError = 0.03F;

// The expected distortion under loss (drift.cpp).

/// The share of its reference's drift that a block inherits. Interpolation and the loop filters blur the rest away.
inline constexpr float kDriftKept = 0.95F;
/// Intra is always tried if a CU's drift / lambda > kLeastIntraBits * (1 + its number of 8x8 blocks / 8).
inline constexpr float kLeastIntraBits = 6;

}  // namespace tiny
