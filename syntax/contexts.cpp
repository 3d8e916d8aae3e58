#include "syntax/contexts.hpp"

#include <algorithm>

namespace tiny {
namespace {

/// For each context, the chance of a 1 in 1/256: in I, P and B pictures, each at the low and the high QP.
constexpr std::uint8_t kTrained[kContextCount][6] = {
#include "syntax/trained_contexts.inc"
};

}  // namespace

Probabilities initial_probabilities(PictureType type, int qp) {
  static_assert(kHighTrainingQp - kLowTrainingQp == 32);
  const int toward_high = std::clamp(qp, kLowTrainingQp, kHighTrainingQp) - kLowTrainingQp;
  const int column = 2 * static_cast<int>(type);
  Probabilities probabilities;
  for (int i = 0; i < kContextCount; ++i) {
    const int mixed = kTrained[i][column] * (32 - toward_high) + kTrained[i][column + 1] * toward_high;
    probabilities[i].quick = probabilities[i].steady = static_cast<std::int16_t>(4 * mixed + 64);
  }
  return probabilities;
}

}  // namespace tiny
