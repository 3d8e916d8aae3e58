// A model of the time that a decoder spends on each choice, so that RDO can charge for it (docs/speed.md).
//
// Times are processor cycles with the AVX2 kernels at 8 bits, from the kernel benchmark and from profiles. The RD cost
// of a choice becomes J = R + D / lambda + price * cycles, where the price is in bits per cycle.
#pragma once

#include "libdec/inter/inter_prediction.hpp"
#include "libenc/settings/settings.hpp"

namespace tiny {

// For each occurrence: parsing, deriving and setting up.
inline constexpr float kCuCycles = 750;
inline constexpr float kBlockCycles = 500;    ///< A further prediction block, or a coded transform block.
inline constexpr float kSubBlockCycles = 25;  ///< A further sub-block of affine or SbTMVP motion, beyond its samples.

// For each luma sample and reference, with its share of chroma.
inline constexpr std::array kInterpolationCycles{0.25F, 0.75F, 1.2F};  ///< With no filter pass, one, and two.

// For each sample that the tool works on.
inline constexpr float kBdofCycles = 2.0F;
inline constexpr float kDmvrCycles = 2.5F;
/// The filter and its copies take 1 cycle. It is charged more, since its search overrates what a CTU gains.
inline constexpr float kWienerCycles = 3.0F;

/// The price of a cycle in bits, at QP 32. It doubles with every kQpPerPriceDoubling that the QP is lower, since the
/// bits of a stream grow faster than its decoding time does.
inline constexpr float kUsualCyclePrice = 0.0016F;
inline constexpr float kFastDecodeCyclePrice = 0.005F;
inline constexpr float kQpPerPriceDoubling = 9;

/// `qp` is the base QP of the video, not a picture's own: a bit and a cycle count alike in every picture.
float cycle_price(const EncoderSettings& settings, double qp);

/// The cycles for the samples of a block that `predictor` has just predicted.
float prediction_cycles(const InterBlock& block, const InterPredictor& predictor);

}  // namespace tiny
