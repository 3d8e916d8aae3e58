// Random legal streams, for testing decoders where no encoder would go.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace tiny {

/// Keeps the dice within `low..high` for the elements whose names fit a pattern. Without these they take their
/// defaults.
struct Limit {
  std::string pattern;  ///< A * stands for any text.
  std::string low;      ///< A number or a word.
  std::string high;
};

/// From NAME, NAME=VALUE or NAME=LOW..HIGH. Throws `std::invalid_argument` with what was expected.
Limit read_limit(const std::string& text);

/// A few small pictures. The same seed gives the same bytes on every machine. Of two limits, the later counts.
std::vector<std::uint8_t> random_stream(std::uint64_t seed, int format_version = 1, std::span<const Limit> limits = {});

}  // namespace tiny
