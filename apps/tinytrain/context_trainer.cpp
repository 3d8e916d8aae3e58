#include "apps/tinytrain/context_trainer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace tiny {

void ContextTrainer::begin_slice(PictureType type, int qp) {
  type_ = static_cast<int>(type);
  qp_index_ = std::clamp(qp, kLowTrainingQp, kHighTrainingQp) - kLowTrainingQp;
  left_.assign(kContextCount, {1, 1});
}

/// Each bin is weighted by how much the initial value still contributes to its probability.
void ContextTrainer::add(std::span<const Bin> bins) {
  for (const Bin& bin : bins) {
    if (bin.bypass_bits > 0) continue;
    auto& [quick, steady] = left_[static_cast<int>(bin.context)];
    counts_[static_cast<int>(bin.context)][type_][qp_index_][bin.value] += (quick + steady) / 2;
    quick *= 1 - 1.0 / (1 << Probability::kQuickRate);
    steady *= 1 - 1.0 / (1 << Probability::kSteadyRate);
  }
}

/// The probabilities at the low and the high QP under which the bins cost least, with a small penalty on their gap.
std::array<int, 2> ContextTrainer::likeliest_line(const Counts& counts) {
  // These limits, in 1/256, bound what a bin can cost in video that is unlike the training clips.
  constexpr int kLeastProbability = 3;
  constexpr int kMostProbability = 252;
  const auto cost = [&](std::array<int, 2> ends) {
    double bits = std::pow((ends[0] - ends[1]) / 40.0, 2);
    for (int qp = 0; qp <= kQpSpan; ++qp) {
      const double one = (ends[0] * (kQpSpan - qp) + ends[1] * qp + kQpSpan / 2.0) / (256 * kQpSpan);
      bits -= counts[qp][0] * std::log2(1 - one) + counts[qp][1] * std::log2(one);
    }
    return bits;
  };
  std::array best{128, 128};
  for (int step = 64; step > 0;) {
    const std::array before = best;
    for (int move = 0; move < 9; ++move) {
      const std::array moved{std::clamp(best[0] + (move % 3 - 1) * step, kLeastProbability, kMostProbability),
                             std::clamp(best[1] + (move / 3 - 1) * step, kLeastProbability, kMostProbability)};
      if (cost(moved) < cost(best)) best = moved;
    }
    if (best == before) step /= 2;
  }
  return best;
}

std::string ContextTrainer::table(int format_version) const {
  std::string text =
      "// For each context: I, P and B pictures, each at the low and the high QP. Written by tinytrain.\n";
  for (const std::array<Counts, 3>& by_type :
       std::span(counts_).first(format_version == 1 ? kContextsOfVersion1 : kContextCount)) {
    std::array<double, 2> all{1, 1};
    for (const Counts& counts : by_type) {
      for (const auto& [zeros, ones] : counts) all = {all[0] + zeros, all[1] + ones};
    }
    std::vector<int> row;
    for (Counts counts : by_type) {
      // A context that is rare in this picture type falls back on a prior from all types.
      constexpr double kBorrowedBins = 0.25;
      for (auto& at_qp : counts) {
        for (int bin = 0; bin < 2; ++bin) at_qp[bin] += kBorrowedBins * all[bin] / (all[0] + all[1]);
      }
      for (const int probability : likeliest_line(counts)) row.push_back(probability);
    }
    text += fmt::format("{{{}}},\n", fmt::join(row, ","));
  }
  return text;
}

}  // namespace tiny
