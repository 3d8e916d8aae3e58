// The planner turns the parsed syntax of coding units (CUs) into a plan. It derives QPs, intra modes and motion, and
// touches no sample (specification: Decoding a coding unit).
#pragma once

#include "libdec/block/observer.hpp"
#include "libdec/block/plan.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/loop/deblocking.hpp"
#include "syntax/slice_shape.hpp"

namespace tiny {

/// The state that derivation carries from one CU of a slice to the next.
struct SliceMemory {
  explicit SliceMemory(const SliceHeaders& headers) : header(headers.slice), shape(headers), qp(header.qp) {}

  SliceHeader header;
  SliceShape shape;
  int qp;  ///< The QP of the latest CU.
  ModeHistory history{};
  HmvpTable motions{};  ///< Version 2.
};

class Planner {
 public:
  /// Motion is stored in `output`, and edges are marked in `deblocker`.
  void start(const PictureContext& picture, DecodedPicture& output, Deblocker& deblocker, Observer* observer = nullptr);

  /// Appends whole CTUs to a plan, except for their coefficients. CTUs must come in the picture's raster order.
  void plan_ctus(SliceMemory& slice, const BlockLists& syntax, RowPlan& plan);

  /// Conceals a lost CTU: plans a prediction from the concealment reference in its place.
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
  Region region_;  ///< What is available to the current CTU.
};

}  // namespace tiny
