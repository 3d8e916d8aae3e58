// The BDOF solvers: from the sums over a window to the remaining motion of a 4x4 block (specification: Optical flow).
//
// At each sample, the two predictions differ by t and have the mean gradient (px, py). A small motion (vx, vy) would
// explain that if vx * px + vy * py = -t. Least squares over the window gives two equations:
//
//   xx * vx + xy * vy = -tx
//   xy * vx + yy * vy = -ty
#pragma once

#include "syntax/sequence_header.hpp"

namespace tiny {

/// The specification calls them s1, s2, s3, s5 and s6, as the papers on BDOF do.
struct FlowSums {
  std::int64_t xx = 0;  ///< The sum of px * px.
  std::int64_t xy = 0;  ///< px * py
  std::int64_t tx = 0;  ///< t * px
  std::int64_t yy = 0;  ///< py * py
  std::int64_t ty = 0;  ///< t * py
};

struct Flow {
  int vx = 0;
  int vy = 0;
  bool operator==(const Flow&) const = default;
};

inline constexpr int kMaxFlow = 32;
constexpr int clamp_flow(std::int64_t v) { return static_cast<int>(std::clamp<std::int64_t>(v, -kMaxFlow, kMaxFlow)); }

/// About -dividend / divisor. It divides by the power of two below the divisor, which needs only a shift.
constexpr std::int64_t minus_quotient(std::int64_t dividend, std::int64_t divisor) {
  return divisor > 0 ? -(dividend >> floor_log2(divisor)) : 0;
}

/// The basic solver takes vx from the first equation as if vy were 0, and then vy from the second.
constexpr std::int64_t basic_vx(const FlowSums& s) { return minus_quotient(s.tx * 8, s.xx); }
constexpr int vy_given(const FlowSums& s, std::int64_t vx) {
  return clamp_flow(minus_quotient(s.ty * 8 + (vx * s.xy >> 1), s.yy));
}

/// Each of the other solvers changes one of the basic solver's two steps.
inline Flow solve_flow(const FlowSums& s, BdofSolver solver) {
  const bool coupled = std::abs(s.xy) > 8 * s.yy;  // Then vy is too large a part of the first equation to ignore.
  const std::int64_t determinant = s.xx * s.yy - s.xy * s.xy;
  int vx = clamp_flow(basic_vx(s));
  switch (solver) {
    case BdofSolver::Basic: break;
    case BdofSolver::Cross:  // Takes vx from the second equation.
      if (coupled) vx = clamp_flow((s.xy > 0 ? 1 : -1) * minus_quotient(s.ty * 8, std::abs(s.xy)));
      break;
    case BdofSolver::Full:  // Takes vx from both, by Cramer's rule.
      if (coupled && determinant > 0) vx = clamp_flow(minus_quotient((s.tx * s.yy - s.ty * s.xy) * 8, determinant));
      break;
    case BdofSolver::Unclipped: return {vx, vy_given(s, basic_vx(s))};
    case BdofSolver::Saturated: return {vx, vy_given(s, std::abs(vx) == kMaxFlow ? 0 : vx)};
  }
  return {vx, vy_given(s, vx)};
}

}  // namespace tiny
