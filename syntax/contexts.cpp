#include "syntax/contexts.hpp"

#include <algorithm>

namespace tiny {

const std::uint8_t kTrainedContexts[kContextCount][6] = {
#include "syntax/trained_contexts.inc"
    // Version 2.
    {128, 128, 64, 64, 64, 64},
    {128, 128, 128, 128, 128, 128},
};

Probabilities initial_probabilities(PictureType type, int qp) {
  static_assert(kHighTrainingQp - kLowTrainingQp == 32);
  const int toward_high = std::clamp(qp, kLowTrainingQp, kHighTrainingQp) - kLowTrainingQp;
  const int column = 2 * static_cast<int>(type);
  Probabilities probabilities;
  for (int i = 0; i < kContextCount; ++i) {
    const int mixed = kTrainedContexts[i][column] * (32 - toward_high) + kTrainedContexts[i][column + 1] * toward_high;
    probabilities[i].quick = probabilities[i].steady = static_cast<std::int16_t>(4 * mixed + 64);
  }
  return probabilities;
}

}  // namespace tiny
