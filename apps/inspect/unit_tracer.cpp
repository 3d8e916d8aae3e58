#include "apps/inspect/unit_tracer.hpp"

#include <cmath>
#include <vector>

#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

/// The decoder's engine, which can also note its steps.
struct WatchedEngine : AdaptiveEngine<ArithmeticDecoder> {
  using AdaptiveEngine::AdaptiveEngine;

  bool bin(bool value, Context context) {
    Bin step{0, 0, context, probabilities[static_cast<int>(context)].of_one(), range(), offset()};
    step.value = AdaptiveEngine::bin(value, context);
    if (steps != nullptr) steps->push_back(step);
    return step.value != 0;
  }

  std::uint32_t bits(std::uint32_t value, int count) {
    Bin step{.bypass_bits = count, .range = range(), .offset = offset()};
    step.value = AdaptiveEngine::bits(value, count);
    if (steps != nullptr && count > 0) steps->push_back(step);
    return step.value;
  }

  std::vector<Bin>* steps = nullptr;
};

Ticks position_of(const BitReader& engine) { return static_cast<Ticks>(engine.position()) * kTicksPerBit; }

/// Narrowing the range to a share p uses up -log2(p) bits.
Ticks position_of(const WatchedEngine& engine) {
  const double fraction = -std::log2(static_cast<double>(engine.range()) / kFullRange);
  return static_cast<Ticks>(engine.position()) * kTicksPerBit + static_cast<Ticks>(fraction * kTicksPerBit);
}

class UnitTracer {
 public:
  UnitTracer(const TakenUnit& taken, Depth depth, Sink& sink)
      : taken_(taken), unit_(taken.unit), depth_(depth), sink_(sink), position_(ticks(unit_.offset)) {}

  std::optional<StreamError> run() {
    std::vector<std::uint8_t> bytes;
    append_unit(bytes, unit_.type, unit_.payload);
    for (int i = 0; i < kUnitCrcBytes; ++i) bytes.rbegin()[i] = unit_.crc >> 8 * i & 0xFF;  // Even if it is wrong.
    const std::optional<PictureHeader> header = picture_header_of_unit();
    const std::optional<SequenceHeader> sequence = sequence_header_in(unit_);
    const bool in_picture = is_type(UnitType::Picture) || is_type(UnitType::Slice);
    sink_.begin_unit(
        {unit_, bytes, in_picture ? taken_.picture : -1, header ? &*header : nullptr, sequence ? &*sequence : nullptr});

    enter({"unit", {}});
    plain("sync_word", kSyncWord, position_ + kSyncWordBits * kTicksPerBit);
    const Words type_words = unit_word(unit_.type).empty() ? Words() : kUnitWords;
    emit({"unit_type", {0, kUnitTypes - 1}, type_words}, unit_.type, position_ + kUnitTypeBits * kTicksPerBit, false);
    plain("unit_length", std::ssize(unit_.payload), ticks(unit_.payload_offset));
    std::optional<StreamError> fault;
    try {
      payload();
      plain("unit_crc", unit_.crc, ticks(unit_.end()));
    } catch (const StreamError& error) {
      if (in_slice_data_) fault = error;
    }
    leave();
    sink_.end_unit();
    return fault;
  }

 private:
  struct Hooks : PlainHooks {
    explicit Hooks(UnitTracer& for_tracer) : tracer(for_tracer) {}

    void enter(Name name, Rect area) { tracer.enter({name, area}); }
    void leave() { tracer.leave(); }
    void after(const auto& engine, const Element& element, std::int64_t value) {
      if (engine.overrun()) return;  // The zeros beyond the end are no one's values.
      tracer.emit(element, value, ticks(origin) + position_of(engine), tracer.in_slice_data_);
    }

    UnitTracer& tracer;
  };

  static Ticks ticks(std::uint64_t bytes) { return static_cast<Ticks>(bytes) * kTicksPerByte; }
  [[nodiscard]] bool is_type(UnitType type) const { return unit_.type == static_cast<int>(type); }
  [[nodiscard]] Ticks payload_end() const { return ticks(unit_.end() - kUnitCrcBytes); }

