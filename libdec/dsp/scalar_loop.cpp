// Scalar kernels for deblocking and the Wiener filter (specification: Deblocking; Wiener filter).

#include "libdec/dsp/kernels.hpp"

namespace tiny {
namespace {

/// The samples of one line on one side of an edge, from the edge outwards, as they were before filtering.
struct Side {
  Side(PlaneView first, Point outwards) : at(first), step(outwards), s0(get(0)), s1(get(1)), s2(get(2)), s3(get(3)) {}
  [[nodiscard]] int roughness() const { return 2 * std::abs(s2 - 2 * s1 + s0); }
  [[nodiscard]] int get(int i) const { return at(i * step.x, i * step.y); }
  void set(int i, int value) const { at.set(i * step.x, i * step.y, value); }

  PlaneView at;
  Point step;
  int s0, s1, s2, s3;
};

void smooth_strongly(const Side& p, const Side& q, int tc) {
  const auto near = [&](int old, int value) { return std::clamp(value, old - 2 * tc, old + 2 * tc); };
  p.set(0, near(p.s0, (p.s2 + 2 * p.s1 + 2 * p.s0 + 2 * q.s0 + q.s1 + 4) >> 3));
  p.set(1, near(p.s1, (p.s2 + p.s1 + p.s0 + q.s0 + 2) >> 2));
  p.set(2, near(p.s2, (2 * p.s3 + 3 * p.s2 + p.s1 + p.s0 + q.s0 + 4) >> 3));
}

void move_gently(const Side& p, int delta, int tc, int beta) {
  p.set(0, p.s0 + delta);
  if (p.roughness() >= (beta + beta / 2) >> 3) return;
  p.set(1, p.s1 + std::clamp((((p.s2 + p.s0 + 1) >> 1) - p.s1 + delta) >> 1, -(tc / 2), tc / 2));
}

void deblock_luma_line(const Side& p, const Side& q, int tc, int beta) {
  const int roughness = p.roughness() + q.roughness();
  if (roughness >= beta) return;  // Texture hides the edge.
  const bool flat = roughness < beta / 4 && std::abs(p.s3 - p.s0) + std::abs(q.s3 - q.s0) < beta / 8;
  if (flat && std::abs(p.s0 - q.s0) < (5 * tc + 1) / 2) {
    smooth_strongly(p, q, tc);
    smooth_strongly(q, p, tc);
    return;
  }
  const int step = (9 * (q.s0 - p.s0) - 3 * (q.s1 - p.s1) + 8) >> 4;
  if (std::abs(step) >= 10 * tc) return;  // Too large to come from quantisation: a real edge.
  const int delta = std::clamp(step, -tc, tc);
  move_gently(p, delta, tc, beta);
  move_gently(q, -delta, tc, beta);
}

void deblock_chroma_line(const Side& p, const Side& q, int tc) {
  const int delta = std::clamp((4 * (q.s0 - p.s0) + p.s1 - q.s1 + 4) >> 3, -tc, tc);
  p.set(0, p.s0 + delta);
  q.set(0, q.s0 - delta);
}

/// The two sides of line `i` of an edge.
template <bool kHorizontalEdge>
std::array<Side, 2> sides_of(PlaneView edge, int i) {
  if (kHorizontalEdge) return {Side(edge.at(i, -1), {0, -1}), Side(edge.at(i, 0), {0, 1})};
  return {Side(edge.at(-1, i), {-1, 0}), Side(edge.at(0, i), {1, 0})};
}

template <bool kHorizontalEdge>
void deblock_luma(PlaneView edge, const EdgeLimits& limits) {
  for (int i = 0; i < 16; ++i) {
    if (limits.tc[i / 4] == 0) continue;
    const auto [p, q] = sides_of<kHorizontalEdge>(edge, i);
    deblock_luma_line(p, q, limits.tc[i / 4] << (edge.depth() - 8), limits.beta[i / 4] << (edge.depth() - 8));
  }
}

template <bool kHorizontalEdge>
void deblock_chroma(PlaneView cb, PlaneView cr, const EdgeLimits& limits) {
  for (const PlaneView edge : {cb, cr}) {
    for (int i = 0; i < 8; ++i) {
      const auto [p, q] = sides_of<kHorizontalEdge>(edge, i);
      deblock_chroma_line(p, q, limits.tc[i / 2] << (edge.depth() - 8));
    }
  }
}

void wiener(ConstPlaneView from, const WienerFilter& filter, Size size, PlaneView to) {
  const int limit = wiener_clip(filter, from.depth());
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) {
      // Clipping the differences keeps the far side of a strong edge from bleeding in.
      const int centre = from(x, y);
      const auto difference = [&](int dx, int dy) { return std::clamp(from(x + dx, y + dy) - centre, -limit, limit); };
      int sum = 0;
      for (int tap = 0; tap < kWienerTaps; ++tap) {
        const auto [dx, dy] = kWienerOffsets[tap];
        sum += filter.coeffs[tap] * (difference(dx, dy) + difference(-dx, -dy));
      }
      to.set(x, y, centre + ((sum + (1 << (kWienerBits - 1))) >> kWienerBits));
    }
  }
}

}  // namespace

void use_scalar_loop(Kernels& kernels) {
  kernels.deblock_luma = {deblock_luma<false>, deblock_luma<true>};
  kernels.deblock_chroma = {deblock_chroma<false>, deblock_chroma<true>};
  kernels.wiener = wiener;
}

}  // namespace tiny
