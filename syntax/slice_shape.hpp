// Which CTUs a slice has, and how WPP divides them into substreams (specification: Slice header; Substreams).
#pragma once

#include "syntax/slice_header.hpp"

namespace tiny {

/// A slice is a run of CTUs in raster order within `box`: a whole grid cell, or (version 2) any part of the picture.
struct SliceShape {
  explicit SliceShape(const SliceHeaders& h) : wavefront(h.sequence.wavefront) {
    const Size ctus = ctu_grid(h.sequence, h.picture.size);
    const Size grid = h.picture.slice_grid;
    const auto x = [&](int column) { return column * ctus.w / grid.w; };
    const auto y = [&](int row) { return row * ctus.h / grid.h; };
    const bool is_run = h.sequence.slice_layout == SliceLayout::Runs;
    const Point cell = is_run ? Point{} : Point{h.slice.index % grid.w, h.slice.index / grid.w};
    box = {x(cell.x), y(cell.y), x(cell.x + 1) - x(cell.x), y(cell.y + 1) - y(cell.y)};
    const auto unit_at = [&](int place) { return Point{box.x + place % box.w, box.y + place / box.w}; };
    first = unit_at(is_run ? h.slice.start : 0);
    last = unit_at((is_run ? h.slice.start + h.slice.length : box.w * box.h) - 1);
  }

  [[nodiscard]] int first_column(int row) const { return row == first.y ? first.x : box.x; }
  [[nodiscard]] int last_column(int row) const { return row == last.y ? last.x : box.right() - 1; }

  void for_each_ctu(auto visit) const {
    for (int row = first.y; row <= last.y; ++row) {
      for (int column = first_column(row); column <= last_column(row); ++column) visit(column, row);
    }
  }

  /// The slice is one substream, except that under WPP (version 2) each row is one.
  [[nodiscard]] int substreams() const { return wavefront ? last.y - first.y + 1 : 1; }
  [[nodiscard]] bool starts_substream(int row) const { return wavefront || row == first.y; }
  [[nodiscard]] bool ends_substream(int row) const { return wavefront || row == last.y; }

  Rect box;  ///< In CTUs, like all positions here.
  Point first;
  Point last;
  bool wavefront;
};

/// Wavefront parallel processing (WPP) hands the contexts from one substream to the next: a row starts from the
/// probabilities that the row above had after its second CTU, or after its only one.
class ContextHandover {
 public:
  explicit ContextHandover(const SliceHeaders& h)
      : shape_(h), saved_(initial_probabilities(h.sequence.format_version, h.picture.type, h.slice.qp)) {}

  [[nodiscard]] const Probabilities& for_next_substream() const { return saved_; }

  /// Call this after each CTU. Returns true if it has saved the contexts, so that the next row can start.
  bool after_ctu(int column, int row, const Probabilities& probabilities) {
    if (column != std::min(shape_.first_column(row) + 1, shape_.last_column(row))) return false;
    saved_ = probabilities;
    return true;
  }

 private:
  SliceShape shape_;
  Probabilities saved_;
};

}  // namespace tiny
