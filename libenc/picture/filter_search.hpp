// Chooses a picture's interpolation filters: the set, indices, reuse flags and coefficients with the most gain for
// their bits.
#pragma once

#include "libenc/picture/filter_statistics.hpp"

namespace tiny {

/// How much less error `taps` leave than `fixed`.
double filter_gain(const TapFit& fit, const Taps& fixed, const Taps& taps);

/// The differences from the fixed filter that fit best, as far as a header can send them.
TapDeltas best_deltas(const TapFit& fit, int length, bool half);

FilterSyntax choose_filters(const PictureWork& picture, const FilterStatistics& statistics, const FilterMemory& memory,
                            std::optional<std::int64_t> pinned_set, std::optional<std::int64_t> pinned_coeffs_flag);

}  // namespace tiny
