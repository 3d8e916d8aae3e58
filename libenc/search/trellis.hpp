// Chooses levels under dependent quantisation (syntax/dependent_quantisation.hpp). A level decides which quantiser the
// next one has, so none can be chosen alone. The Viterbi algorithm keeps the cheapest path into each state.
#pragma once

#include "libenc/search/rdoq.hpp"

namespace tiny {

/// As `rdoq`. The input's step and weight are those of a half step, and so are the levels that it appends.
float trellis_quantise(const BitCosts& costs, const QuantiserInput& input, TransformBlock& block,
                           std::vector<Coefficient>& levels);

}  // namespace tiny
