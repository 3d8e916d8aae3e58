// Loops over the reference samples of an intra block, in a form that the compiler turns into vector code.
#pragma once

#include "libdec/dsp/kernels.hpp"

namespace tiny {

/// Gathers and fills in one step, for the usual block: it has its corner, `left` samples below that, and `top` of
/// `size` or twice that, and a missing end repeats the last sample. The twin of `substitute` for that case.
void gather_usual_edge(ConstPlaneView block, int size, int left, int top, PlaneView corner);

/// A [1 2 1] filter, which leaves the two ends alone.
void smooth_edge(IntraEdge corner, int size, PlaneView to);

/// The sum of the N top and the N left samples.
int edge_sum(IntraEdge corner, int size);

}  // namespace tiny
