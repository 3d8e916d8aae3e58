// The luma filters that a picture can pick from (specification: Interpolation filters; Tables).
#pragma once

#include "libdec/dsp/filter.hpp"

namespace tiny {

/// For choices 1 to 7: softer, sharper and softest, like the trained ones, and then four between and beyond those.
inline constexpr FilterWeights kPresetWeights[7] = {{0, 0, 8, 0, 0},  {8, 0, 0, 0, 0},  {0, 8, 16, 0, 0},
                                                    {0, 8, 0, 0, 0},  {4, 0, -4, 0, 0}, {0, 0, 0, 4, 0},
                                                    {0, 0, 16, 16, 0}};

/// For the quarter or the half phase. Choice 0 is the fixed filter. Choices 1 to 3 are trained, for the lengths of
/// version 1; all others are the fixed filter, shaped by a row of weights.
Filter stored_filter(int length, FilterKind kind, int choice);

/// For a phase, 1 to 15, of a vector off the quarter grid.
Filter fine_filter(const FilterSettings& settings, bool two_passes, int phase);

/// Version 2: the filter of a phase, plus the weighted basis filters. If that is not legal, it stays as it is.
Filter shaped(const Filter& filter, int phase, const FilterWeights& weights);

Taps shaped_taps(const Filter& filter, int phase, const FilterWeights& weights);

/// One of the five basis filters, in 1/2048.
Taps basis_filter(int length, int phase, int index);

}  // namespace tiny
