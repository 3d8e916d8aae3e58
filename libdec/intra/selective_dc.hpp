// Tool 3, second half: the value of a DC block (specification: DC prediction).
#pragma once

#include <cstdint>

#include "libdec/intra/constrained_intra.hpp"

namespace tiny {

/// (sum + count / 2) / count, for up to 128 samples, without dividing. No samples give 128.
int mean_of(std::uint32_t sum, int count);

/// The mean of the N top and N left samples after filling.
int plain_dc(IntraEdge corner, int size);

/// From the available intra-coded samples alone. Filling leaves those as they are, so `corner` may be filled.
int selective_dc(IntraEdge corner, int size, const IntraNeighbours& neighbours, DcRule rule);

}  // namespace tiny
