// Intra prediction of one transform block from the samples around it (specification: Intra prediction).
#pragma once

#include "libdec/intra/reference_samples.hpp"

namespace tiny {

/// Luma reference samples are smoothed for planar and slanted modes. The larger the block, the less slant is needed.
constexpr bool wants_smoothing(int plane, int log2, int mode) {
  constexpr std::array<int, 4> kLeastSlant{99, 8, 2, 1};
  if (plane != 0 || mode == kDc) return false;
  const int slant = mode >= kDiagonal ? mode - kVertical : mode - kHorizontal;
  return (slant < 0 ? -slant : slant) >= kLeastSlant[log2 - 2];
}

/// Gathers a block's reference samples once, and then predicts any mode from them.
class IntraPredictor {
 public:
  IntraPredictor(const PictureContext& picture, const Frame& frame, int plane, Square block,
                 const IntraNeighbours& neighbours, IntraFlags flags);

  void predict(int mode, PlaneView to);

 private:
  const PictureContext& picture_;
  int plane_;
  int log2_;
  IntraNeighbours neighbours_;
  bool selective_dc_;
  bool has_smoothed_ = false;
  EdgeBuffer plain_;
  EdgeBuffer smoothed_;
};

}  // namespace tiny
