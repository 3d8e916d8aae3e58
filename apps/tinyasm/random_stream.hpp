// Random legal streams, which test a decoder on syntax that no encoder would produce.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace tiny {

/// Keeps the elements whose names match a pattern within `low..high`, or at their defaults if those are empty.
struct Limit {
  std::string pattern;  ///< A * stands for any text.
  std::string low;      ///< A number or a word.
  std::string high;
};

/// From NAME, NAME=VALUE or NAME=LOW..HIGH. Throws `std::invalid_argument` with what was expected.
Limit read_limit(const std::string& text);

/// Makes a few small pictures. A seed gives the same bytes on every machine. If two limits match, the later one counts.
std::vector<std::uint8_t> random_stream(std::uint64_t seed, int format_version = 1, std::span<const Limit> limits = {});

}  // namespace tiny
