#include "libenc/search/bit_costs.hpp"

#include "libenc/dsp/portable_math.hpp"

namespace tiny {
namespace {

constexpr int kSteps = 1024;

/// -log2 of each probability.
const std::array<float, kSteps>& information() {
  static const auto table = [] {
    std::array<float, kSteps> bits{};
    for (int i = 0; i < kSteps; ++i) bits[i] = static_cast<float>(-portable_log2((i + 0.5) / kSteps));
    return bits;
  }();
  return table;
}

struct UpdatingEngine {
  static constexpr bool kReads = false;

  [[nodiscard]] bool bin(bool value, Context context) const {
    (*probabilities)[static_cast<int>(context)].update(value);
    return value;
  }
  static std::uint32_t bits(std::uint32_t value, int count) { return value & ((std::uint64_t{1} << count) - 1); }

  Probabilities* probabilities;
};

}  // namespace

void BitCosts::update(const Probabilities& probabilities) {
  const auto& bits = information();
  for (int i = 0; i < kContextCount; ++i) {
    const std::uint32_t one = probabilities[i].of_one() * kSteps >> Probability::kBits;
    costs_[i] = {bits[kSteps - 1 - one], bits[one]};
  }
}

void update_contexts(Probabilities& probabilities, SliceState& state, int column, int row, BlockLists& blocks) {
  BasicCoder<UpdatingEngine> updater({&probabilities});
  WienerChoice none{};
  coding_tree_unit(updater, state, column, row, none, blocks);
}

}  // namespace tiny
