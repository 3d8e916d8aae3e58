// What other interpolation filters would have gained in a picture. A filter's effect on the squared error is a
// quadratic in its taps. So one pass over some blocks gives sums from which any filter can be judged, and the best
// found by least squares.
#pragma once

#include "libenc/dsp/portable_math.hpp"
#include "libenc/search/search_state.hpp"

namespace tiny {

/// Feature i is the sample under tap i less the one under the centre tap, with a three-quarter phase mirrored.
using TapFit = LeastSquares<std::tuple_size_v<Taps>>;
/// A feature for each basis filter: first those across, then those down.
using WeightFit = LeastSquares<2 * std::tuple_size_v<FilterWeights>>;

/// All gains are in bits, against the fixed filters.
struct FilterStatistics {
  /// By position, then horizontal or vertical pass.
  std::array<std::array<TapFit, 2>, kFilterPositions> passes{};
  /// By position and choice, for the choices that are not separable.
  std::array<std::array<double, 8>, kFilterPositions> diagonal_gains{};
  WeightFit weights;
};

constexpr int quarters_of(int position, int direction) {
  return direction == 0 ? quarter_x(position) : quarter_y(position);
}

/// Calls `visit(direction, kind, fit)` for the one or two passes of a position.
void for_each_pass(const FilterStatistics& statistics, int position, auto visit) {
  for (int direction = 0; direction < 2; ++direction) {
    const int quarters = quarters_of(position, direction);
    if (quarters != 0)
      visit(direction, FilterKind{needs_two_passes(position), quarters == 2}, statistics.passes[position][direction]);
  }
}

class FilterSurvey {
 public:
  FilterSurvey(const Toolbox& tools, const PictureContext& picture, const Frame& source);

  /// Adds the luma of an 8x8. `price` is the bits that a unit of its squared error is worth, and `copies` how many
  /// blocks it stands for.
  void add(Point at, const Motion& motion, double price, double copies);

  FilterStatistics statistics;

 private:
  using Samples = std::array<std::int16_t, 64>;

  [[nodiscard]] double dot(const Samples& a, const Samples& b) const {
    return tools_.measures.dot(a.data(), b.data(), 64);
  }
  Samples predict(const Frame& reference, MotionVector mv, FilterPointers passes);
  ConstPlaneView through_other_pass(const Frame& reference, MotionVector mv, int direction);
  void add_taps(const Frame& reference, MotionVector mv, int lists, double weight);
  void add_diagonals(const Frame& reference, MotionVector mv, int lists, double weight);
  void add_weights(const Motion& motion, double weight);

  const Toolbox& tools_;
  const PictureContext& picture_;
  const Frame& source_;
  std::shared_ptr<const PictureFilters> fixed_;
  Point at_;
  Samples error_{};  ///< Of the current block, times its number of lists.
  ReferenceArea reference_;
  BlockBuffer buffer_;
};

/// From a sample of the blocks of a picture that has been searched.
FilterStatistics picture_statistics(const PictureWork& picture);

}  // namespace tiny
