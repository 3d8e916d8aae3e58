// Switched and adaptive interpolation filters: chooses a picture's set, indices, reuse flags and coefficients by RDO.
#pragma once

#include "libenc/picture/filter_statistics.hpp"

namespace tiny {

/// How much lower the distortion is with `taps` than with `fixed`, in the unit of the fit.
double filter_gain(const TapFit& fit, const Taps& fixed, const Taps& taps);

/// The tap differences from the fixed filter that fit best, among those that a header can send.
TapDeltas best_deltas(const TapFit& fit, int length, bool half);

FilterSyntax choose_filters(const PictureWork& picture, const FilterStatistics& statistics, const FilterMemory& memory,
                            std::optional<std::int64_t> pinned_set, std::optional<std::int64_t> pinned_coeffs_flag);

}  // namespace tiny
