// Reads from a reference as if its edge samples went on for ever (specification: Inter prediction).
#pragma once

#include <array>
#include <cstdint>

#include "libdec/frame.hpp"

namespace tiny {

/// Copies an area of a plane that may lie anywhere, clamping each coordinate to the plane.
void copy_clamped(ConstPlaneView plane, Size plane_size, Rect area, PlaneView to);

class ReferenceArea {
 public:
  /// The top-left of `block`, with the 3 samples before and 4 after it that filters reach. It points into the
  /// reference where its margin is enough, and else into a copy, which lasts until the next call.
  ConstPlaneView fetch(const Frame& reference, int plane, Rect block) {
    const Rect area{block.x - 3, block.y - 3, block.w + 7, block.h + 7};
    const Size size = reference.size(plane);
    if (std::min({area.x, area.y, size.w - area.right(), size.h - area.bottom()}) >= -Frame::kMargin) {
      return reference.plane(plane).at(block.x, block.y);
    }
    const PlaneView copy{&copy_[kSlack], kStride};
    copy_clamped(reference.plane(plane), size, area, copy);
    return copy.at(3, 3);
  }

 private:
  // A reference can be twice as large as the picture.
  static constexpr int kStride = 3 * kMaxCtuSize;
  static constexpr int kSlack = 64;
  std::array<std::uint8_t, kStride*(2 * kMaxCtuSize + 8) + 2 * kSlack> copy_;
};

}  // namespace tiny
