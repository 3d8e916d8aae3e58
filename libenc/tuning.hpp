// The encoder's tuning constants, with their reasons. None of them is part of the format. Each was set by BD-rate on
// the benchmark's clips (docs/benchmarking.md); presets.hpp has those that change with the preset.
#pragma once

#include <array>

namespace tiny {

// Prices (search/search_state.cpp).

/// A bit is worth a squared error of this times 2^((QP - 12) / 3).
inline constexpr double kLambdaScale = 0.6;
/// A PSNR of all three planes weighs them 6:1:1, whatever their number of samples, and chroma has less error.
inline constexpr float kChromaWeight420 = 1.8F;
inline constexpr float kChromaWeight444 = 0.5F;
/// The decoder's time goes with the number of blocks. So each is charged a little more than its bits: a coding unit, a
/// further prediction block or a transform block with levels, and a further area of affine or sbtmvp motion.
inline constexpr float kUnitCharge = 1.5F;
inline constexpr float kBlockCharge = 1;
inline constexpr float kSubBlockCharge = 0.05F;

// When to stop searching (search/). A choice is followed up only if it costs at most so many times the best so far.

inline constexpr float kIntraHope = 1.2F;
inline constexpr float kMergeHope = 1.1F;
inline constexpr float kSearchedHope = 1.05F;
inline constexpr float kVariantHope = 1.1F;       ///< For mirrored vectors, other resolutions and weights.
inline constexpr float kIntraInInterHope = 1.1F;  ///< Of an intra block's SATD against the best inter one's.
/// `Effort::skip_bits` is multiplied by these, from units of 8 up: a small unit has few bits to win.
inline constexpr std::array kPatienceBySize{8.0F, 3.0F, 1.5F, 1.0F, 0.5F};
/// And by these: a skipped unit is trusted more once a searched vector has failed to beat it.
inline constexpr float kUsualPatience = 0.7F;
inline constexpr float kProvenSkipPatience = 1.5F;

// Quantisation (search/quantiser.cpp, search/transform_search.cpp).

/// Values below this share of a step are never worth a level.
inline constexpr float kDeadZone = 0.56F;
/// A group of coefficients that are all below this share of a step is not worth a look.
inline constexpr float kGroupDeadZone = 0.63F;
/// No level can pay for itself where the error is worth fewer bits than this, for a block and for each of its samples.
inline constexpr float kLeastBlockError = 8;
inline constexpr float kLeastSampleError = 0.03F;

// How much a block matters (lookahead/importance.cpp).

/// If dependants inherited all of a block's error, twice as many would be worth a QP lower by 3. They inherit less.
inline constexpr double kQpPerDoubling = 2.4;
/// At a mean SATD of this share of a step, half of a block's change gets coded.
inline constexpr float kHalfCodedChange = 0.2F;
/// Even a change that motion explains hands on a little less than all of the error, once it is coded.
inline constexpr float kCodedLoss = 0.07F;
/// Each layer of B pictures is coarser by this, beyond what its dependants say.
inline constexpr float kQpPerLayer = 0.6F;

// The temporal filter (lookahead/temporal_filter.cpp).

/// A neighbour's greatest weight against the picture's own, and the number of dependants at which it has half of that.
inline constexpr float kBlendStrength = 1.1F;
inline constexpr float kHalfBlendDependants = 4;
/// The squared error, in steps, at which a patch's weight is halved: in luma, and in chroma, which has less noise.
inline constexpr std::array kHalfBlendError{2.5F, 1.25F};

// Filters (picture/).

/// The share of an interpolation filter's estimated gain that is believed. The Wiener filter would win some of the
/// same, and the next picture is not quite like the last.
inline constexpr double kFilterTrust = 0.45;
/// A Wiener filter's gain is measured on half of the rows, to which it is fitted too well.
inline constexpr double kWienerTrust = 0.85;

}  // namespace tiny
