// One interpolation filter: its taps, and forms of them for the vector kernels (specification: Interpolation filters).
#pragma once

#include "syntax/filter_syntax.hpp"

namespace tiny {

constexpr bool is_legal(const Taps& taps) {
  int sum = 0;
  for (const int tap : taps) sum += tap;
  return sum == 256 && sixty_fours_in_centre(taps) >= 0;
}

constexpr Taps reversed(Taps taps) {
  std::reverse(taps.begin(), taps.end());
  return taps;
}

// clang-format off
/// Where a filter comes from. Decoding does not depend on it; the inspection tools show it.
enum class FilterFamily : std::uint8_t {
  Phases, Fixed, Trained1, Trained2, Trained3, Stored, Transmitted, Diagonal, Smoothing, Smooth, Sharp };
template <> inline constexpr auto kWords<FilterFamily> = words("phases", "fixed", "trained_1", "trained_2", "trained_3",
    "stored", "transmitted", "diagonal", "smoothing", "smooth", "sharp");
// clang-format on

/// One pass gives I = (sum of taps * samples) >> (depth - 6). The first four fields define the filter.
///
/// The others are for the vector kernels of 8 bits. The taps do not fit a signed byte, nor their sum 16 bits, so those
/// use one of two exact forms:
///   if `coarse` (every tap is a multiple of 4):  I = sum of bytes * samples
///   otherwise:                                   I = (sum of bytes * samples >> 2) + sum of middle * samples
struct Filter {
  Taps taps{};
  std::uint8_t length = 0;  ///< How many middle taps may be other than zero: 4, 6, 8 or 10. 0 means no pass.
  bool diagonal = false;    ///< See `Interpolation`.
  FilterFamily family = FilterFamily::Phases;

  /// The cheapest code that can run it.
  enum Form : std::uint8_t { kNone, kCoarse4, kAny6, kCoarse8, kAny8, kWords };
  Form form = kNone;
  bool coarse = false;
  std::array<std::int8_t, 8> bytes{};   ///< For the samples at offsets -3 to 4.
  std::array<std::int8_t, 2> middle{};  ///< For those at offsets 0 and 1.

  constexpr Filter() = default;
  constexpr Filter(const Taps& with_taps, int with_length, FilterFamily of_family = FilterFamily::Phases)
      : taps(with_taps), length(with_length), diagonal(of_family == FilterFamily::Diagonal), family(of_family) {
    coarse = std::all_of(taps.begin(), taps.end(), [](int tap) { return tap % 4 == 0; });
    form = length == 10 || diagonal ? kWords
           : length == 8            ? (coarse ? kCoarse8 : kAny8)
           : length == 4 && coarse  ? kCoarse4
                                    : kAny6;
    Taps rest = taps;
    for (int i = 0, count = sixty_fours_in_centre(taps); i < 2 && !coarse; ++i, count = 4 - count) {
      middle[i] = static_cast<std::int8_t>(16 * count);
      rest[kCentreTap + i] -= 64 * count;
    }
    for (int i = 0; i < 8; ++i) bytes[i] = static_cast<std::int8_t>(rest[i + 1] / (coarse ? 4 : 1));
  }
};
inline constexpr Filter kNoPass{};

/// A filter from `kLength` middle taps that sum to 64.
template <std::size_t kLength>
constexpr Filter from_64(const std::array<int, kLength>& taps64, int length = kLength,
                         FilterFamily family = FilterFamily::Phases) {
  Taps taps{};
  for (std::size_t i = 0; i < kLength; ++i) taps[5 - kLength / 2 + i] = static_cast<std::int16_t>(4 * taps64[i]);
  return {taps, length, family};
}

/// All phases of a table, from its phases up to one half. Phase n - p is phase p reversed.
template <std::size_t kLength, std::size_t kGiven>
constexpr auto all_phases(const std::array<int, kLength> (&given)[kGiven], FilterFamily family = FilterFamily::Phases) {
  std::array<Filter, 2 * (kGiven - 1)> phases;
  for (std::size_t p = 0; p < phases.size(); ++p) {
    phases[p] = p < kGiven ? from_64(given[p], kLength, family)
                           : Filter(reversed(phases[phases.size() - p].taps), kLength, family);
  }
  return phases;
}

}  // namespace tiny
