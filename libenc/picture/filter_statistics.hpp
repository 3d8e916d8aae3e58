// The statistics for choosing interpolation filters, as in Wiener filter design. The squared prediction error is a
// quadratic in the taps, so correlations gathered in one pass can rate any filter, and give the best by least squares.
#pragma once

#include "libenc/dsp/portable_math.hpp"
#include "libenc/search/search_state.hpp"

namespace tiny {

/// Feature i is the sample under tap i minus the sample under the centre tap. Phase 3/4 is mirrored onto phase 1/4.
using TapFit = LeastSquares<std::tuple_size_v<Taps>>;
/// One feature for each basis filter: first the horizontal ones, then the vertical ones.
using WeightFit = LeastSquares<2 * std::tuple_size_v<FilterWeights>>;

/// A gain is the fall in distortion against the fixed filters, divided by lambda, and so in bits.
struct FilterStatistics {
  std::array<std::array<TapFit, 2>, kFilterPositions> passes{};  ///< By position, then horizontal or vertical pass.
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

  /// Adds the luma of one 8x8 block, which stands for `copies` blocks of the picture.
  void add(Point at, const Motion& motion, double inverse_lambda, double copies);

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
  Samples error_{};  ///< The current block's prediction error, times its number of lists.
  ReferenceArea reference_;
  BlockBuffer buffer_;
};

/// Gathers the statistics from a subset of the blocks of a picture that has had its first pass.
FilterStatistics picture_statistics(const PictureWork& picture);

}  // namespace tiny
