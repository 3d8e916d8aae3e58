// The encoder's tuning constants, with their reasons. None of them is part of the format. Each was set by BD-rate on
// the benchmark's clips (docs/benchmarking.md); presets.hpp has those that change with the preset.
#pragma once

#include <array>

namespace tiny {

// Prices (search/search_state.cpp).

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
inline constexpr float kUnitCharge = 1.5F;
inline constexpr float kBlockCharge = 1;
inline constexpr float kSubBlockCharge = 0.05F;

/// A smaller change of QP is not sent.
inline constexpr int kLeastQpDelta = 2;
/// Dependent quantisation is finer than its QP suggests, so the same price gets a higher one.
inline constexpr int kDependentQpShift = 1;

// When to stop searching (search/). A choice is followed up only if it costs at most so many times the best so far.
// These are for `medium`: see `Effort::hopeless`.

inline constexpr float kIntraHope = 1.2F;
inline constexpr float kMergeHope = 1.1F;
inline constexpr float kSearchedHope = 1.05F;
inline constexpr float kVariantHope = 1.1F;       ///< For mirrored vectors, other resolutions and weights.
inline constexpr float kIntraInInterHope = 1.1F;  ///< Of an intra block's SATD against the best inter one's.
/// A split is given up once it cannot win even if each quarter still to come costs only this.
inline constexpr float kLeastQuarterCost = 12;
/// A fitted affine model is followed up if it is at most so many bits behind the plain vector.
inline constexpr float kAffineSlack = 10;
/// `Effort::skip_bits` is multiplied by these, from units of 8 up: a small unit has few bits to win.
inline constexpr std::array kPatienceBySize{8.0F, 3.0F, 1.5F, 1.0F, 0.5F};
/// And by these: a skipped unit is trusted more once a searched vector has failed to beat it.
inline constexpr float kUsualPatience = 0.7F;
inline constexpr float kProvenSkipPatience = 1.5F;

// New text (search/shape_index.cpp).

/// The index is built if more than one study block in so many is new text.
inline constexpr int kBlocksPerNewText = 256;
/// The step between two samples that counts as an edge, and the fewest edges that make a shape worth filing.
inline constexpr int kLeastEdge = 32;
inline constexpr int kLeastEdgesInShape = 3;
/// A block looks its shapes up if its best vector leaves a mean difference above this, and tries so many places of
/// each.
inline constexpr int kUnmatchedDifference = 4;
inline constexpr int kMostShapeMatches = 32;

// Quantisation (search/quantiser.cpp, search/transform_search.cpp).

/// Values below this share of a step are never worth a level.
inline constexpr float kDeadZone = 0.56F;
/// A group of coefficients that are all below this share of a step is not worth a look.
inline constexpr float kGroupDeadZone = 0.63F;
/// Under dependent quantisation: a block never ends on a value below so many half steps, and a path that is so many
/// bits behind the best is given up.
inline constexpr float kLeastLastHalfSteps = 1.2F;
inline constexpr float kTrellisBeam = 12;
/// The other basis is quantised too if the sum of its magnitudes is at most so many times that of the usual one.
inline constexpr float kBasisHope = 1.03F;
/// No level can pay for itself where the error is worth fewer bits than this, for a block and for each of its samples.
inline constexpr float kLeastBlockError = 8;
inline constexpr float kLeastSampleError = 0.03F;

// Fades (lookahead/lighting.cpp).

/// A picture is relit if its mean and contrast differ by so many sample values, and if that leaves at most this share
/// of the error.
inline constexpr double kLeastLightChange = 1;
inline constexpr double kRelitError = 0.85;

// How much a block matters (lookahead/importance.cpp).

/// If dependants inherited all of a block's error, twice as many would be worth a QP lower by 3. They inherit less.
inline constexpr double kQpPerDoubling = 2.2;
/// At a mean SATD of this share of a step, half of a block's change gets coded.
inline constexpr float kHalfCodedChange = 0.2F;
/// Even a change that motion explains hands on a little less than all of the error, once it is coded.
inline constexpr float kCodedLoss = 0.07F;
/// Each layer of B pictures is coarser by this, beyond what its dependants say.
inline constexpr float kQpPerLayer = 0.25F;
/// In low delay: what is added for a picture between two anchors, besides its layer.
inline constexpr double kLowDelayQp = 4;
/// Without a lookahead: the share of error that a new scene is expected to hand on, and how fast experience replaces
/// it.
inline constexpr float kUnknownShare = 0.92F;
inline constexpr float kSharePace = 0.2F;
/// Above this share an area counts as still, and at a key picture it counts as having up to so many dependants.
inline constexpr float kStillShare = 0.99F;
inline constexpr float kStillDependants = 48;
/// An error in a picture of half the area covers twice the samples once it is enlarged.
inline constexpr double kQpPerAreaDoubling = 3;

// Masking (lookahead/masking.cpp).

/// The QP for each doubling of what masks an error, and the masking at which the QP is the user's.
inline constexpr double kSsimQpPerDoubling = 2.0;
inline constexpr double kUsualMasking = 200;
/// A tile's error is expected to grow with the root of its variance plus this.
inline constexpr float kLeastVariance = 8;

// The bit rate (rate_control.cpp).

inline constexpr double kQpPerHalving = 5.5;
/// Blocks stop at QP 51, but beyond that each bit can still be made dearer.
inline constexpr double kMaxStartQp = 90;
/// Until a layer has been coded: its bits for each unit of SATD at QP 0. Key pictures come first.
inline constexpr std::array kFirstNeeds{1.2, 1.4, 1.15, 1.05, 0.9, 0.75};
/// These go on counting, as much as this share of one picture like the one that is foreseen.
inline constexpr double kFirstNeedWeight = 0.1;
/// The weight that the older pictures of a layer keep, in what its bits are foreseen from.
inline constexpr double kNeedKept = 0.9;
/// The pictures that wait in the lookahead of --bitrate may take so many bytes.
inline constexpr double kLookaheadBytes = 6e8;
/// Until anything has been seen: the bits of a luma sample at QP 0.
inline constexpr double kUsualNeed = 2;
/// Until a second picture has been seen: its bits against the key picture's.
inline constexpr double kUsualAgainstKey = 0.12;
inline constexpr double kRateMemorySeconds = 3;
/// Being so many seconds ahead of the rate halves the bits. A live stream may end at any time, so it pays back sooner.
inline constexpr double kPaybackSeconds = 2;
inline constexpr double kLivePaybackSeconds = 0.8;
inline constexpr double kLongestCredit = 4;  ///< In seconds.
inline constexpr double kLiveQpPace = 0.25;
/// A picture that is much finer than its reference codes the whole scene anew, so the QP falls by at most this.
inline constexpr double kLiveQpFall = 0.75;
/// The seconds of a live link that one picture is planned to take at most, and one that starts a scene or a period.
inline constexpr double kLongestBurst = 0.3;
inline constexpr double kLongestKeyBurst = 1;
/// How far the QP may fall, and half of how far it may rise, to land on the rate at the end.
inline constexpr double kLastQpChange = 4;
/// The bucket must hold a picture that is this much larger than foreseen, and get back to half within so many pictures.
inline constexpr double kBucketCaution = 1.25;
inline constexpr double kBucketRecovery = 8;

// Loss (picture/drift.cpp).

/// Interpolation and the loop filters blur a little of the drift away with each picture.
inline constexpr float kDriftKept = 0.95F;
/// Intra is tried once the drift is worth this many bits, and an eighth as many again for each 8x8.
inline constexpr float kLeastIntraBits = 6;

// Sizes (size_choice.cpp). Margins are in doublings of the bits.

/// A smaller picture, or a window, must win by this much in the rehearsal, which can be wrong by some percent.
inline constexpr double kSizeMargin = 0.04;
/// A link that has fallen to this share gets a smaller picture even at a cost, since that blurs where a high QP tears.
inline constexpr double kStarvedLink = 0.34;
inline constexpr double kStarvedMargin = 0.4;
/// A size is not even tried if the squared error of resizing alone is more than this times the quantiser's step.
inline constexpr double kHopelessLoss = 0.6;
inline constexpr double kSampleQpOffset = 4;
inline constexpr double kQpForNewSize = 4;
inline constexpr double kLeastZoom = 0.004;  ///< Between two pictures of the sample.

// The temporal filter (lookahead/temporal_filter.cpp).

/// A neighbour's greatest weight against the picture's own, and the number of dependants at which it has half of that.
inline constexpr float kBlendStrength = 1.1F;
inline constexpr float kHalfBlendDependants = 4;
/// Each so many pictures further away, that weight is halved.
inline constexpr double kBlendHalfDistance = 3.1;
/// So it is at a squared error of this times the geometric mean of the step and the patch's squared gradient: in luma,
/// and in chroma, which has less noise. Even a flat patch counts as having some gradient.
inline constexpr std::array kHalfBlendError{1.75F, 0.9F};
inline constexpr float kLeastTexture = 5;
/// Masking hides a blend even better than it hides coding: the step that counts here doubles with so much of it.
inline constexpr double kMaskingPerBlendDoubling = 3.75;

// Filters (picture/).

/// The share of an interpolation filter's estimated gain that is believed. The Wiener filter would win some of the
/// same.
inline constexpr double kFilterTrust = 0.7;
/// A Wiener filter's gain is measured on half of the rows, to which it is fitted too well.
inline constexpr double kWienerTrust = 0.85;

}  // namespace tiny
