// The scalar kernel of the inverse transform: two matrix products, rows first (specification: Residual).
#include "libdec/dsp/kernels.hpp"

namespace tiny {
namespace {

void add_inverse_transform(const CoefficientBlock& block, PlaneView to) {
  const int n = 1 << block.log2;
  const Matrix& waves = kMatrices(block.basis, block.log2);
  Matrix rows;
  for (int v = 0; v < block.extent.h; ++v) {
    for (int x = 0; x < n; ++x) {
      int sum = 0;
      for (int u = 0; u < block.extent.w; ++u) sum += block.values[v * n + u] * waves[u * n + x];
      rows[v * n + x] = clip16((sum + (1 << 8)) >> 9);
    }
  }
  for (int y = 0; y < n; ++y) {
    for (int x = 0; x < n; ++x) {
      int sum = 0;
      for (int v = 0; v < block.extent.h; ++v) sum += rows[v * n + x] * waves[v * n + y];
      to.set(x, y, to(x, y) + ((sum + (1 << (21 - to.depth()))) >> (22 - to.depth())));
    }
  }
}

}  // namespace

void use_scalar_transform(Kernels& kernels) { kernels.add_inverse_transform = add_inverse_transform; }

}  // namespace tiny
