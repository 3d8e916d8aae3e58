// Periodic intra refresh (gradual decoding refresh): a column of intra CUs sweeps across the picture, so that a decoder
// recovers from a loss without a key picture. The clean area left of the column may predict only from clean samples.
#pragma once

#include "libdec/inter/inter_prediction.hpp"

namespace tiny {

class RefreshColumn {
 public:
  RefreshColumn() = default;
  /// `pictures` is the length of a sweep.
  RefreshColumn(const PictureHeader& header, int pictures) {
    const std::int64_t step = (header.poc - 1) % pictures;
    const auto boundary = [&](std::int64_t i) {
      return static_cast<int>(header.coded_size().w / 8 * i / pictures * 8);
    };
    clean_before_ = boundary(step) - kLoopFilterReach;
    start_ = clean_before_ - kInterpolationReach;
    end_ = boundary(step + 1);
  }

  [[nodiscard]] bool must_be_intra(Square unit) const { return unit.x < end_ && unit.x + unit.size() > start_; }

  [[nodiscard]] bool allows(const PictureContext& picture, const InterBlock& block) const {
    if (block.area.x >= end_) return true;
    const int rightmost = std::max(block.motion.mv[0].x, block.motion.mv[1].x);
    const int x = block.motion.is_bi() ? rightmost : block.motion.mv[block.motion.uses(0) ? 0 : 1].x;
    return !picture.uses_scaled(block.motion) && block.area.right() + (x >> 4) + kInterpolationReach <= clean_before_;
  }

 private:
  static constexpr int kLoopFilterReach = 8;  ///< How far the loop filters smear what is not clean, in luma samples.
  static constexpr int kInterpolationReach = 8;

  int clean_before_ = 0;  ///< The reference is clean to the left of this x.
  int start_ = 0;
  int end_ = 0;
};

}  // namespace tiny
