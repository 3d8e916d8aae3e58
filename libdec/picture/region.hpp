// How far the blocks of one coding tree unit may look for samples, modes and vectors (specification: Availability).
#pragma once

#include "syntax/slice_shape.hpp"

namespace tiny {

/// In luma samples. It covers the unit's own row and the row above, and ends at the picture's true size.
struct Region {
  int top = 0;  ///< Of the unit's own row.
  int left = 0;
  int left_above = 0;  ///< Where the row above starts; `kNowhere` if it is out of reach.
  int right = 0;
  int bottom = 0;

  static constexpr int kNowhere = kMaxPictureSide;
  [[nodiscard]] bool contains(int x, int y) const {
    return x >= (y < top ? left_above : left) && x < right && y < bottom;
  }
};

enum class Unavailable : std::uint8_t { OutsidePicture, NotDecoded, RowEdge, SliceEdge };
template <>
inline constexpr auto kWords<Unavailable> = words("outside", "not_decoded", "row_edge", "slice_edge");

/// For a luma sample that a block of this region has found unavailable: what put it out of reach.
inline Unavailable why_unavailable(const Region& region, const SequenceHeader& sequence, Size picture, Point sample) {
  if (!Rect{0, 0, picture.w, picture.h}.contains(sample.x, sample.y)) return Unavailable::OutsidePicture;
  if (region.contains(sample.x, sample.y) || sample.y >= region.top + sequence.ctu_size()) return Unavailable::NotDecoded;
  const bool row_edge = sample.y < region.top && sequence.prediction_edge == PredictionEdge::Row;
  return row_edge ? Unavailable::RowEdge : Unavailable::SliceEdge;
}

inline Region region_of(const SequenceHeader& sequence, Size picture, const SliceShape& slice, int column, int row) {
  const int size = sequence.ctu_size();
  if (sequence.prediction_edge == PredictionEdge::Picture) {
    return {row * size, 0, row > 0 ? 0 : Region::kNowhere, picture.w, picture.h};
  }
  const bool sees_above =
      sequence.prediction_edge == PredictionEdge::Slice && row > slice.first.y && column >= slice.first_column(row - 1);
  return {row * size, slice.first_column(row) * size,
          sees_above ? slice.first_column(row - 1) * size : Region::kNowhere,
          std::min(slice.box.right() * size, picture.w), picture.h};
}

}  // namespace tiny
