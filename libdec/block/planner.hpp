// The second stage of decoding: from the syntax of coding units to a plan. It derives QPs, intra modes and motion, and
// touches no sample (specification: Decoding a coding unit).
#pragma once

#include <span>

#include "libdec/block/observer.hpp"
#include "libdec/block/plan.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/loop/deblocking.hpp"
#include "syntax/slice_shape.hpp"

namespace tiny {

/// What derivation remembers within a slice.
struct SliceMemory {
  explicit SliceMemory(const SliceHeaders& headers) : header(headers.slice), shape(headers), qp(header.qp) {}

  SliceHeader header;
  SliceShape shape;
  int qp;  ///< That of the latest coding unit.
  ModeHistory history{};
  HmvpTable motions{};
};

class Planner {
 public:
  /// Motion is stored in `output`, and edges are marked in `deblocker`.
  void start(const PictureContext& picture, DecodedPicture& output, Deblocker& deblocker, Observer* observer = nullptr);

  /// Appends whole coding tree units to a plan, all but their coefficients. They go in raster order across the picture.
  void plan_ctus(SliceMemory& slice, const BlockLists& syntax, RowPlan& plan);

  /// Plans a prediction from the concealment reference in place of a coding tree unit that is lost.
  void plan_lost_ctu(int x, int y, RowPlan& plan);

 private:
  void start_ctu(SliceMemory& slice, int x, int y);
  void plan_intra_unit(SliceMemory& slice, const CodingUnit& unit, std::span<const TransformBlock> transforms,
                       RowPlan& plan);
  void plan_inter_unit(SliceMemory& slice, const CodingUnit& unit, std::span<const TransformBlock> transforms,
                       RowPlan& plan);
  void place(Rect area, const Cell& cell);
  void note_rows_needed(const InterBlock& block, RowPlan& plan) const;

  const PictureContext* picture_ = nullptr;
  DecodedPicture* output_ = nullptr;
  Deblocker* deblocker_ = nullptr;
  Observer* observer_ = nullptr;
  BlockMap map_;
  Region region_;  ///< Of the current coding tree unit.
};

}  // namespace tiny
