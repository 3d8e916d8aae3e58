// Reads from a reference as if its edge samples went on for ever (specification: Inter prediction).
#pragma once

#include <array>
#include <cstdint>

#include "libdec/picture/frame.hpp"

namespace tiny {

/// Copies an area of a plane that may lie anywhere, clamping each coordinate to the plane.
void copy_clamped(ConstPlaneView plane, Size plane_size, Rect area, PlaneView to);

class ReferenceArea {
 public:
  /// The top-left of `block`, with the 3 samples before and 4 after it that filters reach. It points into the
  /// reference where its margin is enough, and else into a copy, which lasts until the next call.
  ConstPlaneView fetch(const Frame& reference, int plane, Rect block) {
    if (within_margin(reference.size(plane), block)) return reference.plane(plane).at(block.x, block.y);
    return copy(reference, plane, block, 0);
  }

  /// The same for Cb and Cr, in a reference that is not scaled.
  std::array<ConstPlaneView, 2> fetch_chroma(const Frame& reference, Rect block) {
    if (within_margin(reference.size(1), block)) {
      return {reference.plane(1).at(block.x, block.y), reference.plane(2).at(block.x, block.y)};
    }
    return {copy(reference, 1, block, 0), copy(reference, 2, block, kMaxCtuSize)};
  }

 private:
  static bool within_margin(Size size, Rect block) {
    return std::min({block.x - 3, block.y - 3, size.w - block.right() - 4, size.h - block.bottom() - 4}) >=
           -Frame::kMargin;
  }
  ConstPlaneView copy(const Frame& reference, int plane, const Rect& block, int column);

  // A reference can be twice as large as the picture.
  static constexpr int kStride = 3 * kMaxCtuSize;
  static constexpr int kSlack = 64;
  std::array<std::uint8_t, kStride*(2 * kMaxCtuSize + 8) + 2 * kSlack> copy_;
};

}  // namespace tiny
