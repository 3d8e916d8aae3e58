// Intra mode numbers, prediction angles, PDPC weights and reference sample loops (specification: Intra prediction).
#pragma once

#include "libdec/dsp/kernels.hpp"

namespace tiny {

inline constexpr int kPlanar = 0;
inline constexpr int kDc = 1;
inline constexpr int kFirstDirection = 2;  ///< From below-left.
inline constexpr int kHorizontal = 10;
inline constexpr int kDiagonal = 18;  ///< From above-left. From here on, modes predict from the top.
inline constexpr int kVertical = 26;
inline constexpr int kLastDirection = 34;  ///< From above-right.

/// The angle of a directional mode: how far it moves along the edge for each row away from the edge, in 1/32 sample.
constexpr int slope_of(int mode) {
  constexpr std::array<int, 9> kSlopes{0, 2, 5, 9, 13, 17, 21, 26, 32};
  const int steps = mode >= kDiagonal ? mode - kVertical : kHorizontal - mode;
  return steps < 0 ? -kSlopes[-steps] : kSlopes[steps];
}

/// Position-dependent prediction combination (PDPC): the weight of an edge at `distance` samples from it, in 1/64.
constexpr int pdpc_weight(int distance, int log2) { return 32 >> std::min(2 * distance >> (log2 - 1) / 2, 6); }

/// A negative slope reads past the start of its line. This projects the other edge onto line[-1], line[-2], ...
void project_other_edge(auto corner, int size, int mode, auto* line) {
  const int along = mode >= kDiagonal ? -1 : 1;
  const int slope = slope_of(mode);
  const int inverse = (8192 - slope / 2) / -slope;
  for (int i = 1; i <= -(size * slope >> 5); ++i) line[-i] = corner[along * std::min((i * inverse + 128) >> 8, size)];
}

// Loops over the reference samples. intra_edge.cpp has them in a form that the compiler turns into vector code.

/// The fast path of `substitute`, which gathers and fills in one step. It needs a valid corner, `left` valid samples
/// below it, and a `top` of `size` or twice `size`. A missing end repeats the last valid sample.
void gather_usual_edge(ConstPlaneView block, int size, int left, int top, PlaneView corner);

/// A [1 2 1] filter, which leaves the two ends alone.
void smooth_edge(IntraEdge corner, int size, PlaneView to);

/// The sum of the N top and the N left samples.
int edge_sum(IntraEdge corner, int size);

}  // namespace tiny
