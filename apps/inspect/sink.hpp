// `Sink`, the listener of a walk through a stream. It receives NAL units, structures, elements and faults.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "apps/inspect/structure.hpp"
#include "bitstream/unit.hpp"
#include "syntax/slice_header.hpp"
#include "syntax/tracing.hpp"
#include "tinydec/decoder.hpp"
#include "transport/demultiplexer.hpp"

namespace tiny {

struct PictureFilters;
struct PictureRecord;

/// How far into units a walk goes. At `Headers`, a slice's data is the one element `slice_data`.
enum class Depth { Headers, Blocks, Bins };

/// Positions and costs are whole numbers of this small part of a bit, so that they add up exactly.
using Ticks = std::int64_t;
inline constexpr Ticks kTicksPerBit = 10000;
inline constexpr Ticks kTicksPerByte = 8 * kTicksPerBit;

struct TracedElement : Element {
  std::int64_t value = 0;  ///< For `unit_payload` and `slice_data`, the number of bytes.
  Ticks position = 0;      ///< From the start of the stream.
  Ticks cost = 0;
  bool arithmetic = false;      ///< If not, it is whole bits of the stream.
  Structure within;             ///< The innermost structure around it.
  std::span<const Bin> bins{};  ///< At `Depth::Bins`.
  int quantiser_state = -1;     ///< Of a level under dependent quantisation.
  std::size_t block = 0;        ///< With records: the `ordinal` of the block that its bits are charged to.

  [[nodiscard]] Subscript subscript() const { return subscript_of(name, within); }
};

struct TracedUnit {
  NalUnit unit;
  std::span<const std::uint8_t> bytes;  ///< From the sync word to the CRC.
  std::int64_t picture = -1;            ///< Its number; -1 for a unit that is no part of a picture.
  /// The header of that picture, unless it is lost or damaged.
  const PictureHeader* header = nullptr;
  const SequenceHeader* sequence = nullptr;  ///< If the unit is an intact one.
  const PictureFilters* filters = nullptr;   ///< Those that the unit selects, if it is a picture header.
  const SliceHeader* slice = nullptr;        ///< If the unit is a slice that the decoder accepts.
};

/// The calls come in stream order. Arguments are valid only during the call, except that a unit's bytes last until
/// `end_unit`. The elements of a unit cover it without a gap, unless it has a fault.
class Sink {
 public:
  virtual ~Sink() = default;

  /// The first sequence header of the stream, even if it lies outside the range of pictures.
  virtual void first_sequence(const SequenceHeader& /*header*/) {}
  /// A transport packet that carries the start or more of the next unit, or a table before it.
  virtual void packet(const ts::Packet& /*packet*/) {}
  [[nodiscard]] virtual bool wants_packets() const { return false; }
  virtual void begin_unit(const TracedUnit& /*unit*/) {}
  virtual void enter(const Structure& /*structure*/) {}
  virtual void element(const TracedElement& /*element*/) {}
  /// Called for every structure that was entered, even after a fault.
  virtual void leave() noexcept {}
  virtual void end_unit() {}
  /// Bytes that the decoder could not take for a unit. The fault that says why comes next.
  virtual void damage(std::uint64_t /*offset*/, std::span<const std::uint8_t> /*bytes*/) {}
  /// Comes between units: after the unit that holds the fault, if that could be read at all.
  virtual void fault(const tinydec::Error& /*error*/) {}
  /// If records were asked for: after the last slice of each picture.
  virtual void picture(const std::shared_ptr<const PictureRecord>& /*record*/) {}
  /// The walk is over, at a fault or not.
  virtual void finish() {}
};

}  // namespace tiny
