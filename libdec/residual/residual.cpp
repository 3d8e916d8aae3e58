#include "libdec/residual/residual.hpp"

namespace tiny {

void ResidualAdder::add(const TransformBlock& block, std::span<const Coefficient> levels, int qp, TransformType type,
                        PlaneView to) {
  const int depth = to.depth();
  const auto scaled = [block, qp, depth](int level) { return scaled_coefficient(block, level, qp, depth); };
  if (block.transform_skip) {
    for (const auto [x, y, level] : levels) to.set(x, y, to(x, y) + scaled(level));
    return;
  }
  const int log2 = block.block.log2;
  Size extent;
  for (const auto [x, y, level] : levels) {
    values_[(y << log2) + x] = scaled(level);
    extent = {std::max(extent.w, x + 1), std::max(extent.h, y + 1)};
  }
  kernels_.add_inverse_transform({values_.data(), log2, extent, type}, to);
  if (log2 == 2) {
    std::fill_n(values_.begin(), 4 * 4, 0);  // Two wide stores, and no loop whose end is hard to predict.
  } else {
    for (const Coefficient& used : levels) values_[(used.y << log2) + used.x] = 0;
  }
}

}  // namespace tiny
