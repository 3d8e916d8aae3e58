// Scalar kernels for bi-directional optical flow (BDOF) and DMVR (specification: Optical flow; Vector refinement).

#include "libdec/dsp/flow_solvers.hpp"
#include "libdec/dsp/kernels.hpp"

namespace tiny {
namespace {

struct Gradients {
  std::array<int, 2> gx;
  std::array<int, 2> gy;
  int t;
};
using GradientField = std::array<std::array<Gradients, 16>, 16>;

/// A sample of prediction `k`. The border around the sub-block is not interpolated, but taken from whole samples.
int sample(const FlowBlock& block, int k, int x, int y) {
  const bool inside = Rect{0, 0, block.size.w, block.size.h}.contains(x, y);
  return inside ? block.fine[k][y * FinePrediction::kStride + x]
                : block.nearest[k](x, y) << (14 - block.nearest[k].depth());
}

Gradients gradients_at(const FlowBlock& block, int x, int y) {
  Gradients g{};
  for (int k = 0; k < 2; ++k) {
    g.gx[k] = (sample(block, k, x + 1, y) - sample(block, k, x - 1, y)) >> 6;
    g.gy[k] = (sample(block, k, x, y + 1) - sample(block, k, x, y - 1)) >> 6;
  }
  g.t = (sample(block, 1, x, y) >> 4) - (sample(block, 0, x, y) >> 4);
  return g;
}

FlowSums window_sums(const FlowBlock& block, const GradientField& field, int unit_x, int unit_y) {
  const int beyond = (block.window - 4) / 2;
  FlowSums sums;
  for (int y = unit_y - beyond; y < unit_y + 4 + beyond; ++y) {
    for (int x = unit_x - beyond; x < unit_x + 4 + beyond; ++x) {
      const Gradients& g = field[std::clamp(y, 0, block.size.h - 1)][std::clamp(x, 0, block.size.w - 1)];
      const std::int64_t px = (g.gx[0] + g.gx[1]) >> 1;
      const std::int64_t py = (g.gy[0] + g.gy[1]) >> 1;
      sums.xx += px * px;
      sums.xy += px * py;
      sums.tx += g.t * px;
      sums.yy += py * py;
      sums.ty += g.t * py;
    }
  }
  return sums;
}

void correct_sub_block(const FlowBlock& block, PlaneView to) {
  GradientField field;
  for (int y = 0; y < block.size.h; ++y) {
    for (int x = 0; x < block.size.w; ++x) field[y][x] = gradients_at(block, x, y);
  }
  for (int unit_y = 0; unit_y < block.size.h; unit_y += 4) {
    for (int unit_x = 0; unit_x < block.size.w; unit_x += 4) {
      const Flow flow = solve_flow(window_sums(block, field, unit_x, unit_y), block.solver);
      for (int y = unit_y; y < unit_y + 4; ++y) {
        for (int x = unit_x; x < unit_x + 4; ++x) {
          const Gradients& g = field[y][x];
          const int b = ((flow.vx * (g.gx[1] - g.gx[0]) + 1) >> 1) + ((flow.vy * (g.gy[1] - g.gy[0]) + 1) >> 1);
          const int sum = sample(block, 0, x, y) + sample(block, 1, x, y) + b;
          to.set(x, y, (sum + (1 << (14 - to.depth()))) >> (15 - to.depth()));
        }
      }
    }
  }
}

void optical_flow(const FlowBlock& block, PlaneView to) {
  for (int x = 0; x < block.size.w; x += FlowBlock::kMaxSide) {
    correct_sub_block(block.part({x, 0, std::min(block.size.w, FlowBlock::kMaxSide), block.size.h}), to.at(x, 0));
  }
}

int flow_difference(const std::int16_t* i0, const std::int16_t* i1, Size size) {
  int sum = 0;
  for (int y = 0; y < size.h; y += 2) {
    for (int x = 0, i = y * FinePrediction::kStride; x < size.w; ++x, ++i) sum += std::abs(i0[i] - i1[i]);
  }
  return sum;
}

int sample_difference(ConstPlaneView a, ConstPlaneView b, Size size) {
  int sum = 0;
  for (int y = 0; y < size.h; y += 2) {
    for (int x = 0; x < size.w; ++x) sum += std::abs(a(x, y) - b(x, y));
  }
  return sum;
}

void sample_differences(ConstPlaneView a, ConstPlaneView b, Size size, SubBlockDifferences& to) {
  constexpr int kSide = FlowBlock::kMaxSide;
  for (int y = 0; y < size.h; y += kSide) {
    for (int x = 0; x < size.w; x += kSide)
      to[y / kSide][x / kSide] = sample_difference(a.at(x, y), b.at(x, y), cut_to({x, y, kSide, kSide}, size).size());
  }
}

void mirrored_differences(ConstPlaneView a, ConstPlaneView b, Size size, MirroredDifferences& to) {
  for (int dy = -kDmvrRange; dy <= kDmvrRange; ++dy) {
    for (int dx = -kDmvrRange; dx <= kDmvrRange; ++dx)
      to[kDmvrRange + dy][kDmvrRange + dx] = sample_difference(a.at(dx, dy), b.at(-dx, -dy), size);
  }
}

}  // namespace

void use_scalar_flow(Kernels& kernels) {
  kernels.flow_difference = flow_difference;
  kernels.sample_differences = sample_differences;
  kernels.optical_flow = optical_flow;
  kernels.mirrored_differences = mirrored_differences;
}

}  // namespace tiny
