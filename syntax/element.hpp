// What a coder knows about one syntax element: its name, its legal values and their spelling.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace tiny {

struct Name {
  constexpr Name(const char* name, int array_index = -1, int plane_shift = 0)  // NOLINT(google-explicit-constructor)
      : text(name), index(array_index), shift(plane_shift) {}

  const char* text;
  int index;  ///< -1 unless the element is one of an array.
  int shift;  ///< For a transform block: 1 if its plane is subsampled against luma, and otherwise 0.
};

struct Range {
  std::int64_t min = 0;
  std::int64_t max = 0;
  bool nonzero = false;
  std::int64_t step = 1;  ///< The legal values are min, min + step, min + 2 * step, ...

  [[nodiscard, gnu::always_inline]] constexpr bool admits(std::int64_t v) const {
    return v >= min && v <= max && (v != 0 || !nonzero) && (v - min) % step == 0;
  }
  /// `v` if it is legal, or else a legal value close to it.
  [[nodiscard]] constexpr std::int64_t nearest(std::int64_t v) const {
    if (v == 0 && nonzero) v = max > 0 ? 1 : -1;
    return v < min ? min : v > max ? max : v - (v - min) % step;
  }
};

using Words = std::span<const std::string_view>;

/// The spelling of each value of an enumeration. Each enumeration in the syntax specialises it.
template <typename T>
inline constexpr std::array<std::string_view, 0> kWords{};

template <typename... Text>
constexpr auto words(Text... text) {
  return std::array<std::string_view, sizeof...(Text)>{text...};
}

template <typename Enum>
constexpr std::string_view word(Enum value) {
  return kWords<Enum>[static_cast<std::size_t>(value)];
}

struct Element {
  Name name;
  Range range;
  Words words;  ///< Empty for numbers and flags.

  /// A value as users write it: its word, or else its digits.
  [[nodiscard]] std::string spell(std::int64_t value) const;
  /// The legal values, such as "0..51" or "copy, mean, weighted, constant".
  [[nodiscard]] std::string legal_values() const;
};

}  // namespace tiny
