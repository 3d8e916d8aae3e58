// The bank of luma interpolation filters that a picture can choose from (specification: Interpolation filters; Tables).
#pragma once

#include "libdec/dsp/filter.hpp"

namespace tiny {

/// Version 2: the weights of choices 1 to 7. The first three imitate the trained filters: softer, sharper and softest.
inline constexpr FilterWeights kPresetWeights[7] = {{0, 0, 8, 0, 0},  {8, 0, 0, 0, 0},  {0, 8, 16, 0, 0},
                                                    {0, 8, 0, 0, 0},  {4, 0, -4, 0, 0}, {0, 0, 0, 4, 0},
                                                    {0, 0, 16, 16, 0}};

/// A stored filter for the quarter or the half phase. Choice 0 is the fixed filter. Choices 1 to 3 are trained, for the
/// lengths of version 1. Any other is the fixed filter, shaped by a row of `kPresetWeights`.
Filter stored_filter(int length, FilterKind kind, int choice);

/// The filter for a phase from 1 to 15, for a vector that does not point at a quarter-sample position.
Filter fine_filter(const FilterSettings& settings, bool two_passes, int phase);

/// Version 2: `filter` plus the weighted basis filters. If that sum is not legal, `shaped` returns `filter` unchanged.
Filter shaped(const Filter& filter, int phase, const FilterWeights& weights);
Taps shaped_taps(const Filter& filter, int phase, const FilterWeights& weights);

/// One of the five basis filters, in 1/2048.
Taps basis_filter(int length, int phase, int index);

}  // namespace tiny
