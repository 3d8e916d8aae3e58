// Scalar kernels for planar, directional (angular) and CfL prediction (specification: Intra prediction).
#include "libdec/dsp/intra_geometry.hpp"
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

void intra_planar(IntraEdge corner, int log2, PlaneView to) {
  const int n = 1 << log2;
  for (int y = 0; y < n; ++y) {
    for (int x = 0; x < n; ++x) {
      const int left = corner[-1 - y];
      const int top = corner[1 + x];
      const int across = (n - 1 - x) * left + (x + 1) * corner[1 + n];
      const int down = (n - 1 - y) * top + (y + 1) * corner[-1 - n];
      const int plane = (across + down + n) >> (log2 + 1);
      to.set(x, y, plane + ((pdpc_weight(x, log2) * (left - plane) + pdpc_weight(y, log2) * (top - plane) + 32) >> 6));
    }
  }
}

void intra_directional(IntraEdge corner, int log2, int mode, PlaneView to) {
  const int n = 1 << log2;
  const bool from_top = mode >= kDiagonal;
  const int slope = slope_of(mode);

  // The samples to predict from, as one straight line with the corner at index 0. A horizontal mode is a vertical one
  // with the block transposed.
  std::array<int, 3 * kMaxTransformSize + 4> storage{};
  int* edge = &storage[kMaxTransformSize];
  for (int i = 0; i <= 2 * n + 1; ++i) edge[i] = corner[from_top ? i : -i];
  if (slope < 0) project_other_edge(corner, n, mode, edge);

  for (int row = 0; row < n; ++row) {
    const int shift = (row + 1) * slope;
    const int* line = edge + (shift >> 5);
    const Taps& taps = kCubicPhases[shift & 31].taps;
    for (int i = 0; i < n; ++i) {
      int value =
          (taps[3] * line[i] + taps[4] * line[i + 1] + taps[5] * line[i + 2] + taps[6] * line[i + 3] + 128) >> 8;
      // PDPC: in the purely horizontal and vertical modes, samples near the other edge follow that edge's gradient.
      if (slope == 0) value += (pdpc_weight(i, log2) * (corner[from_top ? -1 - row : 1 + row] - corner[0]) + 32) >> 6;
      to.set(from_top ? i : row, from_top ? row : i, value);
    }
  }
}

/// Chroma from luma (CfL), added to the DC prediction that `chroma` holds (specification: Chroma from luma).
void add_cfl(ConstPlaneView luma, int shift, int log2, int alpha, PlaneView chroma) {
  const int n = 1 << log2;
  const auto four = [&](int x, int y) {
    if (shift == 0) return 4 * luma(x, y);  // Version 2: 4:4:4.
    return luma(2 * x, 2 * y) + luma(2 * x + 1, 2 * y) + luma(2 * x, 2 * y + 1) + luma(2 * x + 1, 2 * y + 1);
  };
  int sum = 0;
  for (int y = 0; y < n; ++y) {
    for (int x = 0; x < n; ++x) sum += four(x, y);
  }
  const int mean = (sum + n * n / 2) >> 2 * log2;
  for (int y = 0; y < n; ++y) {
    for (int x = 0; x < n; ++x) chroma.set(x, y, chroma(x, y) + ((alpha * (four(x, y) - mean) + 32) >> 6));
  }
}

}  // namespace

void use_scalar_intra(Kernels& kernels) {
  kernels.intra_planar = intra_planar;
  kernels.intra_directional = intra_directional;
  kernels.add_cfl = add_cfl;
}

}  // namespace tiny
