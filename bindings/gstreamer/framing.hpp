// As much of a unit as a parser needs: its type and size, and a picture's place (specification: Units; Picture header).
#pragma once

#include <zlib.h>

#include <cstdint>
#include <optional>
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

/// The `display_order` of a picture unit, if that is intact.
inline std::optional<std::uint64_t> display_order_in(std::span<const std::uint8_t> unit) {
  if (unit.size() < kLongestUnitStart) return std::nullopt;
  std::uint32_t crc = 0;
  for (const std::uint8_t byte : unit.last(4)) crc = crc << 8 | byte;
  if (crc != crc32(0, unit.data(), static_cast<uInt>(unit.size() - 4))) return std::nullopt;

  std::size_t at = 16;  // In bits.
  const auto bits = [&](int count) {
    std::uint64_t value = 0;
    for (; count > 0; --count, ++at) value = 2 * value + (at / 8 < unit.size() ? unit[at / 8] >> (7 - at % 8) & 1 : 1);
    return value;
  };
  while (bits(8) >= 128 && at / 8 < kLongestUnitStart) continue;  // unit_length
  if (bits(1) == 1) return 0;                                     // key_picture_flag
  bits(2);                                                        // picture_type
  int zeros = 0;
  while (zeros < 30 && bits(1) == 0) ++zeros;
  return (std::uint64_t{1} << zeros) + bits(zeros);
}

}  // namespace tiny::gst