  [[nodiscard]] std::optional<PictureHeader> picture_header_of_unit() const try {
    if (is_type(UnitType::Slice)) return taken_.open_picture;
    if (!is_type(UnitType::Picture) || !taken_.sequence) return std::nullopt;
    PictureHeader header;
    read_header(unit_, [&](auto& c) { picture_header(c, *taken_.sequence, header); });
    return header;
  } catch (const StreamError&) {
    return std::nullopt;
  }

  void payload() {
    if (is_type(UnitType::Sequence)) {
      SequenceHeader header;
      trace_header([&](auto& c) { sequence_header(c, header); });
    } else if (is_type(UnitType::Picture) && taken_.sequence) {
      PictureHeader header;
      trace_header([&](auto& c) { picture_header(c, *taken_.sequence, header); });
    } else if (is_type(UnitType::Slice) && taken_.sequence && taken_.open_picture) {
      const SliceStart start = read_slice_start(unit_, *taken_.sequence, *taken_.open_picture, Hooks(*this));
      slice_data({*taken_.sequence, *taken_.open_picture, start.header}, start.bounds);
    } else {
      plain("unit_payload", std::ssize(unit_.payload), payload_end());
    }
  }

  void trace_header(auto header) { read_header(unit_, header, Hooks(*this)); }

  void slice_data(const SliceHeaders& headers, std::span<const std::size_t> bounds) {
    if (depth_ == Depth::Headers)
      return plain("slice_data", static_cast<std::int64_t>(bounds.back() - bounds[0]), payload_end());
    in_slice_data_ = true;
    const SliceShape shape(headers);
    Probabilities handed_down =
        initial_probabilities(headers.sequence.format_version, headers.picture.type, headers.slice.qp);
    std::optional<SubstreamReader<Hooks, WatchedEngine>> reader;
    BlockLists blocks;
    shape.for_each_ctu([&](int column, int row) {
      if (shape.starts_substream(row) && column == shape.first_column(row)) {
        reader.emplace(headers, unit_.payload.subspan(bounds[0], bounds[1] - bounds[0]),
                       unit_.payload_offset + bounds[0], handed_down, Hooks(*this));
        if (depth_ == Depth::Bins) reader->coder.engine.steps = &bins_;
        bounds = bounds.subspan(1);
      }
      blocks.clear();
      reader->read_ctu(column, row, blocks);
      if (shape.hands_down(column, row)) handed_down = reader->coder.engine.probabilities;
      if (shape.ends_substream(row) && column == shape.last_column(row))
        emit({"slice_end", {}, {}}, 0, ticks(unit_.payload_offset + bounds[0]), true);
    });
  }

  void enter(const Structure& structure) {
    open_.push_back(structure);
    sink_.enter(structure);
  }

  void leave() {
    open_.pop_back();
    sink_.leave();
  }

  void plain(Name name, std::int64_t value, Ticks end) { emit({name, {value, value}, {}}, value, end, false); }

  void emit(const Element& element, std::int64_t value, Ticks end, bool arithmetic) {
    sink_.element({element, value, position_, end - position_, arithmetic, open_.back(), bins_});
    position_ = end;
    bins_.clear();
  }

  const TakenUnit& taken_;
  const Unit& unit_;
  Depth depth_;
  Sink& sink_;
  Ticks position_;
  bool in_slice_data_ = false;
  std::vector<Structure> open_;
  std::vector<Bin> bins_;
};

}  // namespace

std::optional<SequenceHeader> sequence_header_in(const Unit& unit) try {
  if (unit.type != static_cast<int>(UnitType::Sequence)) return std::nullopt;
  SequenceHeader header;
  read_header(unit, [&](auto& c) { sequence_header(c, header); });
  return header;
} catch (const StreamError&) {
  return std::nullopt;
}

std::optional<StreamError> trace_unit(const TakenUnit& taken, Depth depth, Sink& sink) {
  return UnitTracer(taken, depth, sink).run();
}

}  // namespace tiny
