// Tool 1, switched mixed-tap interpolation: which filters a vector gets (specification: Interpolation filters).
#pragma once

#include <array>

#include "libdec/dsp/filter.hpp"
#include "libdec/picture/motion.hpp"

namespace tiny {

inline constexpr int kFilterChoices = 4;

struct FilterPair {
  Filter horizontal;
  Filter vertical;
};

/// The filters of each quarter-sample position.
using PositionFilters = std::array<FilterPair, kFilterPositions>;

/// The kind of filter that a pass has, `quarters` (1 to 3) from a whole sample.
constexpr FilterKind filter_kind(int quarters, bool two_passes) {
  return static_cast<FilterKind>(2 * two_passes + (quarters == 2));
}

/// Choice 0 is the fixed filter; 1, 2 and 3 are the trained ones.
const Taps& stored_filter(FilterKind kind, int choice);

/// The filters of one position with these choices. A transmitted filter takes the place of choice 3.
FilterPair position_filters(const FilterSyntax& syntax, int position, int horizontal_choice, int vertical_choice);

PositionFilters fixed_filters();

/// The filters that a picture header selects. `latest` is the state that `filter_reuse_flag` reads; it is updated.
PositionFilters select_filters(const FilterSyntax& syntax, PositionFilters& latest);

struct FilterPointers {
  const Filter* horizontal;
  const Filter* vertical;
};

/// The passes for a vector into a reference that is not scaled.
FilterPointers luma_filters(const PositionFilters& filters, MotionVector mv, int filter_idx);
FilterPointers chroma_filters(MotionVector mv);

}  // namespace tiny
