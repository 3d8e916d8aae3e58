// As much of a unit as a parser needs: its type and its size (specification: Units).
#pragma once

#include <cstdint>
#include <span>

namespace tiny::gst {

enum UnitType { kNoUnit = -1, kSequence = 1, kPicture = 2, kJoin = 5 };

/// Two bytes of sync word and type, and up to five of length.
inline constexpr std::size_t kLongestUnitStart = 7;
/// Beyond the longest legal unit at the decoder's default limit.
inline constexpr std::uint64_t kLongestUnit = 1 << 29;

struct Framing {
  int type = kNoUnit;
  std::uint64_t size = 0;  ///< With the CRC.
};

/// A whole unit is never shorter than `kLongestUnitStart`.
inline Framing framing_of(std::span<const std::uint8_t> bytes) {
  if (bytes.size() < kLongestUnitStart || bytes[0] != 0xD4 || bytes[1] >> 4 != 0xB) return {};
  std::uint64_t length = 0;
  for (std::size_t i = 2; i < kLongestUnitStart; ++i) {
    length |= std::uint64_t{bytes[i] & 127U} << 7 * (i - 2);
    if (bytes[i] < 128) return length <= kLongestUnit ? Framing{bytes[1] & 15, i + 1 + length + 4} : Framing{};
  }
  return {};
}

}  // namespace tiny::gst
