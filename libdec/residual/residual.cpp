#include "libdec/residual/residual.hpp"

namespace tiny {

void ResidualAdder::add(const TransformBlock& block, std::span<const Coefficient> levels, int qp, Basis basis,
                        PlaneView to) {
  if (block.transform_skip) {
    const std::int64_t step = quantiser_step(qp);
    for (const auto [x, y, level] : levels) to.set(x, y, to(x, y) + clip16(round_away(level * step, 6)));
    return;
  }
  const int log2 = block.block.log2;
  const int finer = block.dependent ? 1 : 0;  // Half of the step of the next QP.
  Size extent;
  for (const auto [x, y, level] : levels) {
    values_[(y << log2) + x] = dequantised(level, qp + finer, log2 + finer, to.depth());
    extent = {std::max(extent.w, x + 1), std::max(extent.h, y + 1)};
  }
  kernels_.add_inverse_transform({values_.data(), log2, extent, basis}, to);
  if (log2 == 2) {
    std::fill_n(values_.begin(), 4 * 4, 0);  // Two wide stores, and no loop whose end is hard to predict.
  } else {
    for (const Coefficient& used : levels) values_[(used.y << log2) + used.x] = 0;
  }
}

}  // namespace tiny
