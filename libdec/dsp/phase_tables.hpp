// The fixed interpolation filters with 16 and 32 phases (specification: Tables). In scripts/python/training/,
// derive_tables.py computes the chroma and low-pass tables, and derive_filters.py the sharp one.
#pragma once

#include "libdec/dsp/filter.hpp"

namespace tiny {

// clang-format off
/// For luma vectors off the quarter grid, and for scaled references.
inline constexpr auto kLumaPhases = all_phases<8>({
    {0, 0, 0, 64, 0, 0, 0, 0},
    {0, 1, -3, 63, 4, -2, 1, 0},
    {-1, 2, -5, 62, 8, -3, 1, 0},
    {-1, 3, -8, 60, 13, -4, 1, 0},
    {-1, 4, -10, 58, 17, -5, 1, 0},
    {-1, 4, -11, 52, 26, -8, 3, -1},
    {-1, 3, -9, 47, 31, -10, 4, -1},
    {-1, 4, -11, 45, 34, -10, 4, -1},
    {-1, 4, -11, 40, 40, -11, 4, -1},
});

/// For the block filter `smooth`, and for scaled references under `second_set` with filter index 1.
inline constexpr auto kLowPassPhases = all_phases<8>({
    {0, -5, 16, 43, 16, -6, 0, 0},
    {0, -6, 14, 43, 19, -6, 0, 0},
    {1, -6, 11, 43, 21, -5, -1, 0},
    {1, -5, 9, 42, 23, -5, -1, 0},
    {1, -5, 7, 41, 26, -4, -2, 0},
    {1, -5, 5, 40, 28, -3, -2, 0},
    {1, -4, 3, 38, 30, -3, -2, 1},
    {1, -4, 1, 36, 33, -1, -3, 1},
    {1, -3, 0, 34, 34, 0, -3, 1},
}, FilterFamily::Smooth);

/// For the block filter `sharp`.
inline constexpr auto kSharpPhases = all_phases<8>({
    {0, 0, 0, 64, 0, 0, 0, 0},
    {0, 1, -3, 63, 4, -2, 1, 0},
    {-1, 2, -6, 62, 9, -3, 2, -1},
    {-1, 3, -8, 60, 14, -6, 3, -1},
    {-1, 4, -10, 57, 19, -7, 3, -1},
    {-2, 5, -11, 54, 24, -8, 4, -2},
    {-2, 5, -12, 50, 30, -10, 5, -2},
    {-2, 5, -11, 45, 35, -11, 5, -2},
    {-2, 5, -11, 40, 40, -11, 5, -2},
}, FilterFamily::Sharp);

/// For chroma, and for directional intra prediction.
inline constexpr auto kCubicPhases = all_phases<4>({
    {0, 64, 0, 0}, {-1, 64, 1, 0}, {-2, 63, 3, 0}, {-3, 63, 4, 0},
    {-3, 62, 6, -1}, {-4, 61, 8, -1}, {-4, 59, 10, -1}, {-4, 57, 12, -1},
    {-4, 56, 14, -2}, {-5, 54, 17, -2}, {-5, 51, 20, -2}, {-5, 49, 22, -2},
    {-5, 47, 25, -3}, {-5, 44, 28, -3}, {-4, 41, 30, -3}, {-4, 39, 33, -4},
    {-4, 36, 36, -4},
});
// clang-format on

/// For the half-sample phase under filter index 1.
inline constexpr std::array<int, 6> kSmoothingTaps{3, 9, 20, 20, 9, 3};

static_assert(std::ranges::all_of(kLumaPhases, is_legal, &Filter::taps));
static_assert(std::ranges::all_of(kLowPassPhases, is_legal, &Filter::taps));
static_assert(std::ranges::all_of(kSharpPhases, is_legal, &Filter::taps));
static_assert(std::ranges::all_of(kCubicPhases, is_legal, &Filter::taps));
static_assert(is_legal(from_64(kSmoothingTaps).taps));

constexpr const Filter* cubic_pass(int phase) { return phase != 0 ? &kCubicPhases[phase] : &kNoPass; }

}  // namespace tiny
