// The types of unit, and how each one's payload is read (specification: Units).
// The readers take hooks, so the decoder and the tracer go through the very same steps.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "bitstream/bits.hpp"
#include "bitstream/unit.hpp"
#include "syntax/slice_data.hpp"

namespace tiny {

/// A decoder skips the other types.
enum class UnitType : std::uint8_t { Sequence = 1, Picture = 2, Slice = 3 };

/// The most payload that all the slices of a picture may have together.
inline std::uint64_t slice_byte_budget(Size picture) {
  return std::uint64_t{8} * round_up(picture.w, kMaxCtuSize) * round_up(picture.h, kMaxCtuSize);
}

/// `picture` is the size of the latest picture, or else of the sequence.
inline UnitLimits unit_limits(Size picture) {
  UnitLimits limits;
  limits.fill(1 << 20);
  limits[static_cast<int>(UnitType::Sequence)] = limits[static_cast<int>(UnitType::Picture)] = 1 << 12;
  limits[static_cast<int>(UnitType::Slice)] = slice_byte_budget(picture);
  return limits;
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

/// Reads the data of one slice, a coding tree unit at a time. It needs the headers and nothing else.
template <typename Hooks = PlainHooks, typename Engine = AdaptiveEngine<ArithmeticDecoder>>
class SliceReader {
 public:
  /// `data` follows the slice header, at byte `offset` of the stream.
  SliceReader(const SliceHeaders& h, std::span<const std::uint8_t> data, std::uint64_t offset, Hooks hooks = Hooks())
      : coder(Engine(ArithmeticDecoder(data), initial_probabilities(h.picture.type, h.slice.qp)), std::move(hooks)),
        state_(h),
        x_(state_.area.x),
        y_(state_.area.y),
        end_(offset + data.size()) {
    coder.hooks.origin = offset;
  }

  [[nodiscard]] bool done() const { return y_ == state_.area.bottom(); }

  /// Appends the next coding tree unit to `blocks`.
  WienerChoice read_ctu(BlockLists& blocks) {
    WienerChoice wiener{};
    coding_tree_unit(coder, state_, x_, y_, wiener, blocks);
    if (coder.engine.overrun()) throw StreamError("the slice data ends before its last block", end_, "slice_end");
    x_ += state_.headers.sequence.ctu_size();
    if (x_ == state_.area.right()) {
      x_ = state_.area.x;
      y_ += state_.headers.sequence.ctu_size();
    }
    coder.require(!done() || coder.engine.ends_properly(), "slice_end",
                  "the slice data does not end with its last block");
    return wiener;
  }

  BasicCoder<Engine, Hooks> coder;

 private:
  SliceState state_;
  int x_;
  int y_;
  std::uint64_t end_;
};

}  // namespace tiny
