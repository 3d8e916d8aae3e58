// Switched mixed-tap interpolation: which filters a vector gets (specification: Interpolation filters).
//
// A vector's fraction, in 1/16 sample, is its phase. Where both phases are multiples of 4 it points at one of fifteen
// quarter-sample positions:       . a b c
//                                 d e f g      a, b, c, d, h and l need one pass, and get long filters;
//                                 h i j k      the other nine need two, and get shorter ones. That is "mixed-tap".
//                                 l m n o
// Each picture header picks the filters of each position, which is "switched". `select_filters` is that step, and
// `luma_filters` the one for a block. filter_bank.hpp has the filters to pick from.
// What is marked "Version 2" can be skipped at first, since streams of format version 1 never reach it.
#pragma once

#include <memory>

#include "libdec/inter/filter_bank.hpp"
#include "libdec/picture/motion.hpp"

namespace tiny {

struct FilterPair {
  Filter horizontal;
  Filter vertical;
  std::array<std::uint8_t, 2> idx{};  ///< The indices that chose the two filters, for the inspection tools.
};

/// The filters of each quarter-sample position.
using PositionFilters = std::array<FilterPair, kFilterPositions>;

struct FilterPointers {
  const Filter* horizontal = &kNoPass;
  const Filter* vertical = &kNoPass;
};

/// The filters that `filter_reuse_flag` takes over from earlier pictures. A key picture (IDR) resets them.
struct FilterMemory {
  explicit FilterMemory(const FilterSettings& settings = {});

  PositionFilters positions;
  std::array<FilterWeights, 2> weights{};  ///< Version 2.
};

/// All luma filters of one picture.
struct PictureFilters {
  PictureFilters(const FilterSettings& settings, const PositionFilters& at_positions,
                 const std::array<FilterWeights, 2>& weights);
  PictureFilters(const PictureFilters&) = delete;
  PictureFilters& operator=(const PictureFilters&) = delete;

  FilterIdxRule idx_rule;
  PositionFilters positions;
  /// For vectors off the quarter grid: by whether there are two passes, by direction, and by phase.
  std::array<std::array<std::array<Filter, 16>, 2>, 2> fine;
  /// What `luma_filters` gives for filter index 0, by the phases of y and x.
  std::array<std::array<FilterPointers, 16>, 16> regular;
};

/// The filters that a picture header selects. This updates `memory`, unless the header selects `kFixedFilterSet`.
std::shared_ptr<const PictureFilters> select_filters(const FilterSettings& settings, const FilterSyntax& syntax,
                                                     FilterMemory& memory);
/// The filters of `kFixedFilterSet`.
std::shared_ptr<const PictureFilters> fixed_filters(const FilterSettings& settings = {});

/// The filters of one position with these choices.
FilterPair position_filters(const FilterSettings& settings, const FilterSyntax& syntax, int position,
                            int horizontal_choice, int vertical_choice);

/// The luma filters for a vector into a reference that is not scaled. `filter_idx` is the block's own index: 0 for
/// regular, 1 for smooth. Do not confuse it with the picture header's `filter_idx`, which chooses a position's filter.
FilterPointers luma_filters(const PictureFilters& filters, MotionVector mv, int filter_idx);
/// The fast twin of `luma_filters`. Most blocks have index 0, for which the result is tabulated for every phase.
inline FilterPointers luma_filters_fast(const PictureFilters& filters, MotionVector mv, int filter_idx) {
  return filter_idx == 0 ? filters.regular[mv.y & 15][mv.x & 15] : luma_filters(filters, mv, filter_idx);
}

/// Chroma is never switched. `shift` is 1 for 4:2:0, where a luma vector goes half as far.
FilterPointers chroma_filters(MotionVector mv, int shift);

}  // namespace tiny
