// Rate-distortion quantisation: a level is rounded down, a group is dropped or a block ends early wherever the bits
// saved are worth more than the error added.
#pragma once

#include <cstdint>
#include <vector>

#include "libdec/dsp/transform_matrices.hpp"
#include "libenc/search/bit_costs.hpp"

namespace tiny {

struct QuantiserInput {
  const Matrix& values;  ///< In rows of the block's size.
  std::uint64_t groups;  ///< As in `CoefficientSurvey`: the others are taken as zero.
  float step;            ///< What one level is worth, in the values' scale.
  float weight;          ///< The cost in bits of an error of one level.
};

/// The bits of a magnitude above zero, without its first bin.
inline float magnitude_bits(const BitCosts& costs, const std::array<Context, 3>& above, int magnitude, int order) {
  constexpr float kSign = 1;
  if (magnitude == 1) return kSign + costs(above[1], false);
  const float bits = kSign + costs(above[1], true) + costs(above[2], magnitude > 2);
  return magnitude == 2 ? bits : bits + static_cast<float>(2 * floor_log2(magnitude - 3 + (1 << order)) - order + 1);
}

inline float last_position_bits(const BitCosts& costs, const TransformBlock& block, Coefficient last) {
  return count_bits(costs, [&](auto& c) { last_position(c, block, last); });
}

/// In scan order, of those that are worth a look.
int last_group(const QuantiserInput& input, const TransformBlock& block);

/// Appends the levels that are not zero, and sets their count in `block`. Returns their bits less the worth of the
/// error that they remove, so a good block has a negative result. Returns 0 if it finds none.
float rdoq(const BitCosts& costs, const QuantiserInput& input, TransformBlock& block,
               std::vector<Coefficient>& levels);

/// The same, with each value as its level. Returns their bits.
float keep_exactly(const BitCosts& costs, const Matrix& values, TransformBlock& block,
                   std::vector<Coefficient>& levels);

}  // namespace tiny
