// The contexts of residual coding (specification: Residual coding). Levels are sent from high frequencies to low, so
// the contexts of a level (.) depend on five known neighbours (a) to its right and below:
//   . a a
//   a a
//   a
// This file states the rule. The decoder runs its fast twin, level_contexts_fast.hpp.
#pragma once

#include <algorithm>
#include <array>

#include "syntax/blocks.hpp"
#include "syntax/contexts.hpp"

namespace tiny {

/// A chroma block of 32x32 shares the contexts of 16x16.
constexpr int last_position_class(const TransformBlock& t) {
  return t.plane == 0 ? t.block.log2 - 2 : std::min(t.block.log2, 4) + 2;
}
constexpr Context last_x_context(const TransformBlock& t) { return set_of("LastPosition")(last_position_class(t), 0); }
constexpr Context last_y_context(const TransformBlock& t, int last_x) {
  return set_of("LastPosition")(last_position_class(t), last_x == 0 ? 1 : last_x < 4 ? 2 : 3);
}

/// The family of contexts: 0 for luma, 1 for chroma, and 2 for any block with transform skip.
constexpr int level_family(const TransformBlock& t) { return t.transform_skip ? 2 : t.plane > 0 ? 1 : 0; }
/// Like `level_family`, but luma has three families: 4x4, 8x8 and larger.
constexpr int level_size_family(const TransformBlock& t) {
  return level_family(t) == 0 ? std::min(t.block.log2 - 2, 2) : level_family(t) + 2;
}

/// `visited` counts how many of the two coefficient groups to the right and below have been coded.
constexpr Context group_context(int family, int visited) { return set_of("GroupCodedFlag")(family, visited); }

/// How far a level lies from the lowest frequency, by x + y.
constexpr int level_region(int diagonal) { return (diagonal > 0) + (diagonal > 2) + (diagonal > 6); }
inline constexpr std::array<std::uint8_t, 16> kBusyClasses{0, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 7, 7};

/// The magnitudes of the five neighbours.
using NearLevels = std::array<int, 5>;

constexpr int capped_sum(const NearLevels& near, int cap) {
  int sum = 0;
  for (const int magnitude : near) sum += std::min(magnitude, cap);
  return sum;
}

/// For the bins "above 0", "above 1" and "above 2" of the level at (x, y).
constexpr std::array<Context, 3> level_contexts(const TransformBlock& t, int x, int y, const NearLevels& near) {
  const int busy = kBusyClasses[capped_sum(near, 3)];
  const int region = level_region(x + y);
  return {set_of("LevelAbove0")(level_size_family(t), region, std::min(busy, 5)),
          set_of("LevelAbove1")(level_family(t), std::min(region, 2), busy),
          set_of("LevelAbove2")(level_family(t), busy)};
}

/// Version 2: the odd states of dependent quantisation have their own contexts for the first two bins.
constexpr std::array<Context, 3> in_state(int state, std::array<Context, 3> bins) {
  constexpr int kApart =
      static_cast<int>(set_of("OddLevelAbove0").first) - static_cast<int>(set_of("LevelAbove0").first);
  return {bins[0] + state % 2 * kApart, bins[1] + state % 2 * kApart, bins[2]};
}

/// The order of the Exp-Golomb code for the rest of a large level.
constexpr int escape_order(const NearLevels& near) { return floor_log2(std::max(1, capped_sum(near, 255) / 10)); }

}  // namespace tiny
