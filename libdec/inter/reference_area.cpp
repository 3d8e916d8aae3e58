#include "libdec/inter/reference_area.hpp"

#include <algorithm>
#include <cstring>

namespace tiny {

void copy_clamped(ConstPlaneView plane, Size plane_size, Rect area, PlaneView to) {
  const int before = std::clamp(-area.x, 0, area.w);
  const int after = std::clamp(area.right() - plane_size.w, 0, area.w);
  const int inside = area.w - before - after;
  for (int y = 0; y < area.h; ++y) {
    const std::uint8_t* row = plane.row(std::clamp(area.y + y, 0, plane_size.h - 1));
    if (before > 0) std::memset(to.row(y), row[0], before);
    if (inside > 0) std::memcpy(to.row(y) + before, row + area.x + before, inside);
    if (after > 0) std::memset(to.row(y) + before + inside, row[plane_size.w - 1], after);
  }
}

ConstPlaneView ReferenceArea::copy(const Frame& reference, int plane, const Rect& block, int column) {
  const PlaneView to{&copy_[kSlack + column], kStride};
  copy_clamped(reference.plane(plane), reference.size(plane), {block.x - 3, block.y - 3, block.w + 7, block.h + 7}, to);
  return to.at(3, 3);
}

}  // namespace tiny
