// The constants that tune search/. None is part of the format. Each was set by BD-rate on the benchmark's clips
// (docs/benchmarking.md); settings/presets.hpp has those that change with the preset.
#pragma once

#include <array>

namespace tiny {

// Lambda (search_state.cpp).

/// A bit is worth a squared error of this times 2^((QP - 12) / 3).
inline constexpr double kLambdaScale = 0.6;
/// Against a SATD, a bit is worth this times the root of that.
inline constexpr float kSatdScale = 1.2F;
/// A PSNR of all three planes weighs them 6:1:1, whatever their number of samples, and chroma has less error.
inline constexpr float kChromaWeight420 = 1.8F;
inline constexpr float kChromaWeight444 = 0.5F;
/// SSIM is mostly judged on luma, but colours must not be left behind.
inline constexpr float kSsimChromaShare = 0.55F;
/// The decoder's time goes with the number of blocks. So each is charged a little more than its bits: a coding unit, a
/// further prediction block or a transform block with levels, and a further area of affine or sbtmvp motion.
inline constexpr float kCuCharge = 1.5F;
inline constexpr float kBlockCharge = 1;
inline constexpr float kSubBlockCharge = 0.05F;

/// A smaller change of QP is not sent.
inline constexpr int kLeastQpDelta = 2;
/// Dependent quantisation is finer than its QP suggests, so the same price gets a higher one.
inline constexpr int kDependentQpShift = 1;

// When to stop searching. A choice is followed up only if it costs at most so many times the best so far.
// These are for `medium`: see `Effort::pruning_threshold`.

inline constexpr float kIntraPruning = 1.2F;
inline constexpr float kMergePruning = 1.1F;
inline constexpr float kSearchedPruning = 1.05F;
inline constexpr float kVariantPruning = 1.1F;       ///< For mirrored vectors, other resolutions and weights.
inline constexpr float kIntraInInterPruning = 1.1F;  ///< Of an intra block's SATD against the best inter one's.
/// A split is given up once it cannot win even if each quarter still to come costs only this.
inline constexpr float kLeastQuarterCost = 12;
/// A fitted affine model is followed up if it is at most so many bits behind the plain vector.
inline constexpr float kAffineSlack = 10;
/// `Effort::skip_bits` is multiplied by these, from units of 8 up: a small unit has few bits to win.
inline constexpr std::array kEarlySkipBySize{8.0F, 3.0F, 1.5F, 1.0F, 0.5F};
/// And by these: a skipped unit is trusted more once a searched vector has failed to beat it.
inline constexpr float kUsualEarlySkip = 0.7F;
inline constexpr float kProvenEarlySkip = 1.5F;

// New text (shape_index.cpp).

/// The index is built if more than one study block in so many is new text.
inline constexpr int kBlocksPerNewText = 256;
/// The step between two samples that counts as an edge, and the fewest edges that make a shape worth filing.
inline constexpr int kLeastEdge = 32;
inline constexpr int kLeastEdgesInShape = 3;
/// A block looks its shapes up if its best vector leaves a mean difference above this, and tries so many places of
/// each.
inline constexpr int kUnmatchedDifference = 4;
inline constexpr int kMostShapeMatches = 32;

// Quantisation (rdoq.cpp, transform_search.cpp).

/// Values below this share of a step are never worth a level.
inline constexpr float kDeadZone = 0.56F;
/// A group of coefficients that are all below this share of a step is not worth a look.
inline constexpr float kGroupDeadZone = 0.63F;
/// Under dependent quantisation: a block never ends on a value below so many half steps, and a path that is so many
/// bits behind the best is given up.
inline constexpr float kLeastLastHalfSteps = 1.2F;
inline constexpr float kTrellisBeam = 12;
/// The other basis is quantised too if the sum of its magnitudes is at most so many times that of the usual one.
inline constexpr float kMtsPruning = 1.03F;
/// No level can pay for itself where the error is worth fewer bits than this, for a block and for each of its samples.
inline constexpr float kLeastBlockError = 8;
inline constexpr float kLeastSampleError = 0.03F;

// Loss (picture/drift.cpp).

/// Interpolation and the loop filters blur a little of the drift away with each picture.
inline constexpr float kDriftKept = 0.95F;
/// Intra is tried once the drift is worth this many bits, and an eighth as many again for each 8x8.
inline constexpr float kLeastIntraBits = 6;

}  // namespace tiny
