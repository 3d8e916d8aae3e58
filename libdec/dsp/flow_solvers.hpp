// From the sums over a window to the leftover motion of a 4x4 unit (specification: Optical flow).
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "syntax/sequence_header.hpp"

namespace tiny {

struct FlowSums {
  std::int64_t s1 = 0;  ///< px * px
  std::int64_t s2 = 0;  ///< px * py
  std::int64_t s3 = 0;  ///< t * px
  std::int64_t s5 = 0;  ///< py * py
  std::int64_t s6 = 0;  ///< t * py
};

struct Flow {
  int vx = 0;
  int vy = 0;
  bool operator==(const Flow&) const = default;
};

inline constexpr int kMaxFlow = 32;

inline Flow solve_flow(const FlowSums& s, BdofSolver solver) {
  // Dividing by the power of two below the divisor is close enough, and needs only a shift.
  const auto minus_quotient = [](std::int64_t dividend, std::int64_t divisor) {
    return divisor > 0 ? -(dividend >> floor_log2(divisor)) : 0;
  };
  const auto clamp = [](std::int64_t v) { return static_cast<int>(std::clamp<std::int64_t>(v, -kMaxFlow, kMaxFlow)); };

  std::int64_t raw_vx = minus_quotient(s.s3 * 8, s.s1);
  if (std::abs(s.s2) > 8 * s.s5) {
    const std::int64_t determinant = s.s1 * s.s5 - s.s2 * s.s2;
    if (solver == BdofSolver::Cross) raw_vx = (s.s2 > 0 ? 1 : -1) * minus_quotient(s.s6 * 8, std::abs(s.s2));
    if (solver == BdofSolver::Full && determinant > 0) {
      raw_vx = minus_quotient((s.s3 * s.s5 - s.s6 * s.s2) * 8, determinant);
    }
  }
  const int vx = clamp(raw_vx);
  std::int64_t coupling = (solver == BdofSolver::Unclipped ? raw_vx : vx) * s.s2;
  if (solver == BdofSolver::Saturated && std::abs(vx) == kMaxFlow) coupling = 0;
  return {vx, clamp(minus_quotient(s.s6 * 8 + (coupling >> 1), s.s5))};
}

}  // namespace tiny
