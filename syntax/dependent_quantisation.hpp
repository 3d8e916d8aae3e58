// Version 2: dependent quantisation, also called trellis-coded quantisation (TCQ), in which two quantisers take turns
// (specification: Dependent quantisation).
//
//   half steps    -4  -3  -2  -1   0   1   2   3   4
//   even state    -2      -1       0       1       2
//   odd state         -2      -1   0   1       2
//
// The parity of each level chooses the next state. So an encoder that plans ahead gets most of the precision of half
// steps, for the bits of whole ones.
#pragma once

#include <array>
#include <cstdint>

#include "syntax/level_contexts.hpp"

namespace tiny {

inline constexpr int kMaxDependentLevel = 16383;

/// The next state, by state and level parity. A block starts in state 0, and 16 zeros leave any state unchanged.
inline constexpr std::array<std::array<std::uint8_t, 2>, 8> kNextState{
    {{0, 2}, {7, 5}, {1, 3}, {6, 4}, {2, 0}, {5, 7}, {3, 1}, {4, 6}}};

constexpr int half_steps_of(int level, int state) { return 2 * level - state % 2 * ((level > 0) - (level < 0)); }

/// The state machine as the level loop uses it, in place of `UniformQuantiser`. Coefficients are stored in half steps.
struct DependentQuantiser {
  static constexpr int kMaxLevel = kMaxDependentLevel;
  [[nodiscard]] constexpr std::array<Context, 3> contexts(std::array<Context, 3> bins) const {
    return in_state(state, bins);
  }
  static constexpr int level_of(int half_steps) { return half_steps / 2 + half_steps % 2; }
  [[nodiscard]] constexpr int coefficient_of(int level) const { return half_steps_of(level, state); }
  void before_level(auto& hooks) const { hooks.quantiser_state(state); }
  void after_level(std::int64_t magnitude) { state = kNextState[state][magnitude % 2]; }

  int state = 0;
};

}  // namespace tiny
