// Which neighbours are available to a block, and their modes and motion (specification: Availability).
#pragma once

#include "libdec/dsp/intra_geometry.hpp"
#include "libdec/picture/picture_context.hpp"
#include "syntax/slice_shape.hpp"

namespace tiny {

/// The mode, motion and QP of one 4x4 of luma samples.
struct alignas(8) Cell : BlockMotion {
  std::uint8_t intra_mode = kDc;
  std::uint8_t qp = 0;
  CuTraits traits;
};

/// The cells of the latest CTU rows. Only a block's right column and bottom row are stored: no others are ever read.
class BlockMap {
 public:
  /// Keeps the latest `rows` luma rows, or a few more.
  void reset(int width, int rows) {
    stride_ = round_up(width, kMaxAreaSize) / 4;
    row_mask_ = static_cast<int>(std::bit_ceil(static_cast<unsigned>(rows / 4))) - 1;
    cells_.resize(static_cast<std::size_t>(stride_) * (row_mask_ + 1));
  }

  [[nodiscard]] const Cell& at(int x, int y) const { return cells_[index(x, y)]; }
  /// The distance from a cell to the one below it, within a CTU row.
  [[nodiscard]] int stride() const { return stride_; }

  void store(Rect block, const Cell& cell) {
    Cell* row = &cells_[index(block.x, block.y)];
    for (int y = 4; y < block.h; y += 4, row += stride_) row[block.w / 4 - 1] = cell;
    for (int x = 0; x < block.w / 4; ++x) row[x] = cell;
  }

 private:
  [[nodiscard]] int index(int x, int y) const { return (y >> 2 & row_mask_) * stride_ + (x >> 2); }

  std::vector<Cell> cells_;
  int stride_ = 0;
  int row_mask_ = 0;
};

/// Whether the block that holds luma sample (x, y) is decoded before the one at (own_x, own_y). CTUs come in raster
/// order, and the blocks within a CTU in z-order.
constexpr bool comes_before(int x, int y, int own_x, int own_y, int log2_ctu_size) {
  const unsigned apart_x = x ^ own_x;
  const unsigned apart_y = y ^ own_y;
  // In z-order the highest bit that differs decides, and at the same bit y counts for more than x.
  const bool x_decides = apart_y < std::min({1U << log2_ctu_size, apart_x, apart_x ^ apart_y});
  return (x_decides ? x - own_x : y - own_y) < 0;
}

/// The luma samples that a CTU may predict from, in its own CTU row and the one above, within the picture's true size.
struct Region {
  int top = 0;  ///< The top of the CTU's own row.
  int left = 0;
  int left_above = 0;  ///< Where the row above starts; `kNowhere` if that row is unavailable.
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

/// For the inspection tools: the reason why a luma sample is unavailable to a block of this region.
inline Unavailable why_unavailable(const Region& region, const SequenceHeader& sequence, Size picture, Point sample) {
  if (!Rect{0, 0, picture.w, picture.h}.contains(sample.x, sample.y)) return Unavailable::OutsidePicture;
  const bool in_later_row = sample.y >= region.top + sequence.ctu_size();
  if (region.contains(sample.x, sample.y) || in_later_row) return Unavailable::NotDecoded;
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

struct HmvpTable;

/// A prediction block (`block`), its CU (`unit`), and all that is needed to look at its neighbours.
struct BlockSite {
  const PictureContext& picture;
  const BlockMap& map;
  const Region& region;
  Square unit;
  Rect block;
  const HmvpTable* history = nullptr;  ///< Version 2: needed only for HMVP.

  /// The cell at a luma sample next to the block, if it is in the slice and already decoded.
  [[nodiscard]] const Cell* neighbour(int x, int y) const {
    if (!region.contains(x, y)) return nullptr;
    const bool earlier = unit.rect().contains(x, y)
                             ? y < block.bottom()
                             : comes_before(x, y, unit.x, unit.y, picture.sequence.log2_ctu_size);
    return earlier ? &map.at(x, y) : nullptr;
  }
};

}  // namespace tiny
