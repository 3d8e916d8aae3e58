// The types of unit, and how each one's payload is read (specification: Units).
// The readers take hooks, so the decoder and the tracer go through the very same steps.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "bitstream/bits.hpp"
#include "bitstream/unit.hpp"
#include "syntax/slice_data.hpp"

namespace tiny {

/// A decoder skips the other types.
enum class UnitType : std::uint8_t { Sequence = 1, Picture = 2, Slice = 3 };

/// A unit of this skippable type that has this mark, and then 16 bytes, gives the MD5 of the picture that it lies in.
inline constexpr int kHashUnitType = 4;
inline constexpr std::array<std::uint8_t, 4> kHashMark{'M', 'D', '5', ':'};
using PictureHash = std::array<std::uint8_t, 16>;

inline std::optional<PictureHash> hash_in(const Unit& unit) {
  PictureHash hash;
  if (unit.type != kHashUnitType || unit.payload.size() != kHashMark.size() + hash.size()) return std::nullopt;
  std::ranges::copy(unit.payload.last(hash.size()), hash.begin());
  return std::ranges::equal(unit.payload.first(kHashMark.size()), kHashMark) ? std::optional(hash) : std::nullopt;
}

/// A unit of this skippable type that has this mark, and then a sequence header, repeats the one in force. A decoder
/// that has missed the start of the stream can begin there.
inline constexpr int kJoinUnitType = 5;
inline constexpr std::array<std::uint8_t, 4> kJoinMark{'S', 'E', 'Q', ':'};

inline std::optional<Unit> repeated_sequence_in(const Unit& unit) {
  const std::size_t mark = kJoinMark.size();
  if (unit.type != kJoinUnitType || unit.payload.size() <= mark ||
      !std::ranges::equal(unit.payload.first(mark), kJoinMark))
    return std::nullopt;
  return Unit{unit.type, unit.offset, unit.payload_offset + mark, unit.payload.subspan(mark)};
}

/// The most payload that all the slices of a picture may have together.
inline std::uint64_t slice_byte_budget(Size picture) {
  return std::uint64_t{8} * round_up(picture.w, 64) * round_up(picture.h, 64);
}

/// `picture` is the size of the latest picture, or else of the sequence.
inline UnitLimits unit_limits(Size picture) {
  UnitLimits limits;
  limits.fill(1 << 20);
  limits[static_cast<int>(UnitType::Sequence)] = limits[static_cast<int>(UnitType::Picture)] = 1 << 12;
  limits[static_cast<int>(UnitType::Slice)] = slice_byte_budget(picture);
  return limits;
}

/// `UnitSplitter::stop_waiting`, unless the awaited unit is of a skipped type and carries a whole stream of its own.
inline bool stop_waiting(UnitSplitter& splitter, const UnitLimits& limits) {
  const Unit awaited = splitter.framing_at(splitter.offset(), limits).unit;
  const bool wraps_stream =
      !splitter.searching() && awaited.payload_offset != 0 && (awaited.type == 0 || awaited.type > kJoinUnitType) &&
      splitter.framing_at(awaited.payload_offset, limits).unit.type == static_cast<int>(UnitType::Sequence);
  return !wraps_stream && splitter.stop_waiting(limits);
}

/// Runs `header(coder)` on the start of a payload, and returns the bytes that it took. Only a slice may have more.
template <typename Hooks = PlainHooks>
std::size_t read_header(const Unit& unit, auto header, Hooks hooks = Hooks()) {
  hooks.origin = unit.payload_offset;
  BasicCoder<BitReader, Hooks> c(BitReader(unit.payload), std::move(hooks));
  const auto check_overrun = [&] {
    if (!c.engine.overrun()) return;
    throw StreamError("the unit ends inside its header", unit.end() - kUnitCrcBytes, "unit_length");
  };
  try {
    header(c);
  } catch (const StreamError&) {
    check_overrun();  // The zeros beyond the end are no one's values.
    throw;
  }
  check_overrun();
  const std::size_t size = c.engine.position() / 8;
  c.require(size == unit.payload.size() || unit.type == static_cast<int>(UnitType::Slice), "unit_length",
            "the unit is longer than its header");
  return size;
}

/// All of a slice's payload that is plain bits.
struct SliceStart {
  SliceHeader header;
  std::vector<std::size_t> bounds;  ///< Where each substream starts within the payload, and where the last one ends.
};

template <typename Hooks = PlainHooks>
SliceStart read_slice_start(const Unit& unit, const SequenceHeader& sequence, const PictureHeader& picture,
                            Hooks hooks = Hooks()) {
  SliceStart start;
  std::vector<std::uint32_t> lengths;
  const auto headers = [&](auto& c) {
    slice_header(c, sequence, picture, start.header);
    lengths.resize(SliceShape({sequence, picture, start.header}).substreams() - 1);
    if (!lengths.empty()) row_offsets(c, lengths);
  };
  start.bounds = {read_header(unit, headers, std::move(hooks))};
  for (const std::uint32_t length : lengths) {
    start.bounds.push_back(start.bounds.back() + length);
    if (start.bounds.back() < unit.payload.size()) continue;
    throw StreamError("the rows are longer than their slice", unit.payload_offset, "row_length");
  }
  start.bounds.push_back(unit.payload.size());
  return start;
}

/// Reads one substream, a coding tree unit at a time. It needs the headers, its first probabilities, and nothing else.
template <typename Hooks = PlainHooks, typename Engine = AdaptiveEngine<ArithmeticDecoder>>
class SubstreamReader {
 public:
  /// `data` starts at byte `offset` of the stream.
  SubstreamReader(const SliceHeaders& h, std::span<const std::uint8_t> data, std::uint64_t offset,
                  const Probabilities& initial, Hooks hooks = Hooks())
      : coder(Engine(ArithmeticDecoder(data), initial), std::move(hooks)), state_(h), end_(offset + data.size()) {
    coder.hooks.origin = offset;
  }

  /// Appends the next coding tree unit to `blocks`.
  WienerChoice read_ctu(int column, int row, BlockLists& blocks) {
    WienerChoice wiener{};
    coding_tree_unit(coder, state_, column, row, wiener, blocks);
    if (coder.engine.overrun()) throw StreamError("the slice data ends before its last block", end_, "slice_end");
    const bool last = state_.shape.ends_substream(row) && column == state_.shape.last_column(row);
    coder.require(!last || coder.engine.ends_properly(), "slice_end",
                  "the slice data does not end with its last block");
    return wiener;
  }

  BasicCoder<Engine, Hooks> coder;

 private:
  SliceState state_;
  std::uint64_t end_;
};

}  // namespace tiny
