// Tuning constants for the lookahead: fades, MB-tree, AQ and MCTF. None is part of the format. Each was set by BD-rate
// on the benchmark's clips (docs/benchmarking.md); settings/presets.hpp has those that change with the preset.
#pragma once

#include <array>

namespace tiny {

// Fades (lighting.cpp). A reference is compensated if |change of mean| + |change of standard deviation| is at least
// kLeastFadeChange 8-bit levels, and if the motion search then costs at most kFadeErrorRatio times as much.
inline constexpr double kLeastFadeChange = 1;
inline constexpr double kFadeErrorRatio = 0.85;

// MB-tree (mbtree.cpp). A block inherits a fraction of its reference's error; its propagation sums what others inherit.
//   change    = inter SATD per sample / (kHalfCodedChange * quantiser step)
//   coded     = change^2 / (1 + change^2), an estimate of the share of the residual that gets coded
//   fraction  = (1 - coded * min(1, inter SATD / intra SATD)) * (1 - kCodedLoss * coded)
//   QP offset = -kMbtreeStrength * log2(1 + propagation)
inline constexpr float kHalfCodedChange = 0.2F;
inline constexpr float kCodedLoss = 0.07F;
inline constexpr double kMbtreeStrength = 2.2;  ///< 3 would divide lambda by exactly 1 + propagation.
/// Beyond the lookahead, the fraction is a running mean. It is kInitialFraction at a new scene, and each picture adds
/// kFractionRate * (its own fraction - the mean).
inline constexpr float kInitialFraction = 0.92F;
inline constexpr float kFractionRate = 0.2F;
/// At a key picture inside a scene, the least propagation rises from 0 at kStillFraction to kStillPropagation at 1.
inline constexpr float kStillFraction = 0.99F;
inline constexpr float kStillPropagation = 48;

// A picture's QP offset (mbtree.cpp).
inline constexpr float kQpPerLayer = 0.25F;      ///< Random access: 2 + kQpPerLayer * layer, except at key pictures.
inline constexpr double kLowDelayQp = 4;         ///< Low delay: kLowDelayQp + layer, except at anchors.
inline constexpr double kQpPerAreaDoubling = 3;  ///< Under `keeps_lambda`: this * log2(coded area / input area).

// Adaptive quantisation (masking.cpp): QP offset = kAqStrength * log2(masking / kUsualMasking). Masking is the harmonic
// mean of SSIM's 2 * variance + C, in which each 4x4 tile has the weight sqrt(its variance + kLeastVariance).
inline constexpr double kAqStrength = 2.0;
inline constexpr double kUsualMasking = 200;
inline constexpr float kLeastVariance = 8;

// MCTF (temporal_filter.cpp). The picture's own 8x8 patch has the weight 1, and a motion-compensated neighbour's has
//   weight    = strength * 2^((1 - distance in pictures) / kMctfHalfDistance) / (1 + (MSE / tolerable)^2)
//   strength  = kMctfStrength * propagation / (propagation + kMctfHalfPropagation)
//   tolerable = kMctfHalfError * sqrt(step * (mean squared gradient + kLeastTexture))
//   step      = quantiser step * 2^(AQ offset / kMctfAqPerDoubling)
inline constexpr double kMctfHalfDistance = 3.1;
inline constexpr float kMctfStrength = 1.1F;
inline constexpr float kMctfHalfPropagation = 4;
inline constexpr std::array kMctfHalfError{1.75F, 0.9F};  ///< For luma, and for chroma, which has less noise.
inline constexpr float kLeastTexture = 5;
inline constexpr double kMctfAqPerDoubling = 3.75;  ///< Below 6, as texture hides filtering better than coding errors.

}  // namespace tiny
