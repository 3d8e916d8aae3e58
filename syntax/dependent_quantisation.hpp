// Version 2: two quantisers take turns (specification: Dependent quantisation).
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

namespace tiny {

inline constexpr int kMaxDependentLevel = 16383;

/// By state, then by the level's parity. A block starts in state 0, and 16 zeros lead back to where they began.
inline constexpr std::array<std::array<std::uint8_t, 2>, 8> kNextState{
    {{0, 2}, {7, 5}, {1, 3}, {6, 4}, {2, 0}, {5, 7}, {3, 1}, {4, 6}}};

constexpr int half_steps_of(int level, int state) { return 2 * level - state % 2 * ((level > 0) - (level < 0)); }
constexpr int level_of(int half_steps) { return half_steps / 2 + half_steps % 2; }

}  // namespace tiny
