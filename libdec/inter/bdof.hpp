// Bi-directional optical flow, or BDOF (specification: Optical flow). A block midway between its two references is the
// mean of two predictions. Where these differ, a little motion may be left over. The decoder can find it from the
// predictions alone, for each 4x4, and correct the luma by it. No bit is sent. There are three steps:
//
//   1. `bdof_failures`: the block must meet all conditions.
//   2. `test_sub_blocks`: a 16x16 whose two predictions already agree, or differ too much to be corrected, keeps the
//      plain mean. Under `rest_of_block`, all later ones do once two have agreed; under `none`, no sub-block does.
//   3. The others are corrected: dsp/scalar_flow.cpp has the sums, and dsp/flow_solvers.hpp the motion from them.
//
// BDOF corrects the plain mean, so a block with unequal weights is excluded. Version 2: DMVR (dmvr.hpp) may move a
// sub-block between steps 2 and 3.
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
  Affine,  ///< With affine motion and with SbTMVP, each 8x8 already has its own motion.
  Sbtmvp,
  Ciip,      ///< It is blended with an intra prediction.
  Smvd,      ///< Its vector difference is mirrored (SMVD).
  Bcw,       ///< It gives its two predictions unequal weights (BCW).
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

/// What the early exit and DMVR have decided for one sub-block.
struct FlowSubBlock {
  Rect area;                  ///< Within the block.
  int difference = -1;        ///< The SAD of the two predictions over `samples()`; -1 if it was not measured.
  bool plain = false;         ///< It keeps the plain mean, with no BDOF.
  MotionVector refinement{};  ///< Version 2: what DMVR has added to the vector of list 0.

  [[nodiscard]] bool has_moved() const { return refinement != MotionVector{}; }
  /// Every second row is measured.
  [[nodiscard]] int samples() const { return area.w * area.h / 2; }
};

/// Applies the exit rule to the sub-blocks of a block, in raster order. If both vectors are `whole` samples,
/// the references are compared as they are, and the block needs no `fine` predictions yet.
void test_sub_blocks(const Kernels& kernels, const BdofSettings& settings, const FlowBlock& block, bool whole,
                     std::vector<FlowSubBlock>& to);

}  // namespace tiny
