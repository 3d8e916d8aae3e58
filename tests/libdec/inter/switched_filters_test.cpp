#include "libdec/inter/switched_filters.hpp"

#include <gtest/gtest.h>

namespace tiny {
namespace {

enum Position { A, B, C, D, E, F, G, H, I, J, K, L, M, N, O };

constexpr Taps kQuarter{-3, 12, -37, 229, 71, -21, 6, -1};
constexpr Taps kHalf{-3, 12, -39, 158, 158, -39, 12, -3};
constexpr Taps kShortHalf{0, 8, -40, 160, 160, -40, 8, 0};
constexpr Taps kSmoothing{0, 12, 36, 80, 80, 36, 12, 0};

FilterSyntax all_positions(int set, PositionFilterSyntax position) {
  FilterSyntax syntax{.set = set};
  syntax.positions.fill(position);
  return syntax;
}

/// Sends a horizontal 8-tap quarter filter whose first tap is 2 higher.
FilterSyntax transmitting(PositionFilterSyntax position) {
  FilterSyntax syntax = all_positions(2, position);
  syntax.coeffs_flag = true;
  syntax.deltas[0][0][0] = 1;
  return syntax;
}
constexpr Taps kTransmitted{-1, 12, -37, 227, 71, -21, 6, -1};

TEST(FilterSets, TheFixedFilters) {
  const PositionFilters fixed = fixed_filters();
  EXPECT_EQ(fixed[A].horizontal.taps, kQuarter);
  EXPECT_EQ(fixed[D].vertical.taps, kQuarter);
  EXPECT_EQ(fixed[B].horizontal.taps, kHalf);
  EXPECT_EQ(fixed[H].vertical.taps, kHalf);
  EXPECT_EQ(fixed[C].horizontal.taps, (Taps{-1, 6, -21, 71, 229, -37, 12, -3}));
  EXPECT_EQ(fixed[L].vertical.taps, fixed[C].horizontal.taps);
  EXPECT_EQ(fixed[J].horizontal.taps, kShortHalf);
  EXPECT_EQ(fixed[J].vertical.taps, kShortHalf);
}

TEST(FilterSets, OnePassHasEightTapsAndTwoPassesHaveSix) {
  for (int choice = 0; choice < kFilterChoices; ++choice) {
    const auto at = [&](int p) { return position_filters({}, p, choice, choice); };
    for (const int p : {A, B, C}) EXPECT_TRUE(at(p).horizontal.length == 8 && at(p).vertical.length == 0);
    for (const int p : {D, H, L}) EXPECT_TRUE(at(p).horizontal.length == 0 && at(p).vertical.length == 8);
    for (const int p : {E, F, G, I, J, K, M, N, O}) {
      for (const Filter& pass : {at(p).horizontal, at(p).vertical}) {
        EXPECT_TRUE(pass.length == 6 && pass.taps[0] == 0 && pass.taps[7] == 0);
      }
    }
    EXPECT_EQ(at(O).vertical.taps, reversed(at(E).vertical.taps));
  }
}

TEST(FilterSets, SetOneChoosesEachPassAndSetTwoAPair) {
  PositionFilters latest = fixed_filters();
  const PositionFilters one = select_filters(all_positions(1, {.idx = 3, .idx_v = 1, .idx_h = 2}), latest);
  EXPECT_EQ(one[A].horizontal.taps, stored_filter(FilterKind::Quarter8, 3));
  EXPECT_EQ(one[F].horizontal.taps, stored_filter(FilterKind::Half6, 2));
  EXPECT_EQ(one[F].vertical.taps, stored_filter(FilterKind::Quarter6, 1));
  const PositionFilters two = select_filters(all_positions(2, {.idx = 3}), latest);
  EXPECT_EQ(two[F].horizontal.taps, stored_filter(FilterKind::Half6, 3));
  EXPECT_EQ(two[F].vertical.taps, stored_filter(FilterKind::Quarter6, 3));
}

TEST(FilterSets, ATransmittedFilterReplacesIndexThreeInItsOwnDirection) {
  PositionFilters latest = fixed_filters();
  const PositionFilters filters = select_filters(transmitting({.idx = 3}), latest);
  EXPECT_EQ(filters[A].horizontal.taps, kTransmitted);
  EXPECT_EQ(filters[C].horizontal.taps, reversed(kTransmitted));
  EXPECT_EQ(filters[D].vertical.taps, kQuarter);
  EXPECT_EQ(select_filters(transmitting({.idx = 2}), latest)[A].horizontal.taps,
            stored_filter(FilterKind::Quarter8, 2));
  EXPECT_EQ(transmitted_filter(FilterKind::Half8, {0, 1, -3}), (Taps{-3, 14, -45, 162, 162, -45, 14, -3}));
}

TEST(FilterSets, TapsTooLargeForBytesAreIllegal) {
  EXPECT_TRUE(is_legal(transmitted_filter(FilterKind::Half8, {0, 0, -10})));   // The positive rest totals 124.
  EXPECT_FALSE(is_legal(transmitted_filter(FilterKind::Half8, {0, 0, -11})));  // 128.
}

TEST(FilterReuse, HoldsTapsAndNotIndices) {
  PositionFilters latest = fixed_filters();
  select_filters(transmitting({.idx = 3}), latest);
  FilterSyntax next = all_positions(1, {.reuse = true});
  next.positions[C] = {};
  const PositionFilters filters = select_filters(next, latest);
  EXPECT_EQ(filters[A].horizontal.taps, kTransmitted);
  EXPECT_EQ(filters[C].horizontal.taps, reversed(kQuarter));
}

TEST(FilterReuse, SetThreeLeavesTheStateAlone) {
  PositionFilters latest = fixed_filters();
  select_filters(transmitting({.idx = 3}), latest);
  EXPECT_EQ(select_filters({.set = 3}, latest)[A].horizontal.taps, kQuarter);
  EXPECT_EQ(select_filters(all_positions(2, {.reuse = true}), latest)[A].horizontal.taps, kTransmitted);
}

TEST(LumaFilters, AVectorOffTheQuarterGridTakesTheSixteenPhasesInBothPasses) {
  const PositionFilters fixed = fixed_filters();
  const FilterPointers passes = luma_filters(fixed, {-2, 4}, 0);
  EXPECT_EQ(passes.horizontal->taps, (Taps{0, 4, -12, 32, 248, -20, 8, -4}));  // Phase 14: phase 2 reversed.
  EXPECT_EQ(passes.vertical->taps, (Taps{-4, 16, -40, 232, 68, -20, 4, 0}));
  EXPECT_EQ(luma_filters(fixed, {2, 16}, 0).vertical->length, 0);
}

TEST(LumaFilters, IndexOneSmoothsEveryPassAtTheHalfPhaseAndNoOther) {
  const PositionFilters fixed = fixed_filters();
  EXPECT_EQ(luma_filters(fixed, {8, 0}, 1).horizontal->taps, kSmoothing);
  EXPECT_EQ(luma_filters(fixed, {4, -8}, 1).vertical->taps, kSmoothing);
  EXPECT_EQ(luma_filters(fixed, {4, -8}, 1).horizontal->taps, fixed[I].horizontal.taps);
  EXPECT_EQ(luma_filters(fixed, {2, 8}, 1).vertical->taps, kSmoothing);
}

}  // namespace
}  // namespace tiny
