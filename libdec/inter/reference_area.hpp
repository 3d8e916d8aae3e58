// Reference padding: reads a picture as if its edge samples went on for ever (specification: Inter prediction).
#pragma once

#include "libdec/picture/frame.hpp"

namespace tiny {

class ReferenceArea {
 public:
  /// A view of `block`, valid for the surrounding samples that the filters read too. It points into the reference if
  /// the margin there is wide enough, and otherwise into a padded copy, which is valid until the next call.
  ConstPlaneView fetch(const Frame& reference, int plane, Rect block) {
    if (within_margin(reference.size(plane), block)) return reference.plane(plane).at(block.x, block.y);
    return copy(reference, plane, block, 0);
  }

  /// The same for Cb and Cr of 4:2:0, in a reference that is not scaled.
  std::array<ConstPlaneView, 2> fetch_chroma(const Frame& reference, Rect block) {
    if (within_margin(reference.size(1), block)) {
      return {reference.plane(1).at(block.x, block.y), reference.plane(2).at(block.x, block.y)};
    }
    return {copy(reference, 1, block, 0), copy(reference, 2, block, kMaxAreaSize)};
  }

 private:
  static constexpr int kBefore = 4;
  static constexpr int kAfter = 5;

  static bool within_margin(Size size, Rect block) {
    return std::min({block.x - kBefore, block.y - kBefore, size.w - block.right() - kAfter,
                     size.h - block.bottom() - kAfter}) >= -kMargin;
  }
  [[gnu::noinline]] ConstPlaneView copy(const Frame& reference, int plane, const Rect& block, int column) {
    const PlaneView to = copy_.view(reference.format().depth).at(column, 1);
    const Rect reach{block.x - kBefore, block.y - kBefore, block.w + kBefore + kAfter, block.h + kBefore + kAfter};
    copy_clamped(reference.plane(plane), reference.size(plane), reach, to);
    return to.at(kBefore, kBefore);
  }

  /// A reference can be twice as large as the picture, and kernels read a little further.
  SampleBuffer<3 * kMaxAreaSize, 2 * kMaxAreaSize + kBefore + kAfter + 3> copy_;
};

}  // namespace tiny
