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
