// Chooses a picture's interpolation filters (tool 1) before its search, from the blocks of earlier pictures like it.
//
// A filter's effect on the squared error is a quadratic in its taps. So one pass over some blocks gives sums from which
// any filter can be judged, and the best one found by least squares.
#pragma once

#include <array>
#include <optional>

#include "libenc/portable_math.hpp"
#include "libenc/search/search_state.hpp"

namespace tiny {

/// Feature i is the sample under tap i less the one under tap 3, with a three-quarter phase mirrored.
using TapFit = LeastSquares<8>;

/// By position, then horizontal or vertical pass.
using FilterStatistics = std::array<std::array<TapFit, 2>, kFilterPositions>;

constexpr int quarters_of(int position, int direction) {
  return direction == 0 ? quarter_x(position) : quarter_y(position);
}

/// Calls `visit(direction, kind, fit)` for the one or two passes of a position.
void for_each_pass(const FilterStatistics& statistics, int position, auto visit) {
  for (int direction = 0; direction < 2; ++direction) {
    const int quarters = quarters_of(position, direction);
    if (quarters != 0)
      visit(direction, filter_kind(quarters, needs_two_passes(position)), statistics[position][direction]);
  }
}

/// Adds the luma of one block of at most 16x16, predicted with the fixed filters. `price` is the bits that a unit of
/// its squared error is worth, and `copies` how many blocks it stands for.
void add_block_statistics(const Toolbox& tools, const PictureContext& picture, const Frame& source,
                          const InterBlock& block, double price, double copies, FilterStatistics& statistics);

/// From a sample of the blocks of a picture that has been searched.
FilterStatistics picture_statistics(const PictureWork& picture);

/// How much less error `taps` leave than the fixed filter of their kind.
double filter_gain(const TapFit& fit, FilterKind kind, const Taps& taps);

/// The differences from the fixed filter that fit best, as far as a header can send them.
TapDeltas best_deltas(const TapFit& fit, FilterKind kind);

/// The set, indices, reuse flags and coefficients with the most gain for their bits. `latest` is the state for reuse.
FilterSyntax choose_filters(const PictureWork& picture, const FilterStatistics& statistics,
                            const PositionFilters& latest, std::optional<std::int64_t> pinned_set,
                            std::optional<std::int64_t> pinned_coeffs_flag);

}  // namespace tiny
