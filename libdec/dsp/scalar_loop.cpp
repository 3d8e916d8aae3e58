// Deblocking and the Wiener filter, in plain code (specification: Deblocking; Wiener filter).
#include <cstdlib>

#include "libdec/dsp/kernels.hpp"

namespace tiny {
namespace {

/// The samples of one line on one side of an edge, from the edge outwards, as they were before filtering.
struct Side {
  Side(std::uint8_t* first, std::ptrdiff_t outwards)
      : at(first), step(outwards), s0(at[0]), s1(at[step]), s2(at[2 * step]), s3(at[3 * step]) {}
  [[nodiscard]] int roughness() const { return 2 * std::abs(s2 - 2 * s1 + s0); }

  std::uint8_t* at;
  std::ptrdiff_t step;
  int s0, s1, s2, s3;
};

void smooth_strongly(const Side& p, const Side& q, int tc) {
  const auto near = [&](int old, int value) { return std::clamp(value, old - 2 * tc, old + 2 * tc); };
  p.at[0] = near(p.s0, (p.s2 + 2 * p.s1 + 2 * p.s0 + 2 * q.s0 + q.s1 + 4) >> 3);
  p.at[p.step] = near(p.s1, (p.s2 + p.s1 + p.s0 + q.s0 + 2) >> 2);
  p.at[2 * p.step] = near(p.s2, (2 * p.s3 + 3 * p.s2 + p.s1 + p.s0 + q.s0 + 4) >> 3);
}

void move_gently(const Side& p, int delta, int tc, int beta) {
  p.at[0] = clip8(p.s0 + delta);
  if (p.roughness() >= (beta + beta / 2) >> 3) return;
  p.at[p.step] = clip8(p.s1 + std::clamp((((p.s2 + p.s0 + 1) >> 1) - p.s1 + delta) >> 1, -(tc / 2), tc / 2));
}

void deblock_luma_line(std::uint8_t* at, std::ptrdiff_t across, int tc, int beta) {
  const Side p(at - across, -across);
  const Side q(at, across);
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

void deblock_chroma_line(std::uint8_t* at, std::ptrdiff_t across, int tc) {
  const int delta = std::clamp((4 * (at[0] - at[-across]) + at[-2 * across] - at[across] + 4) >> 3, -tc, tc);
  at[-across] = clip8(at[-across] + delta);
  at[0] = clip8(at[0] - delta);
}

template <bool kHorizontalEdge>
void deblock_luma(PlaneView at, const EdgeLimits& limits) {
  for (int i = 0; i < 16; ++i) {
    if (limits.tc[i / 4] == 0) continue;
    deblock_luma_line(kHorizontalEdge ? &at(i, 0) : &at(0, i), kHorizontalEdge ? at.stride : 1, limits.tc[i / 4],
                      limits.beta[i / 4]);
  }
}

template <bool kHorizontalEdge>
void deblock_chroma(PlaneView cb, PlaneView cr, const EdgeLimits& limits) {
  for (const PlaneView at : {cb, cr}) {
    for (int i = 0; i < 8; ++i) {
      deblock_chroma_line(kHorizontalEdge ? &at(i, 0) : &at(0, i), kHorizontalEdge ? at.stride : 1, limits.tc[i / 2]);
    }
  }
}

void wiener(ConstPlaneView from, const WienerFilter& filter, Size size, PlaneView to) {
  const int limit = wiener_clip(filter);
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) {
      // Clipping the differences keeps the far side of a strong edge from bleeding in.
      const auto difference = [&](int dx, int dy) {
        return std::clamp(from(x + dx, y + dy) - from(x, y), -limit, limit);
      };
      int sum = 0;
      for (int tap = 0; tap < kWienerTaps; ++tap) {
        const auto [dx, dy] = kWienerOffsets[tap];
        sum += filter.coeffs[tap] * (difference(dx, dy) + difference(-dx, -dy));
      }
      to(x, y) = clip8(from(x, y) + ((sum + (1 << (kWienerBits - 1))) >> kWienerBits));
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
