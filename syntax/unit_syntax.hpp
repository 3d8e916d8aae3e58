// The types of NAL unit, and how the header in a unit's payload is read (specification: Units).
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "bitstream/bits.hpp"
#include "bitstream/unit.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

/// A decoder skips the other types.
enum class NalUnitType : std::uint8_t { Sequence = 1, Picture = 2, Slice = 3 };

/// A hash unit has this type, and a payload of this mark and 16 bytes: the MD5 of the picture that it lies in.
inline constexpr int kHashUnitType = 4;
inline constexpr std::array<std::uint8_t, 4> kHashMark{'M', 'D', '5', ':'};
using PictureHash = std::array<std::uint8_t, 16>;

inline std::optional<PictureHash> hash_in(const NalUnit& unit) {
  PictureHash hash;
  if (unit.type != kHashUnitType || unit.payload.size() != kHashMark.size() + hash.size()) return std::nullopt;
  std::ranges::copy(unit.payload.last(hash.size()), hash.begin());
  return std::ranges::equal(unit.payload.first(kHashMark.size()), kHashMark) ? std::optional(hash) : std::nullopt;
}

/// A join unit has this type, and a payload of this mark and a copy of the current sequence header. A decoder that has
/// missed the start of the stream can begin there.
inline constexpr int kJoinUnitType = 5;
inline constexpr std::array<std::uint8_t, 4> kJoinMark{'S', 'E', 'Q', ':'};

inline std::optional<NalUnit> repeated_sequence_in(const NalUnit& unit) {
  const std::size_t mark = kJoinMark.size();
  if (unit.type != kJoinUnitType || unit.payload.size() <= mark ||
      !std::ranges::equal(unit.payload.first(mark), kJoinMark))
    return std::nullopt;
  return NalUnit{unit.type, unit.offset, unit.payload_offset + mark, unit.payload.subspan(mark)};
}

/// The most payload that all the slices of a picture may have together.
inline std::uint64_t slice_byte_budget(Size picture) {
  return std::uint64_t{8} * round_up(picture.w, 64) * round_up(picture.h, 64);
}

/// `picture` is the size of the latest picture, or else of the sequence.
inline UnitLimits unit_limits(Size picture) {
  UnitLimits limits;
  limits.fill(1 << 20);
  limits[static_cast<int>(NalUnitType::Sequence)] = limits[static_cast<int>(NalUnitType::Picture)] = 1 << 12;
  limits[static_cast<int>(NalUnitType::Slice)] = slice_byte_budget(picture);
  return limits;
}

/// Calls the splitter's `stop_waiting`, unless the awaited NAL unit is of a skipped type and wraps a stream of its own.
inline bool stop_waiting(NalUnitSplitter& splitter, const UnitLimits& limits) {
  const NalUnit awaited = splitter.framing_at(splitter.offset(), limits).unit;
  const bool wraps_stream =
      !splitter.searching() && awaited.payload_offset != 0 && (awaited.type == 0 || awaited.type > kJoinUnitType) &&
      splitter.framing_at(awaited.payload_offset, limits).unit.type == static_cast<int>(NalUnitType::Sequence);
  return !wraps_stream && splitter.stop_waiting(limits);
}

/// Runs `header(coder)` on the start of a payload, and returns how many bytes it read. Only a slice may have more.
template <typename Hooks = PlainHooks>
std::size_t read_header(const NalUnit& unit, auto header, Hooks hooks = Hooks()) {
  hooks.origin = unit.payload_offset;
  BasicCoder<BitReader, Hooks> c(BitReader(unit.payload), std::move(hooks));
  const auto check_overrun = [&] {
    if (!c.engine.overrun()) return;
    throw StreamError("the unit ends inside its header", unit.end() - kUnitCrcBytes, "unit_length");
  };
  try {
    header(c);
  } catch (const StreamError&) {
    check_overrun();  // The error may come from the zeros beyond the end, so report an overrun first.
    throw;
  }
  check_overrun();
  const std::size_t size = c.engine.position() / 8;
  c.require(size == unit.payload.size() || unit.type == static_cast<int>(NalUnitType::Slice), "unit_length",
            "the unit is longer than its header");
  return size;
}

}  // namespace tiny
