// Selective DC (specification: DC prediction). A DC block is flat, at the mean of its neighbours. Plain DC takes them
// after filling, so made-up samples count like real ones. Under `selective_dc_flag` only those count that are available
// and lie in intra blocks. Their number is then seldom a power of two, so the division is done by a table.
#pragma once

#include "libdec/intra/constrained_intra.hpp"

namespace tiny {

// In both, `corner[i]` is reference sample i: positive along the top, and negative down the left.

/// The mean of the N top and N left samples after filling.
int plain_dc(IntraEdge corner, int size);

/// The mean of the samples that `rule` selects. Filling never changes those, so `corner` may already be filled.
int selective_dc(IntraEdge corner, int size, const IntraNeighbours& neighbours, DcRule rule);

/// (sum + count / 2) / count, for 1 to 128 samples of up to 10 bits, without dividing.
int mean_of(int sum, int count);

}  // namespace tiny
