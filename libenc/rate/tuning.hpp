// The constants that tune rate/. None is part of the format. Each was set by BD-rate on the benchmark's clips
// (docs/benchmarking.md); settings/presets.hpp has those that change with the preset.
#pragma once

#include <array>

namespace tiny {

// The bit rate (rate_control.cpp).

inline constexpr double kQpPerHalving = 5.5;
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

// Adaptive resolution (size_choice.cpp). A margin is log2 of a ratio of bits at equal distortion.

/// A smaller size or a scaling window must save this margin in the trial encode, which can be wrong by some percent.
inline constexpr double kSizeMargin = 0.04;
/// Once the target rate has fallen to kStarvedLink times its highest value so far, a smaller size is taken even if it
/// loses up to kStarvedMargin: its blur looks better than the artefacts of a very high QP.
inline constexpr double kStarvedLink = 0.34;
inline constexpr double kStarvedMargin = 0.4;
/// Otherwise a size is not tried if resizing alone gives a luma MSE > kMaxResizeLoss * the quantiser step.
inline constexpr double kMaxResizeLoss = 0.6;
inline constexpr double kSampleQpOffset = 4;  ///< A trial encode that skips pictures has a QP lower by this.
inline constexpr double kQpForNewSize = 4;    ///< The size is chosen again once the QP has moved by this much.
inline constexpr double kLeastZoom = 0.004;   ///< Windows need |zoom - 1| >= this between the sample's first pictures.

}  // namespace tiny
