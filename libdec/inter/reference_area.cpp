#include "libdec/inter/reference_area.hpp"

namespace tiny {

ConstPlaneView ReferenceArea::copy(const Frame& reference, int plane, const Rect& block, int column) {
  const PlaneView to = copy_.view(reference.format().depth).at(column, 1);
  const Rect reach{block.x - kBefore, block.y - kBefore, block.w + kBefore + kAfter, block.h + kBefore + kAfter};
  copy_clamped(reference.plane(plane), reference.size(plane), reach, to);
  return to.at(kBefore, kBefore);
}

}  // namespace tiny
