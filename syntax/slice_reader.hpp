// Parses a slice, one CTU row at a time (specification: Slice data; Substreams). It owns the substreams, the hand-over
// of contexts between them, and the recovery from errors. The decoder has no other way to parse slice data: when it is
// observed, it runs this reader with the hooks of tracing.hpp. In version 1 a slice is a single substream.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bitstream/arithmetic_fast.hpp"
#include "syntax/slice_data.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {

/// A slice whose header has been read.
struct CodedSlice {
  SliceHeader header;
  std::vector<std::size_t> bounds;  ///< Where each substream starts within the payload, and where the last one ends.
  std::vector<std::uint8_t> payload;
  std::uint64_t offset = 0;  ///< Where the payload starts in the stream.
};

template <typename Hooks = PlainHooks>
CodedSlice read_slice_header(const NalUnit& unit, const SequenceHeader& sequence, const PictureHeader& picture,
                             Hooks hooks = Hooks()) {
  CodedSlice slice{{}, {}, {unit.payload.begin(), unit.payload.end()}, unit.payload_offset};
  std::vector<std::uint32_t> lengths;
  const auto headers = [&](auto& c) {
    slice_header(c, sequence, picture, slice.header);
    lengths.resize(SliceShape({sequence, picture, slice.header}).substreams() - 1);
    if (!lengths.empty()) row_offsets(c, lengths);  // Version 2: WPP.
  };
  slice.bounds = {read_header(unit, headers, std::move(hooks))};
  for (const std::uint32_t length : lengths) {
    slice.bounds.push_back(slice.bounds.back() + length);
    if (slice.bounds.back() < unit.payload.size()) continue;
    throw StreamError("the rows are longer than their slice", unit.payload_offset, "row_length");
  }
  slice.bounds.push_back(unit.payload.size());
  return slice;
}

/// The parsed CTUs of one slice in one row. After an error, they end with the last CTU that was complete.
struct SliceRow {
  int first = 0;                     ///< The column at which it starts.
  std::vector<WienerChoice> wiener;  ///< One entry for each CTU that has been read.
  BlockLists blocks;
  std::optional<StreamError> error;

  [[nodiscard]] int end() const { return first + static_cast<int>(wiener.size()); }
};

template <typename Hooks = PlainHooks, typename Engine = AdaptiveEngine<FastArithmeticDecoder>>
class SliceReader {
 public:
  struct Substream {
    BasicCoder<Engine, Hooks> coder;
    SliceState state;
    std::span<const std::uint8_t> data;
  };

  SliceReader(const SequenceHeader& sequence, const PictureHeader& picture, const CodedSlice& slice,
              Hooks hooks = Hooks())
      : headers_{sequence, picture, slice.header}, slice_(slice), hooks_(hooks) {}

  /// Whether an error has made the later rows unreadable, since they continue this substream or inherit its contexts.
  [[nodiscard]] bool broken() const { return broken_; }

  /// Reads a row; rows must be opened in order. Version 2: under WPP this stops after the two CTUs that the next row
  /// depends on, and returns the substream, from which `finish_row` must read the rest.
  std::shared_ptr<Substream> open_row(int row, SliceRow& to) {
    if (shape_.starts_substream(row)) start_substream(row - shape_.first.y);
    to.first = shape_.first_column(row);
    to.wiener.clear();
    to.blocks.clear();
    to.error.reset();
    while (to.end() <= shape_.last_column(row) && !broken_) {
      broken_ = !read_ctu(*substream_, row, to);
      if (broken_ || !shape_.wavefront) continue;
      if (handover_.after_ctu(to.end() - 1, row, substream_->coder.engine.probabilities)) return substream_;
    }
    return nullptr;
  }

  /// Version 2: several rows can be finished at once, on different threads. An error loses only the rest of this row.
  static void finish_row(Substream& substream, int row, SliceRow& to) {
    while (to.end() <= substream.state.shape.last_column(row) && read_ctu(substream, row, to)) continue;
  }

 private:
  void start_substream(int index) {
    const std::size_t start = slice_.bounds[index];
    const auto data = std::span(slice_.payload).subspan(start, slice_.bounds[index + 1] - start);
    hooks_.origin = slice_.offset + start;
    hooks_.begin_substream();
    substream_.reset(new Substream{BasicCoder<Engine, Hooks>(Engine(data, handover_.for_next_substream()), hooks_),
                                   SliceState(headers_), data});
  }

  /// Appends the next CTU to the row. After an error it removes all of that CTU, and returns false.
  static bool read_ctu(Substream& substream, int row, SliceRow& to) {
    auto& [c, state, data] = substream;
    const std::uint64_t end = c.hooks.origin + data.size();
    const bool last = state.shape.ends_substream(row) && to.end() == state.shape.last_column(row);
    const std::array sizes{to.blocks.units.size(), to.blocks.transforms.size(), to.blocks.coefficients.size()};
    try {
      WienerChoice wiener{};
      coding_tree_unit(c, state, to.end(), row, wiener, to.blocks);
      if (c.engine.overrun()) throw StreamError("the slice data ends before its last block", end, "slice_end");
      c.require(!last || ends_properly(c.engine, data), "slice_end", "the slice data does not end with its last block");
      if (last) c.hooks.end_substream(end);
      to.wiener.push_back(wiener);
      return true;
    } catch (const StreamError& error) {
      to.blocks.units.resize(sizes[0]);
      to.blocks.transforms.resize(sizes[1]);
      to.blocks.coefficients.resize(sizes[2]);
      to.error = error;
      c.hooks.discard_ctu();
      return false;
    }
  }

  SliceHeaders headers_;
  const CodedSlice& slice_;
  Hooks hooks_;
  SliceShape shape_{headers_};
  ContextHandover handover_{headers_};
  std::shared_ptr<Substream> substream_;
  bool broken_ = false;
};

}  // namespace tiny
