// Rate estimation for RDO. The search counts bits by running the real syntax with an engine that only sums bin costs.
#pragma once

#include <array>
#include <cstdint>

#include "syntax/slice_data.hpp"

namespace tiny {

/// The cost, -log2(probability), of each bin value in each context. It stays fixed during the search of one CTU.
class BitCosts {
 public:
  void update(const Probabilities& probabilities);
  [[nodiscard]] float operator()(Context context, bool bin) const { return costs_[static_cast<int>(context)][bin]; }

 private:
  std::array<std::array<float, 2>, kContextCount> costs_{};
};

/// The length of a header's signed Exp-Golomb code.
inline int signed_golomb_bits(int value) { return 2 * floor_log2(2 * std::abs(value) | 1) + 1; }

struct CountingEngine {
  static constexpr bool kReads = false;

  bool bin(bool value, Context context) {
    total += (*costs)(context, value);
    return value;
  }
  std::uint32_t bits(std::uint32_t value, int count) {
    total += static_cast<float>(count);
    return value & ((std::uint64_t{1} << count) - 1);
  }

  const BitCosts* costs = nullptr;
  float total = 0;
};

/// The bits that `syntax(coder)` takes.
float count_bits(const BitCosts& costs, auto syntax) {
  BasicCoder<CountingEngine> counter({&costs});
  syntax(counter);
  return counter.engine.total;
}

/// Updates the contexts as coding this CTU would.
void update_contexts(Probabilities& probabilities, SliceState& state, int column, int row, BlockLists& blocks);

}  // namespace tiny
