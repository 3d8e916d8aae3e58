#include "libdec/inter/switched_filters.hpp"

#include <gtest/gtest.h>

namespace tiny {
namespace {

enum Position { A, B, C, D, E, F, G, H, I, J, K, L, M, N, O };

constexpr Taps kQuarter{0, -3, 12, -37, 229, 71, -21, 6, -1, 0};
constexpr Taps kHalf{0, -3, 12, -39, 158, 158, -39, 12, -3, 0};
constexpr Taps kShortHalf{0, 0, 8, -40, 160, 160, -40, 8, 0, 0};
constexpr Taps kSmoothing{0, 0, 12, 36, 80, 80, 36, 12, 0, 0};

PositionFilters selected(const FilterSyntax& syntax, FilterMemory& memory, const FilterSettings& settings = {}) {
  return select_filters(settings, syntax, memory)->positions;
}

FilterSyntax all_positions(int set, PositionFilterSyntax position) {
  FilterSyntax syntax{.set = set};
  syntax.positions.fill(position);
  return syntax;
}

/// Sends a horizontal 8-tap quarter filter whose first tap is 2 higher.
FilterSyntax transmitting(PositionFilterSyntax position) {
  FilterSyntax syntax = all_positions(2, position);
  syntax.coeffs_flag = true;
  syntax.deltas[0][0][1] = 1;
  return syntax;
}
constexpr Taps kTransmitted{0, -1, 12, -37, 227, 71, -21, 6, -1, 0};

TEST(SwitchedFilters, TheFixedFilters) {
  const PositionFilters fixed = FilterMemory().positions;
  EXPECT_EQ(fixed[A].horizontal.taps, kQuarter);
  EXPECT_EQ(fixed[D].vertical.taps, kQuarter);
  EXPECT_EQ(fixed[B].horizontal.taps, kHalf);
  EXPECT_EQ(fixed[H].vertical.taps, kHalf);
  EXPECT_EQ(fixed[C].horizontal.taps, (Taps{0, -1, 6, -21, 71, 229, -37, 12, -3, 0}));
  EXPECT_EQ(fixed[L].vertical.taps, fixed[C].horizontal.taps);
  EXPECT_EQ(fixed[J].horizontal.taps, kShortHalf);
  EXPECT_EQ(fixed[J].vertical.taps, kShortHalf);
}

TEST(SwitchedFilters, OnePassHasEightTapsAndTwoPassesHaveSix) {
  for (int choice = 0; choice < 4; ++choice) {
    const auto at = [&](int p) { return position_filters({}, {}, p, choice, choice); };
    for (const int p : {A, B, C}) EXPECT_TRUE(at(p).horizontal.length == 8 && at(p).vertical.length == 0);
    for (const int p : {D, H, L}) EXPECT_TRUE(at(p).horizontal.length == 0 && at(p).vertical.length == 8);
    for (const int p : {E, F, G, I, J, K, M, N, O}) {
      for (const Filter& pass : {at(p).horizontal, at(p).vertical}) {
        EXPECT_TRUE(pass.length == 6 && pass.taps[1] == 0 && pass.taps[8] == 0);
      }
    }
    EXPECT_EQ(at(O).vertical.taps, reversed(at(E).vertical.taps));
  }
}

TEST(SwitchedFilters, SetOneChoosesEachPassAndSetTwoAPair) {
  FilterMemory latest;
  const PositionFilters one = selected(all_positions(1, {.idx = 3, .idx_v = 1, .idx_h = 2}), latest);
  EXPECT_EQ(one[A].horizontal.taps, stored_filter(8, {false, false}, 3).taps);
  EXPECT_EQ(one[F].horizontal.taps, stored_filter(6, {true, true}, 2).taps);
  EXPECT_EQ(one[F].vertical.taps, stored_filter(6, {true, false}, 1).taps);
  const PositionFilters two = selected(all_positions(2, {.idx = 3}), latest);
  EXPECT_EQ(two[F].horizontal.taps, stored_filter(6, {true, true}, 3).taps);
  EXPECT_EQ(two[F].vertical.taps, stored_filter(6, {true, false}, 3).taps);
}

TEST(SwitchedFilters, ATransmittedFilterReplacesIndexThreeInItsOwnDirection) {
  FilterMemory latest;
  const PositionFilters filters = selected(transmitting({.idx = 3}), latest);
  EXPECT_EQ(filters[A].horizontal.taps, kTransmitted);
  EXPECT_EQ(filters[C].horizontal.taps, reversed(kTransmitted));
  EXPECT_EQ(filters[D].vertical.taps, kQuarter);
  EXPECT_EQ(selected(transmitting({.idx = 2}), latest)[A].horizontal.taps, stored_filter(8, {false, false}, 2).taps);
  EXPECT_EQ(transmitted_filter(8, true, {0, 0, 1, -3}), (Taps{0, -3, 14, -45, 162, 162, -45, 14, -3, 0}));
}

TEST(SwitchedFilters, TapsTooLargeForBytesAreIllegal) {
  EXPECT_TRUE(is_legal(transmitted_filter(8, true, {0, 0, 0, -10})));   // The positive rest totals 124.
  EXPECT_FALSE(is_legal(transmitted_filter(8, true, {0, 0, 0, -11})));  // 128.
}

TEST(FilterReuse, HoldsTapsAndNotIndices) {
  FilterMemory latest;
  selected(transmitting({.idx = 3}), latest);
  FilterSyntax next = all_positions(1, {.reuse = true});
  next.positions[C] = {};
  const PositionFilters filters = selected(next, latest);
  EXPECT_EQ(filters[A].horizontal.taps, kTransmitted);
  EXPECT_EQ(filters[C].horizontal.taps, reversed(kQuarter));
}

TEST(FilterReuse, SetThreeLeavesTheStateAlone) {
  FilterMemory latest;
  selected(transmitting({.idx = 3}), latest);
  EXPECT_EQ(selected({.set = 3}, latest)[A].horizontal.taps, kQuarter);
  EXPECT_EQ(selected(all_positions(2, {.reuse = true}), latest)[A].horizontal.taps, kTransmitted);
}

TEST(LumaFilters, AVectorOffTheQuarterGridTakesTheSixteenPhasesInBothPasses) {
  const auto fixed = fixed_filters();
  const FilterPointers passes = luma_filters(*fixed, {-2, 4}, 0);
  EXPECT_EQ(passes.horizontal->taps, (Taps{0, 0, 4, -12, 32, 248, -20, 8, -4, 0}));  // Phase 14: phase 2 reversed.
  EXPECT_EQ(passes.vertical->taps, (Taps{0, -4, 16, -40, 232, 68, -20, 4, 0, 0}));
  EXPECT_EQ(luma_filters(*fixed, {2, 16}, 0).vertical->length, 0);
}

TEST(LumaFilters, IndexOneSmoothsEveryPassAtTheHalfPhaseAndNoOther) {
  const auto fixed = fixed_filters();
  EXPECT_EQ(luma_filters(*fixed, {8, 0}, 1).horizontal->taps, kSmoothing);
  EXPECT_EQ(luma_filters(*fixed, {4, -8}, 1).vertical->taps, kSmoothing);
  EXPECT_EQ(luma_filters(*fixed, {4, -8}, 1).horizontal->taps, fixed->positions[I].horizontal.taps);
  EXPECT_EQ(luma_filters(*fixed, {2, 8}, 1).vertical->taps, kSmoothing);
}

TEST(LumaFilters, TheFastTwinAgrees) {
  FilterMemory memory;
  const auto filters = select_filters({}, all_positions(1, {.idx = 3, .idx_v = 1, .idx_h = 2}), memory);
  for (int i = 0; i < 2 * 32 * 32; ++i) {
    const MotionVector mv = clipped_vector(i % 32 - 16, i / 32 % 32 - 16);
    EXPECT_EQ(luma_filters_fast(*filters, mv, i / 1024).horizontal, luma_filters(*filters, mv, i / 1024).horizontal);
    EXPECT_EQ(luma_filters_fast(*filters, mv, i / 1024).vertical, luma_filters(*filters, mv, i / 1024).vertical);
  }
}

/// Where a filter puts a ramp's value, in 1/16 sample.
double phase_of(const Filter& filter) {
  int moment = 0;
  for (int tap = 0; tap < 10; ++tap) moment += (tap - kCentreTap) * filter.taps[tap];
  return moment / 16.0;
}

TEST(LumaFilters, EveryLengthChoiceAndWeightKeepsThePhase) {
  for (int lengths = 0; lengths < 5; ++lengths) {
    const FilterSettings settings{
        .lengths = static_cast<TapLengths>(lengths), .idx_bits = 3, .coeffs_rule = FilterCoeffsRule::Weights};
    for (std::uint8_t choice = 0; choice <= 8; ++choice) {
      FilterMemory memory(settings);
      const FilterSyntax weights{.set = 2, .coeffs_flag = true, .weights = {{{4, -3, 9, 2, -5}, {}}}};
      const auto filters = select_filters(settings, choice < 8 ? all_positions(2, {.idx = choice}) : weights, memory);
      for (std::int16_t phase = 1; phase < 16; ++phase) {
        for (const std::int16_t other : {0, 4}) {
          const Filter& filter = *luma_filters(*filters, {phase, other}, 0).horizontal;
          EXPECT_TRUE(is_legal(filter.taps));
          EXPECT_NEAR(phase_of(filter), phase, 1.5) << lengths << " " << int{choice};
          EXPECT_EQ(filter.length, lengths == 0 && phase % 4 != 0 ? 8 : settings.length(other != 0));
        }
      }
    }
  }
}

}  // namespace
}  // namespace tiny
