// Rate-distortion optimised quantisation (RDOQ): it rounds a level down, zeroes a 4x4 group or moves the last position
// forward wherever that lowers the RD cost.
#pragma once

#include <cstdint>
#include <vector>

#include "libdec/dsp/transform_matrices.hpp"
#include "libenc/search/bit_costs.hpp"

namespace tiny {

struct QuantiserInput {
  const Matrix& values;  ///< In rows of the block's size.
  std::uint64_t groups;  ///< The 4x4 groups to quantise, as in `CoefficientSurvey`. The others become zero.
  float step;            ///< The quantiser step, in the scale of `values`.
  float weight;          ///< step^2 / lambda: the cost in bits of an error of one level.
};

/// The bits of a level that is not zero, with its sign but without its significance bin.
inline float magnitude_bits(const BitCosts& costs, const std::array<Context, 3>& above, int magnitude, int order) {
  constexpr float kSign = 1;
  if (magnitude == 1) return kSign + costs(above[1], false);
  const float bits = kSign + costs(above[1], true) + costs(above[2], magnitude > 2);
  return magnitude == 2 ? bits : bits + static_cast<float>(2 * floor_log2(magnitude - 3 + (1 << order)) - order + 1);
}

inline float last_position_bits(const BitCosts& costs, const TransformBlock& block, Coefficient last) {
  return count_bits(costs, [&](auto& c) { last_position(c, block, last); });
}

/// The scan index of the last group in `input.groups`, or -1.
int last_group(const QuantiserInput& input, const TransformBlock& block);

/// Appends the levels that are not zero, and sets their count in `block`. Returns the change in RD cost against a block
/// of zeros: their bits minus the distortion that they remove / lambda. That is negative, or 0 if there are no levels.
float rdoq(const BitCosts& costs, const QuantiserInput& input, TransformBlock& block, std::vector<Coefficient>& levels);

/// For lossless coding: appends each value that is not zero as a level, and returns their bits.
float lossless_levels(const BitCosts& costs, const Matrix& values, TransformBlock& block,
                      std::vector<Coefficient>& levels);

}  // namespace tiny
