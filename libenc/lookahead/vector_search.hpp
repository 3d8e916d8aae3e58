// Block motion estimation in one reference: an integer search by SAD, then sub-sample refinement by SATD. Vectors are
// in 1/16 sample, and each cost is distortion + lambda * the bits of the vector difference.
#pragma once

#include <span>

#include "libdec/inter/reference_area.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

struct FoundVector {
  MotionVector mv;
  int cost = INT32_MAX;
};

/// An estimate of the bits of a motion vector difference (MVD), at a resolution of 2^bits sixteenths.
inline int difference_bits(MotionVector difference, int bits = 2) {
  const auto component = [&](int d) { return d == 0 ? 1 : 2 * floor_log2((std::abs(d) >> bits) + 1) + 2; };
  return component(difference.x) + component(difference.y);
}

class VectorSearch {
 public:
  /// `target` holds the samples to match, and `lambda` is the distortion that one bit of the vector is equal to.
  VectorSearch(const Toolbox& tools, const PictureFilters& filters, const Frame& reference, ConstPlaneView target,
               Rect block, MotionVector predictor, float lambda)
      : tools_(tools),
        filters_(filters),
        reference_(reference),
        target_(target),
        block_(block),
        predictor_(predictor),
        lambda_(static_cast<int>(16 * lambda)) {}

  /// From the best of `seeds`, tries a star of eight points at each power of two up to `reach`, then descends locally.
  FoundVector integer_search(std::span<const MotionVector> seeds, int reach);
  /// Refines by steps of `step` sixteenths, then of half that, down to `finest`, with up to `rounds` of each.
  FoundVector subpel_search(FoundVector from, int step, int finest, int rounds);
  /// Tries every integer vector up to `reach` on each axis.
  FoundVector full_search(int reach);
  /// Tries every vertical vector up to `reach`, and every horizontal one up to half of that, to find scrolled text.
  FoundVector cross_search(FoundVector best, int reach);
  FoundVector measure(MotionVector mv);

  void predict(MotionVector mv, PlaneView to);

 private:
  void try_integer(int x, int y, FoundVector& best);
  [[nodiscard]] int vector_cost(MotionVector mv) const { return lambda_ * difference_bits(mv - predictor_) >> 4; }

  const Toolbox& tools_;
  const PictureFilters& filters_;
  const Frame& reference_;
  ConstPlaneView target_;
  Rect block_;
  MotionVector predictor_;
  int lambda_;
  std::array<MotionVector, 64> tried_;  ///< A cache of the integer vectors already tried, indexed by their low bits.
  ReferenceArea area_;
  BlockBuffer prediction_;
};

}  // namespace tiny
