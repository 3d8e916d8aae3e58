// What a picture header says about its interpolation filters (specification: Picture header; Interpolation filters).
#pragma once

#include <array>
#include <cstdint>

#include "syntax/coder.hpp"
#include "syntax/sequence_header.hpp"

namespace tiny {

/// The quarter-sample positions a to o. Position p lies at x = (p + 1) % 4, y = (p + 1) / 4 quarters.
inline constexpr int kFilterPositions = 15;
constexpr int quarter_x(int position) { return (position + 1) % 4; }
constexpr int quarter_y(int position) { return (position + 1) / 4; }
constexpr int position_at(int x, int y) { return 4 * y + x - 1; }
constexpr bool needs_two_passes(int position) { return quarter_x(position) != 0 && quarter_y(position) != 0; }

/// Taps at offsets -4..5, which sum to 256. A shorter filter has zeros at both ends.
using Taps = std::array<std::int16_t, 10>;
inline constexpr int kCentreTap = 4;  ///< The one at offset 0.

/// A three-quarter phase uses the quarter's filter reversed, so four kinds cover every position.
struct FilterKind {
  bool two_passes = false;
  bool half = false;

  static constexpr FilterKind numbered(int number) { return {number >= 2, number % 2 == 1}; }
  [[nodiscard]] constexpr int number() const { return 2 * two_passes + half; }
};
inline constexpr int kFilterKinds = 4;

/// For lengths 4, 6, 8 and 10: the quarter's filter, and the half's.
inline constexpr Taps kFixedFilters[4][2] = {
    {{0, 0, 0, -21, 222, 60, -5, 0, 0, 0}, {0, 0, 0, -16, 144, 144, -16, 0, 0, 0}},
    {{0, 0, 8, -34, 228, 69, -17, 2, 0, 0}, {0, 0, 8, -40, 160, 160, -40, 8, 0, 0}},
    {{0, -3, 12, -37, 229, 71, -21, 6, -1, 0}, {0, -3, 12, -39, 158, 158, -39, 12, -3, 0}},
    {{2, -8, 18, -41, 229, 74, -27, 12, -4, 1}, {2, -8, 21, -47, 160, 160, -47, 21, -8, 2}},
};
constexpr const Taps& fixed_filter(int length, bool half) { return kFixedFilters[length / 2 - 2][half]; }

/// Whether a header sends this tap. The others are zero, mirror images, or follow from the sum.
constexpr bool is_sent(int length, bool half, int tap) {
  return tap > kCentreTap - length / 2 && tap != kCentreTap && tap <= kCentreTap + (half ? 0 : length / 2);
}

/// Differences from a fixed filter, in steps of 2.
using TapDeltas = std::array<std::int8_t, std::tuple_size_v<Taps>>;
inline constexpr int kTapStep = 2;
inline constexpr int kMaxTapDelta = 15;

constexpr Taps transmitted_filter(int length, bool half, const TapDeltas& deltas) {
  Taps taps = fixed_filter(length, half);
  for (int tap = 0; tap < std::ssize(taps); ++tap) {
    if (!is_sent(length, half, tap)) continue;
    taps[tap] += kTapStep * deltas[tap];
    taps[kCentreTap] -= kTapStep * deltas[tap];
  }
  if (half) std::reverse_copy(taps.begin(), taps.begin() + kCentreTap + 1, taps.begin() + kCentreTap + 1);
  return taps;
}

/// The vector kernels take 64 * n out of the centre tap and 64 * (4 - n) out of the next, so that the rest fits byte
/// arithmetic. Returns the least n for which the remaining positive taps total at most 127, or -1 if there is none.
constexpr int sixty_fours_in_centre(const Taps& taps) {
  for (int count = 0; count <= 4; ++count) {
    int positive = 0;
    for (int tap = 0; tap < std::ssize(taps); ++tap) {
      positive += std::max(0, taps[tap] - 64 * (tap == kCentreTap ? count : tap == kCentreTap + 1 ? 4 - count : 0));
    }
    if (positive <= 127) return count;
  }
  return -1;
}

/// Version 2: how much of each basis filter to add to a fixed one, in eighths.
using FilterWeights = std::array<std::int8_t, 5>;
inline constexpr int kMaxFilterWeight = 63;

/// The values of `filter_set`, which says how freely a picture chooses its filters. Set 2 is the restricted set.
inline constexpr int kIndexForEachPass = 1;      ///< A two-pass position has a horizontal and a vertical index.
inline constexpr int kIndexForEachPosition = 2;  ///< Both passes of a position share one index.
inline constexpr int kFixedFilterSet = 3;        ///< No index is sent.

struct PositionFilterSyntax {
  bool reuse = false;      ///< The reuse flag: the position keeps its latest filters.
  std::uint8_t idx = 0;    ///< The index of the only pass, or under set 2 of both passes.
  std::uint8_t idx_v = 0;  ///< Under set 1, the vertical and the horizontal filter each have an index.
  std::uint8_t idx_h = 0;
};

/// In each array of two, the first entry is for the horizontal pass and the second for the vertical one.
struct FilterSyntax {
  int set = kFixedFilterSet;
  bool coeffs_flag = false;
  std::array<std::array<TapDeltas, kFilterKinds>, 2> deltas{};
  std::array<PositionFilterSyntax, kFilterPositions> positions{};
  std::array<bool, 2> reuse_weights{};     ///< Version 2.
  std::array<FilterWeights, 2> weights{};  ///< Version 2.
};

template <Coder C>
void filter_coefficients(C& c, const FilterSettings& settings, int direction, FilterKind kind, TapDeltas& deltas) {
  const auto scope = c.structure({"filter_coefficients", kFilterKinds * direction + kind.number()});
  const int length = settings.length(kind.two_passes);
  const int first = length == 10 ? 0 : 1;  // The index counts from offset -3, unless the filter starts before that.
  for (int tap = first; tap < std::ssize(deltas); ++tap) {
    if (is_sent(length, kind.half, tap))
      c.signed_golomb({"filter_coeff_delta", tap - first}, deltas[tap], {-kMaxTapDelta, kMaxTapDelta});
  }
  c.require(sixty_fours_in_centre(transmitted_filter(length, kind.half, deltas)) >= 0, "filter_coeff_delta",
            "the transmitted filter's taps are too large for byte arithmetic");
}

template <Coder C>
void filter_weights(C& c, const FilterSettings& settings, int direction, FilterSyntax& s) {
  const auto scope = c.structure({"filter_weights", direction});
  if (settings.reuse_enabled) c.flag("filter_reuse_flag", s.reuse_weights[direction]);
  for (int i = 0; i < std::ssize(s.weights[direction]) && !s.reuse_weights[direction]; ++i) {
    c.signed_golomb({"filter_weight", i}, s.weights[direction][i], {-kMaxFilterWeight, kMaxFilterWeight});
  }
}

template <Coder C>
void interpolation_filters(C& c, const FilterSettings& settings, PictureType type, FilterSyntax& s) {
  const auto scope = c.structure("interpolation_filters");
  const bool is_p = type == PictureType::P;
  c.fixed("filter_set", s.set, is_p ? 2 : 1, {is_p ? kIndexForEachPass : kIndexForEachPosition, kFixedFilterSet});
  if (s.set == kFixedFilterSet) return;
  c.flag("filter_coeffs_flag", s.coeffs_flag);
  if (s.coeffs_flag && settings.coeffs_rule == FilterCoeffsRule::Weights) {  // Version 2.
    for (int direction = 0; direction < 2; ++direction) filter_weights(c, settings, direction, s);
    return;
  }
  for (int direction = 0; direction < 2 && s.coeffs_flag; ++direction) {
    for (int kind = 0; kind < kFilterKinds; ++kind) {
      filter_coefficients(c, settings, direction, FilterKind::numbered(kind), s.deltas[direction][kind]);
    }
  }
  const Range choices{0, settings.choices() - 1};
  for (int p = 0; p < kFilterPositions; ++p) {
    PositionFilterSyntax& position = s.positions[p];
    if (settings.reuse_enabled) c.flag({"filter_reuse_flag", p}, position.reuse);
    if (position.reuse) continue;
    if (s.set == kIndexForEachPass && needs_two_passes(p)) {
      c.fixed({"filter_idx_v", p}, position.idx_v, settings.idx_bits, choices);
      c.fixed({"filter_idx_h", p}, position.idx_h, settings.idx_bits, choices);
    } else {
      c.fixed({"filter_idx", p}, position.idx, settings.idx_bits, choices);
    }
  }
}

}  // namespace tiny
