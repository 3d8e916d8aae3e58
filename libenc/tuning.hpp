// The encoder's tuning constants, with their reasons. None of them is part of the format. Each was set by BD-rate on
// the benchmark's clips (docs/benchmarking.md); presets.hpp has those that change with the preset.
#pragma once

#include <array>
#include <cstdlib>
inline double TUNE(const char* n, double d) {
  const char* v = getenv(n);
  return v ? atof(v) : d;
}

namespace tiny {

// Prices (search/search_state.cpp).

/// A bit is worth a squared error of this times 2^((QP - 12) / 3).
inline const double kLambdaScale = TUNE("kLambdaScale", 0.6);
/// A PSNR of all three planes weighs them 6:1:1, whatever their number of samples, and chroma has less error.
inline const float kChromaWeight420 = TUNE("kChromaWeight420", 1.8);
inline const float kChromaWeight444 = TUNE("kChromaWeight444", 0.5);
/// SSIM is mostly judged on luma, but colours must not be left behind.
inline constexpr float kSsimChromaShare = 0.55F;
/// The decoder's time goes with the number of blocks. So each is charged a little more than its bits: a coding unit, a
/// further prediction block or a transform block with levels, and a further area of affine or sbtmvp motion.
inline const float kUnitCharge = TUNE("kUnitCharge", 1.5);
inline const float kBlockCharge = TUNE("kBlockCharge", 1);
inline const float kSubBlockCharge = TUNE("kSubBlockCharge", 0.05);

/// A smaller change of QP is not sent.
inline const int kLeastQpDelta = TUNE("kLeastQpDelta", 2);
/// Dependent quantisation is finer than its QP suggests, so the same price gets a higher one.
inline constexpr int kDependentQpShift = 1;

// When to stop searching (search/). A choice is followed up only if it costs at most so many times the best so far.

inline const float kIntraHope = TUNE("kIntraHope", 1.2);
inline const float kMergeHope = TUNE("kMergeHope", 1.1);
inline const float kSearchedHope = TUNE("kSearchedHope", 1.05);
inline const float kVariantHope = TUNE("kVariantHope", 1.1);  ///< For mirrored vectors, other resolutions and weights.
inline const float kIntraInInterHope =
    TUNE("kIntraInInterHope", 1.1);  ///< Of an intra block's SATD against the best inter one's.
/// A fitted affine model is followed up if it is at most so many bits behind the plain vector. Later blocks can inherit
/// it, so a share of its bits is forgiven.
inline const float kAffineSlack = TUNE("kAffineSlack", 4);
inline const float kAffineDiscount = TUNE("kAffineDiscount", 0);
/// `Effort::skip_bits` is multiplied by these, from units of 8 up: a small unit has few bits to win.
inline constexpr std::array kPatienceBySize{8.0F, 3.0F, 1.5F, 1.0F, 0.5F};
/// And by these: a skipped unit is trusted more once a searched vector has failed to beat it.
inline const float kUsualPatience = TUNE("kUsualPatience", 0.7);
inline const float kProvenSkipPatience = TUNE("kProvenSkipPatience", 1.5);

// Quantisation (search/quantiser.cpp, search/transform_search.cpp).

/// Values below this share of a step are never worth a level.
inline const float kDeadZone = TUNE("kDeadZone", 0.56);
/// A group of coefficients that are all below this share of a step is not worth a look.
inline const float kGroupDeadZone = TUNE("kGroupDeadZone", 0.63);
/// Under dependent quantisation: a block never ends on a value below so many half steps, and a path that is so many
/// bits behind the best is given up.
inline const float kLeastLastHalfSteps = TUNE("kLeastLastHalfSteps", 1.2);
inline const float kTrellisBeam = TUNE("kTrellisBeam", 12);
/// The other basis is quantised too if the sum of its magnitudes is at most so many times that of the usual one.
inline const float kBasisHope = TUNE("kBasisHope", 1.03);
/// No level can pay for itself where the error is worth fewer bits than this, for a block and for each of its samples.
inline const float kLeastBlockError = TUNE("kLeastBlockError", 8);
inline const float kLeastSampleError = TUNE("kLeastSampleError", 0.03);

// Fades (lookahead/lighting.cpp).

/// A picture is relit if its mean and contrast differ by so many sample values, and if that leaves at most this share
/// of the error.
inline const double kLeastLightChange = TUNE("kLeastLightChange", 1);
inline const double kRelitError = TUNE("kRelitError", 0.85);

// How much a block matters (lookahead/importance.cpp).

/// If dependants inherited all of a block's error, twice as many would be worth a QP lower by 3. They inherit less.
inline const double kQpPerDoubling = TUNE("kQpPerDoubling", 2.4);
/// At a mean SATD of this share of a step, half of a block's change gets coded.
inline const float kHalfCodedChange = TUNE("kHalfCodedChange", 0.2);
/// Even a change that motion explains hands on a little less than all of the error, once it is coded.
inline const float kCodedLoss = TUNE("kCodedLoss", 0.07);
/// Each layer of B pictures is coarser by this, beyond what its dependants say.
inline const float kQpPerLayer = TUNE("kQpPerLayer", 0.6);
/// In low delay: what is added for a key picture, and for a picture between two anchors besides its layer.
inline const double kLowDelayKeyQp = TUNE("kLowDelayKeyQp", 0);
inline const double kLowDelayQp = TUNE("kLowDelayQp", 4);
/// Without a lookahead: the share of error that a new scene is expected to hand on, and how fast experience replaces
/// it.
inline const float kUnknownShare = TUNE("kUnknownShare", 0.92);
inline const float kSharePace = TUNE("kSharePace", 0.2);
/// Above this share an area counts as still, and at a key picture it counts as having up to so many dependants.
inline const float kStillShare = TUNE("kStillShare", 0.99);
inline const float kStillDependants = TUNE("kStillDependants", 48);
/// An error in a picture of half the area covers twice the samples once it is enlarged.
inline const double kQpPerAreaDoubling = TUNE("kQpPerAreaDoubling", 3);
/// For SSIM: the QP for each doubling of what masks an error, and the masking at which the QP is the user's.
inline const double kSsimQpPerDoubling = TUNE("kSsimQpPerDoubling", 2.0);
inline const double kUsualMasking = TUNE("kUsualMasking", 150);

// The bit rate (rate_control.cpp).

inline const double kQpPerHalving = TUNE("kQpPerHalving", 5.5);
/// Blocks stop at QP 51, but beyond that each bit can still be made dearer.
inline const double kMaxStartQp = TUNE("kMaxStartQp", 90);
/// Until a layer has been coded: its bits for each unit of SATD at QP 0. Key pictures come first.
inline constexpr std::array kFirstNeeds{1.2, 1.4, 1.15, 1.05, 0.9, 0.75};
/// The weight that the older pictures of a layer keep, in what its bits are foreseen from.
inline const double kNeedKept = TUNE("kNeedKept", 0.9);
/// The pictures that wait in the lookahead of --bitrate may take so many bytes.
inline constexpr double kLookaheadBytes = 6e8;
/// Until anything has been seen: the bits of a luma sample at QP 0.
inline const double kUsualNeed = TUNE("kUsualNeed", 2);
/// Until a second picture has been seen: its bits against the key picture's.
inline const double kUsualAgainstKey = TUNE("kUsualAgainstKey", 0.12);
inline const double kRateMemorySeconds = TUNE("kRateMemorySeconds", 3);
/// Being so many seconds ahead of the rate halves the bits. A live stream may end at any time, so it pays back sooner.
inline const double kPaybackSeconds = TUNE("kPaybackSeconds", 2);
inline const double kLivePaybackSeconds = TUNE("kLivePaybackSeconds", 0.8);
inline const double kLongestCredit = TUNE("kLongestCredit", 4);  ///< In seconds.
inline const double kLiveQpPace = TUNE("kLiveQpPace", 0.25);
/// How far the QP may fall, and half of how far it may rise, to land on the rate at the end.
inline const double kLastQpChange = TUNE("kLastQpChange", 4);
/// The bucket must hold a picture that is this much larger than foreseen, and get back to half within so many pictures.
inline const double kBucketCaution = TUNE("kBucketCaution", 1.25);
inline const double kBucketRecovery = TUNE("kBucketRecovery", 8);

// Loss (picture/drift.cpp).

/// Interpolation and the loop filters blur a little of the drift away with each picture.
inline const float kDriftKept = TUNE("kDriftKept", 0.95);
/// Intra is tried once the drift is worth this many bits, and an eighth as many again for each 8x8.
inline const float kLeastIntraBits = TUNE("kLeastIntraBits", 6);
/// What a unit of drift is worth against one of quantisation error.
inline const float kDriftWeight = TUNE("kDriftWeight", 1);

// Sizes (size_choice.cpp). Margins are in doublings of the bits.

/// A smaller picture, or a window, must win by this much in the rehearsal, which can be wrong by some percent.
inline const double kSizeMargin = TUNE("kSizeMargin", 0.04);
/// A link that has fallen to this share gets a smaller picture even at a cost, since that blurs where a high QP tears.
inline const double kStarvedLink = TUNE("kStarvedLink", 0.34);
inline const double kStarvedMargin = TUNE("kStarvedMargin", 0.4);
/// A size is not even tried if the squared error of resizing alone is more than this times the quantiser's step.
inline const double kHopelessLoss = TUNE("kHopelessLoss", 0.6);
inline const double kSampleQpOffset = TUNE("kSampleQpOffset", 4);
inline const double kQpForNewSize = TUNE("kQpForNewSize", 4);
inline const double kLeastZoom = TUNE("kLeastZoom", 0.004);  ///< Between two pictures of the sample.

// The temporal filter (lookahead/temporal_filter.cpp).

/// A neighbour's greatest weight against the picture's own, and the number of dependants at which it has half of that.
inline const float kBlendStrength = TUNE("kBlendStrength", 1.1);
inline const float kHalfBlendDependants = TUNE("kHalfBlendDependants", 4);
/// The squared error, in steps, at which a patch's weight is halved: in luma, and in chroma, which has less noise.
inline constexpr std::array kHalfBlendError{2.5F, 1.25F};

// Filters (picture/).

/// The share of an interpolation filter's estimated gain that is believed. The Wiener filter would win some of the
/// same.
inline const double kFilterTrust = TUNE("kFilterTrust", 0.7);
/// A Wiener filter's gain is measured on half of the rows, to which it is fitted too well.
inline const double kWienerTrust = TUNE("kWienerTrust", 0.85);

}  // namespace tiny
