// One interpolation filter, with its taps also split for byte arithmetic (specification: Interpolation filters).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "syntax/filter_syntax.hpp"

namespace tiny {

/// A pass gives I = (sum of taps * samples) >> 2. The scalar kernels need only `taps` and `length`.
///
/// The taps do not fit a signed byte, nor their sum 16 bits. So the vector kernels use one of two exact forms:
///   if `coarse` (every tap is a multiple of 4):  I = sum of bytes * samples
///   otherwise:                                   I = (sum of bytes * samples >> 2) + sum of middle * samples
struct Filter {
  Taps taps{};
  std::uint8_t length = 0;  ///< How many middle taps may be other than zero: 4, 6 or 8. 0 means no pass.
  bool coarse = false;
  std::array<std::int8_t, 8> bytes{};
  std::array<std::int8_t, 2> middle{};  ///< For the samples at offsets 0 and 1.

  constexpr Filter() = default;
  constexpr Filter(const Taps& with_taps, int with_length) : taps(with_taps), length(with_length) {
    coarse = std::ranges::all_of(taps, [](int tap) { return tap % 4 == 0; });
    const int in_tap3 = coarse ? 0 : sixty_fours_in_tap3(taps);
    const int in_tap4 = coarse ? 0 : 4 - in_tap3;
    middle = {static_cast<std::int8_t>(16 * in_tap3), static_cast<std::int8_t>(16 * in_tap4)};
    for (int i = 0; i < 8; ++i) {
      bytes[i] = static_cast<std::int8_t>(coarse ? taps[i] / 4
                                                 : taps[i] - 64 * (i == 3   ? in_tap3
                                                                   : i == 4 ? in_tap4
                                                                            : 0));
    }
  }
};

inline constexpr Filter kNoPass{};

constexpr Taps reversed(Taps taps) {
  std::ranges::reverse(taps);
  return taps;
}

constexpr bool is_legal(const Taps& taps) {
  int sum = 0;
  for (const int tap : taps) sum += tap;
  return sum == 256 && sixty_fours_in_tap3(taps) >= 0;
}

/// A filter from `kLength` middle taps that sum to 64.
template <std::size_t kLength>
constexpr Filter from_64(const std::array<int, kLength>& taps64, int length = kLength) {
  Taps taps{};
  for (std::size_t i = 0; i < kLength; ++i) taps[4 - kLength / 2 + i] = static_cast<std::int16_t>(4 * taps64[i]);
  return {taps, length};
}

/// All phases of a table, from its phases up to one half. Phase n - p is phase p reversed.
template <std::size_t kLength, std::size_t kGiven>
constexpr auto all_phases(const std::array<int, kLength> (&given)[kGiven]) {
  std::array<Filter, 2 * (kGiven - 1)> phases;
  for (std::size_t p = 0; p < phases.size(); ++p) {
    phases[p] = p < kGiven ? from_64(given[p]) : Filter(reversed(phases[phases.size() - p].taps), kLength);
  }
  return phases;
}

}  // namespace tiny
