// Parses the slice data of a picture, a row of coding tree units at a time (specification: Slice data; Substreams).
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "libdec/block/planner.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {

struct SliceData {
  SliceStart start;
  std::vector<std::uint8_t> payload;
  std::uint64_t offset = 0;  ///< Of the payload, in the stream.
};

/// A slice, from its first row to its last.
struct ActiveSlice {
  ActiveSlice(const PictureContext& picture, const SliceData& with_data);

  const SliceData& data;
  SliceHeaders headers;
  SliceMemory memory;
  /// What the next row goes on from: the reader of the row above, or under `wavefront_flag` what that handed down.
  std::shared_ptr<SubstreamReader<>> reader;
  std::unique_ptr<Probabilities> handed_down;
  bool broken = false;
};

/// The part of one slice in one row. At a fault it ends early.
struct RowPiece {
  std::shared_ptr<ActiveSlice> slice;
  std::shared_ptr<SubstreamReader<>> reader;  ///< Null after a fault.
  int first = 0;                              ///< These two are columns. Those before `end` have been parsed.
  int end = 0;
  BlockLists syntax;
  std::optional<StreamError> error;
};

/// The columns that lie in no piece are lost.
struct ParsedRow {
  [[nodiscard]] std::span<RowPiece> pieces() { return std::span(storage).first(count); }

  std::vector<RowPiece> storage;  ///< It never shrinks, so that the lists keep their memory.
  std::size_t count = 0;
  std::vector<WienerChoice> wiener;
};

class RowParser {
 public:
  void start(const PictureContext& picture, std::span<const SliceData> slices);

  /// Rows are opened in order. This parses as much as the next row depends on: two units under `wavefront_flag`, and
  /// else all.
  void open_row(int row, ParsedRow& to);
  /// Parses the rest. Several rows can do so at once.
  static void finish_row(int row, ParsedRow& to);

 private:
  static void open_piece(int row, RowPiece& piece, ParsedRow& to);

  const PictureContext* picture_ = nullptr;
  std::span<const SliceData> waiting_;
  std::vector<std::shared_ptr<ActiveSlice>> active_;
};

}  // namespace tiny
