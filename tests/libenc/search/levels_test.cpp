// RDOQ and the trellis, judged by the real syntax's bits and against a search of every choice.
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <set>

#include "libenc/search/trellis.hpp"

namespace tiny {
namespace {

constexpr float kStep = 64;
constexpr int kUsed = 6;  // The first places of the scan have values; all others are zero.

struct Levels : testing::Test {
  Levels() { costs.update(initial_probabilities(2, PictureType::P, 30)); }

  void roll(int largest) {
    for (int i = 0; i < kUsed; ++i) {
      const ScanPosition at = kScanInGroup.position[i];
      values[4 * at.y + at.x] = static_cast<int>(dice() % (2 * largest * 64)) - largest * 64;
    }
  }

  /// Their bits, less the worth of the error that they remove.
  template <typename Quantiser>
  float cost_of(const std::vector<Coefficient>& levels, float weight) {
    if (levels.empty()) return 0;
    TransformBlock t{.block = {0, 0, 2}, .coefficient_count = static_cast<std::uint16_t>(levels.size())};
    ReplayingCursor cursor({}, {}, levels);
    float cost = count_bits(costs, [&](auto& c) { residual_coding<Quantiser>(c, cursor, t); });
    for (const auto [x, y, level] : levels) cost -= weight * level * (2 * values[4 * y + x] / kStep - level);
    return cost;
  }

  /// Tries zero and the levels around its value at each place, from `i` down.
  template <typename Quantiser>
  float least_cost(float weight, std::vector<Coefficient> levels = {}, Quantiser quantiser = {}, int i = kUsed - 1) {
    if (i < 0) return cost_of<Quantiser>(levels, weight);
    const auto [x, y] = kScanInGroup.position[i];
    const int value = values[4 * y + x];
    const int lower = std::abs(Quantiser::level_of(static_cast<int>(value / kStep)));
    float least = HUGE_VALF;
    for (const int magnitude : std::set{0, std::max(lower - 1, 0), lower, lower + 1}) {
      std::vector<Coefficient> longer = levels;
      Quantiser next = quantiser;
      if (magnitude > 0) longer.push_back({x, y, clip16(quantiser.coefficient_of(value < 0 ? -magnitude : magnitude))});
      next.after_level(magnitude);
      least = std::min(least, least_cost(weight, longer, next, i - 1));
    }
    return least;
  }

  /// The mean of how many bits `choose` is behind the best choice.
  template <typename Quantiser>
  float mean_loss(auto choose, float weight) {
    float loss = 0;
    for (int round = 0; round < 30; ++round) {
      roll(3 + round % 6);
      TransformBlock t{.block = {0, 0, 2}};
      std::vector<Coefficient> levels;
      const float claimed = choose(costs, {values, 1, kStep, weight}, t, levels);
      EXPECT_EQ(t.coefficient_count, levels.size());
      // RDOQ prices each level before it has dropped the last ones, which are part of its context.
      EXPECT_NEAR(claimed, cost_of<Quantiser>(levels, weight), t.dependent ? 0.01 : 2);
      loss += cost_of<Quantiser>(levels, weight) - least_cost<Quantiser>(weight);
    }
    EXPECT_GT(loss, -0.01);
    return loss / 30;
  }

  BitCosts costs;
  Matrix values{};
  std::mt19937 dice{1};
};

TEST_F(Levels, TheTrellisIsCloseToTheBestOfAllPaths) {
  EXPECT_LT(mean_loss<DependentQuantiser>(trellis_quantise, 2.5), 0.25);
}

TEST_F(Levels, RdoqIsCloseToTheBestOfAllChoices) { EXPECT_LT(mean_loss<UniformQuantiser>(rdoq, 8), 0.25); }

TEST_F(Levels, RdoqRoundsToTheNearestWhenBitsAreFreeAndDropsAllWhenTheyAreDear) {
  values[0] = 5 * 64 + 40;
  values[5] = -2 * 64 - 20;
  TransformBlock t{.block = {0, 0, 2}};
  std::vector<Coefficient> levels;
  EXPECT_EQ(rdoq(costs, {values, 1, kStep, 0.01F}, t, levels), 0);
  EXPECT_TRUE(levels.empty());
  rdoq(costs, {values, 1, kStep, 1e4F}, t, levels);
  ASSERT_EQ(levels.size(), 2U);
  EXPECT_EQ(levels[0].level, -2);
  EXPECT_EQ(levels[1].level, 6);
}

}  // namespace
}  // namespace tiny
