#include "syntax/contexts.hpp"

namespace tiny {

const std::uint8_t kTrainedContexts[kContextsOfVersion1][6] = {
#include "syntax/trained_contexts.inc"
};
const std::uint8_t kTrainedContextsOfVersion2[kContextCount][6] = {
#include "syntax/trained_contexts_2.inc"
};

Probabilities initial_probabilities(int format_version, PictureType type, int qp) {
  static_assert(kHighTrainingQp - kLowTrainingQp == 32);
  const int toward_high = std::clamp(qp, kLowTrainingQp, kHighTrainingQp) - kLowTrainingQp;
  const int column = 2 * static_cast<int>(type);
  Probabilities probabilities;
  const auto table =
      format_version == 1 ? std::span<const std::uint8_t[6]>(kTrainedContexts) : kTrainedContextsOfVersion2;
  for (int i = 0; i < std::ssize(table); ++i) {
    const int mixed = table[i][column] * (32 - toward_high) + table[i][column + 1] * toward_high;
    probabilities[i].quick = probabilities[i].steady = static_cast<std::int16_t>(4 * mixed + 64);
  }
  return probabilities;
}

}  // namespace tiny
