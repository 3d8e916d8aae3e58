// What a picture header says about its interpolation filters (specification: Picture header; Interpolation filters).
#pragma once

#include <array>
#include <cstdint>

#include "syntax/coder.hpp"

namespace tiny {

/// The quarter-sample positions a to o. Position p lies at x = (p + 1) % 4, y = (p + 1) / 4 quarters.
inline constexpr int kFilterPositions = 15;
constexpr int quarter_x(int position) { return (position + 1) % 4; }
constexpr int quarter_y(int position) { return (position + 1) / 4; }
constexpr bool needs_two_passes(int position) { return quarter_x(position) != 0 && quarter_y(position) != 0; }

/// Taps at offsets -3..4, which sum to 256. A 6-tap filter has zeros at both ends.
using Taps = std::array<std::int16_t, 8>;

/// A three-quarter phase uses the quarter's filter reversed, so four kinds cover every position.
enum class FilterKind : std::uint8_t { Quarter8, Half8, Quarter6, Half6 };
inline constexpr int kFilterKinds = 4;
constexpr bool is_half(FilterKind kind) { return kind == FilterKind::Half8 || kind == FilterKind::Half6; }

inline constexpr std::array<Taps, kFilterKinds> kFixedFilters{{
    {-3, 12, -37, 229, 71, -21, 6, -1},
    {-3, 12, -39, 158, 158, -39, 12, -3},
    {0, 8, -34, 228, 69, -17, 2, 0},  // Lanczos, from scripts/training/derive_tables.py
    {0, 8, -40, 160, 160, -40, 8, 0},
}};

/// Whether a header sends this tap. The others are zero, mirror images, or follow from the sum.
constexpr bool is_sent(FilterKind kind, int tap) {
  const bool six_taps = kind == FilterKind::Quarter6 || kind == FilterKind::Half6;
  return tap != 3 && (tap < 3 || !is_half(kind)) && !(six_taps && (tap == 0 || tap == 7));
}

/// Differences from a fixed filter, in steps of 2.
using TapDeltas = std::array<std::int8_t, 8>;
inline constexpr int kTapStep = 2;
inline constexpr int kMaxTapDelta = 15;

constexpr Taps transmitted_filter(FilterKind kind, const TapDeltas& deltas) {
  Taps taps = kFixedFilters[static_cast<int>(kind)];
  for (int tap = 0; tap < 8; ++tap) {
    if (!is_sent(kind, tap)) continue;
    taps[tap] += kTapStep * deltas[tap];
    taps[3] -= kTapStep * deltas[tap];
  }
  for (int tap = 0; tap < 4 && is_half(kind); ++tap) taps[7 - tap] = taps[tap];
  return taps;
}

/// How many times 64 to take out of tap 3, the rest of 256 coming out of tap 4, so that what remains suits byte
/// arithmetic: its positive taps total at most 127. Returns -1 if there is no such number.
constexpr int sixty_fours_in_tap3(const Taps& taps) {
  for (int count = 0; count <= 4; ++count) {
    int positive = 0;
    for (int tap = 0; tap < 8; ++tap) {
      positive += std::max(0, taps[tap] - (tap == 3 ? 64 * count : tap == 4 ? 64 * (4 - count) : 0));
    }
    if (positive <= 127) return count;
  }
  return -1;
}

struct PositionFilterSyntax {
  bool reuse = false;
  std::uint8_t idx = 0;    ///< For the only pass; in set 2 for both passes.
  std::uint8_t idx_v = 0;  ///< These two are for a two-pass position in set 1.
  std::uint8_t idx_h = 0;
};

struct FilterSyntax {
  int set = 3;
  bool coeffs_flag = false;
  std::array<std::array<TapDeltas, kFilterKinds>, 2> deltas{};  ///< Horizontal, then vertical.
  std::array<PositionFilterSyntax, kFilterPositions> positions{};
};

template <Coder C>
void filter_coefficients(C& c, int direction, FilterKind kind, TapDeltas& deltas) {
  const auto scope = c.structure({"filter_coefficients", kFilterKinds * direction + static_cast<int>(kind)});
  for (int tap = 0; tap < 8; ++tap) {
    if (is_sent(kind, tap)) c.signed_golomb({"filter_coeff_delta", tap}, deltas[tap], {-kMaxTapDelta, kMaxTapDelta});
  }
  c.require(sixty_fours_in_tap3(transmitted_filter(kind, deltas)) >= 0, "filter_coeff_delta",
            "the transmitted filter's taps are too large for byte arithmetic");
}

template <Coder C>
void interpolation_filters(C& c, PictureType type, bool reuse_enabled, FilterSyntax& s) {
  const auto scope = c.structure("interpolation_filters");
  c.fixed("filter_set", s.set, type == PictureType::P ? 2 : 1, {type == PictureType::P ? 1 : 2, 3});
  if (s.set == 3) return;
  c.flag("filter_coeffs_flag", s.coeffs_flag);
  for (int direction = 0; direction < 2 && s.coeffs_flag; ++direction) {
    for (int kind = 0; kind < kFilterKinds; ++kind) {
      filter_coefficients(c, direction, static_cast<FilterKind>(kind), s.deltas[direction][kind]);
    }
  }
  for (int p = 0; p < kFilterPositions; ++p) {
    PositionFilterSyntax& position = s.positions[p];
    if (reuse_enabled) c.flag({"filter_reuse_flag", p}, position.reuse);
    if (position.reuse) continue;
    if (s.set == 1 && needs_two_passes(p)) {
      c.fixed({"filter_idx_v", p}, position.idx_v, 2, {0, 3});
      c.fixed({"filter_idx_h", p}, position.idx_h, 2, {0, 3});
    } else {
      c.fixed({"filter_idx", p}, position.idx, 2, {0, 3});
    }
  }
}

}  // namespace tiny
