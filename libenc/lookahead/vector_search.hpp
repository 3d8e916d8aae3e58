// Finds the vector of one block in one reference: downhill over whole samples, then over fractions.
#pragma once

#include <span>

#include "libdec/inter/reference_area.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

struct FoundVector {
  MotionVector mv;
  int cost = INT32_MAX;
};

/// About how many bits it takes to send a difference, at a resolution of 2^bits sixteenths.
inline int difference_bits(MotionVector difference, int bits = 2) {
  const auto component = [&](int d) { return d == 0 ? 1 : 2 * floor_log2((std::abs(d) >> bits) + 1) + 2; };
  return component(difference.x) + component(difference.y);
}

class VectorSearch {
 public:
  /// `target` is what the block should look like. A bit of the vector costs as much as `bit_cost` of difference.
  VectorSearch(const Toolbox& tools, const PictureFilters& filters, const Frame& reference, ConstPlaneView target,
               Rect block, MotionVector predictor, float bit_cost)
      : tools_(tools),
        filters_(filters),
        reference_(reference),
        target_(target),
        block_(block),
        predictor_(predictor),
        bit_cost_(static_cast<int>(16 * bit_cost)) {}

  /// From the best of `seeds`. It first looks in eight directions at each power of two up to `reach` samples.
  FoundVector whole_samples(std::span<const MotionVector> seeds, int reach);
  /// Steps of `step` sixteenths, then of half that, down to `finest`; each up to `rounds` times. Costs are SATD.
  FoundVector fractions(FoundVector from, int step, int finest, int rounds);
  /// Every whole-sample vector up to `reach` on each axis.
  FoundVector everywhere(int reach);
  /// Improves on `best` by looking far along each axis, which is how text scrolls.
  FoundVector along_axes(FoundVector best, int reach);
  FoundVector measure(MotionVector mv);

  void predict(MotionVector mv, PlaneView to);

 private:
  void try_whole(int x, int y, FoundVector& best);
  [[nodiscard]] int vector_cost(MotionVector mv) const { return bit_cost_ * difference_bits(mv - predictor_) >> 4; }

  const Toolbox& tools_;
  const PictureFilters& filters_;
  const Frame& reference_;
  ConstPlaneView target_;
  Rect block_;
  MotionVector predictor_;
  int bit_cost_;
  std::array<MotionVector, 64> tried_;  ///< The latest whole-sample vectors, by their low bits.
  ReferenceArea area_;
  BlockBuffer prediction_;
};

}  // namespace tiny
