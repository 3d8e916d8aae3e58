// Trellis-coded quantisation (TCQ): chooses levels under dependent quantisation (syntax/dependent_quantisation.hpp).
// Each level's parity selects the next one's quantiser, so a Viterbi search keeps the cheapest path into each state.
#pragma once

#include "libenc/search/rdoq.hpp"

namespace tiny {

/// The same contract as `rdoq`, except that the input's step and weight, and the appended levels, are in half steps.
float trellis_quantise(const BitCosts& costs, const QuantiserInput& input, TransformBlock& block,
                       std::vector<Coefficient>& levels);

}  // namespace tiny
