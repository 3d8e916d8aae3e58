// Planar, directional and chroma-from-luma prediction, in plain code (specification: Intra prediction).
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
      to(x, y) = plane + ((edge_pull(x, log2) * (left - plane) + edge_pull(y, log2) * (top - plane) + 32) >> 6);
    }
  }
}

void intra_directional(IntraEdge corner, int log2, int mode, PlaneView to) {
  const int n = 1 << log2;
  const bool from_top = mode >= kDiagonal;
  const int slope = slope_of(mode);
  const ProjectedEdge edge(corner, n, mode);
  for (int row = 0; row < n; ++row) {
    const int shift = (row + 1) * slope;
    const std::uint8_t* line = edge.line() + (shift >> 5);
    const Taps& taps = kCubicPhases[shift & 31].taps;
    for (int i = 0; i < n; ++i) {
      int value =
          (taps[2] * line[i] + taps[3] * line[i + 1] + taps[4] * line[i + 2] + taps[5] * line[i + 3] + 128) >> 8;
      // Straight across or down, the samples near the other edge follow its changes.
      if (slope == 0) value += (edge_pull(i, log2) * (corner[from_top ? -1 - row : 1 + row] - corner[0]) + 32) >> 6;
      (from_top ? to(i, row) : to(row, i)) = clip8(value);
    }
  }
}

void add_luma_detail(ConstPlaneView luma, int log2, int alpha, PlaneView chroma) {
  const int n = 1 << log2;
  const auto four = [&](int x, int y) {
    return luma(2 * x, 2 * y) + luma(2 * x + 1, 2 * y) + luma(2 * x, 2 * y + 1) + luma(2 * x + 1, 2 * y + 1);
  };
  int sum = 0;
  for (int y = 0; y < n; ++y) {
    for (int x = 0; x < n; ++x) sum += four(x, y);
  }
  const int mean = (sum + n * n / 2) >> 2 * log2;
  for (int y = 0; y < n; ++y) {
    for (int x = 0; x < n; ++x) chroma(x, y) = clip8(chroma(x, y) + ((alpha * (four(x, y) - mean) + 32) >> 6));
  }
}

}  // namespace

void use_scalar_intra(Kernels& kernels) {
  kernels.intra_planar = intra_planar;
  kernels.intra_directional = intra_directional;
  kernels.add_luma_detail = add_luma_detail;
}

}  // namespace tiny
