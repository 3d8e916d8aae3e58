// Parses a picture one CTU row at a time, with one `SliceReader` for each slice that the row crosses.
#pragma once

#include "libdec/block/planner.hpp"
#include "syntax/slice_reader.hpp"

namespace tiny {

/// A slice that waits for its picture to be decoded.
struct QueuedSlice : CodedSlice {
  std::vector<SliceRow> rows{};  ///< Empty unless `parse_ahead` has read them.
};

/// Reads a whole slice at once, and keeps its rows for the `RowParser`. Returns the faults; with `stop_at_fault`, only
/// the first. `observer` may be null.
std::vector<StreamError> parse_ahead(const PictureContext& picture, QueuedSlice& slice, SyntaxObserver* observer,
                                     bool stop_at_fault);

/// A slice that is being decoded, with its parsing and derivation state.
struct ActiveSlice {
  QueuedSlice& queued;
  SliceMemory memory;
  SliceReader<> reader;
};

/// The part of one slice in one row.
struct RowPiece : SliceRow {
  std::shared_ptr<ActiveSlice> slice;
  std::shared_ptr<SliceReader<>::Substream> unfinished;
};

/// One parsed CTU row. The CTUs that lie in none of its pieces are lost.
struct ParsedRow {
  [[nodiscard]] std::span<RowPiece> pieces() { return std::span(storage).first(count); }

  std::vector<RowPiece> storage;  ///< It never shrinks, so that the lists keep their memory.
  std::size_t count = 0;
};

class RowParser {
 public:
  void start(const PictureContext& picture, std::span<QueuedSlice> slices);

  /// These run the `SliceReader` functions of the same names on every slice of a row.
  void open_row(int row, ParsedRow& to);
  static void finish_row(int row, ParsedRow& to);

 private:
  const PictureContext* picture_ = nullptr;
  std::span<QueuedSlice> waiting_;
  std::vector<std::shared_ptr<ActiveSlice>> active_;
};

}  // namespace tiny
