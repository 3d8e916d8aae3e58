// Bi-directional optical flow (specification: Optical flow). A block midway between its two references is the mean of
// two predictions. Where these differ, a little motion may be left over. The decoder can find it from the predictions
// alone, for each 4x4, and correct the luma by it. No bit is sent. There are three steps:
//
//   1. `bdof_failures`: the block must meet all conditions.
//   2. `test_sub_blocks`: each 16x16 whose predictions agree already keeps the plain mean, to save time. So
//      does one that differs beyond hope. Under `rest_of_block`, all do once two have agreed; under `none`, none does.
//   3. The others get the flow: dsp/scalar_flow.cpp has its sums, and dsp/flow_solvers.hpp the motion from them.
//
// The flow knows only the plain mean, so it ignores any unequal weights.
// In format version 2, dmvr.hpp may move a sub-block between steps 2 and 3.
#pragma once

#include <bitset>

#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// The conditions, each named for its failure, in the order in which they are tested.
enum class BdofVerdict : std::uint8_t {
  Disabled,
  NotBi,     ///< It has one reference.
  SameSide,  ///< Both lie in the past, or both in the future.
  UnequalDistance,
  Affine,  ///< Under these two, each 8x8 has its own motion already.
  Sbtmvp,
  Ciip,      ///< It is blended with an intra prediction.
  Smvd,      ///< Its vector difference is mirrored, which the encoder has chosen for the plain mean.
  Bcw,       ///< It gives its two predictions unequal shares.
  Weighted,  ///< The picture header gives a reference a weight or an offset.
  Scaled,
  TooSmall,
  TooLarge,
  Applied,
};

template <>
inline constexpr auto kWords<BdofVerdict> = words("disabled", "not_bi", "same_side", "unequal_distance", "affine",
                                                  "sbtmvp", "ciip", "smvd", "bcw", "weighted", "scaled", "too_small",
                                                  "too_large", "applied");

/// A bit for each condition that fails, at its place in `BdofVerdict`.
using BdofFailures = std::bitset<static_cast<int>(BdofVerdict::Applied)>;

/// `refs` are the block's references; a list that it does not use has the initial values.
BdofFailures bdof_failures(const BdofSettings& settings, Size size, const MotionSyntax& modes, const Motion& motion,
                           const std::array<ReferenceSyntax, 2>& refs);
BdofFailures bdof_failures(const PictureContext& picture, Size size, const MotionSyntax& modes, const Motion& motion);

/// The first condition that fails, or `Applied`.
BdofVerdict bdof_verdict(BdofFailures failures);

/// What became of one sub-block.
struct FlowSubBlock {
  Rect area;            ///< Within the block.
  int difference = -1;  ///< Between the two predictions, summed over `samples`; -1 if it was not measured.
  bool plain = false;
  MotionVector refinement{};  ///< Version 2: what DMVR has added to the vector of list 0.

  [[nodiscard]] bool has_moved() const { return refinement != MotionVector{}; }
  /// Every second row is measured.
  [[nodiscard]] int samples() const { return area.w * area.h / 2; }
};

/// Applies the exit rule to the sub-blocks of a block, in raster order. `fine` are its two predictions.
void test_sub_blocks(const Kernels& kernels, const BdofSettings& settings, const std::array<FinePrediction, 2>& fine,
                     Size size, std::vector<FlowSubBlock>& to);

}  // namespace tiny
