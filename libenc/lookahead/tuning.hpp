// The constants that tune lookahead/. None is part of the format. Each was set by BD-rate on the benchmark's clips
// (docs/benchmarking.md); settings/presets.hpp has those that change with the preset.
#pragma once

#include <array>

namespace tiny {

// Fades (lighting.cpp).

/// A picture is relit if its mean and contrast differ by so many sample values, and if that leaves at most this share
/// of the error.
inline constexpr double kLeastLightChange = 1;
inline constexpr double kRelitError = 0.85;

// How much a block matters (mbtree.cpp).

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
inline constexpr float kStillPropagation = 48;
/// An error in a picture of half the area covers twice the samples once it is enlarged.
inline constexpr double kQpPerAreaDoubling = 3;

// Masking (masking.cpp).

/// The QP for each doubling of what masks an error, and the masking at which the QP is the user's.
inline constexpr double kSsimQpPerDoubling = 2.0;
inline constexpr double kUsualMasking = 200;
/// A tile's error is expected to grow with the root of its variance plus this.
inline constexpr float kLeastVariance = 8;

// The temporal filter (temporal_filter.cpp).

/// A neighbour's greatest weight against the picture's own, and the number of dependants at which it has half of that.
inline constexpr float kBlendStrength = 1.1F;
inline constexpr float kHalfBlendPropagation = 4;
/// Each so many pictures further away, that weight is halved.
inline constexpr double kBlendHalfDistance = 3.1;
/// So it is at a squared error of this times the geometric mean of the step and the patch's squared gradient: in luma,
/// and in chroma, which has less noise. Even a flat patch counts as having some gradient.
inline constexpr std::array kHalfBlendError{1.75F, 0.9F};
inline constexpr float kLeastTexture = 5;
/// Masking hides a blend even better than it hides coding: the step that counts here doubles with so much of it.
inline constexpr double kMaskingPerBlendDoubling = 3.75;

}  // namespace tiny
