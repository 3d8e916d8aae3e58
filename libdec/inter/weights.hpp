// Bi-prediction with CU-level weights (BCW), and weighted prediction for each reference (specification: Weights).
#pragma once

#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// The BCW weight of list 1, in eighths, by `bcw_idx`. List 0 has the rest.
inline constexpr std::array<int, kBcwCount> kBcwShares{4, 5, 3, 10, -2};

constexpr bool is_weighted(const ReferenceSyntax& ref) { return ref.weight_delta != 0 || ref.offset != 0; }

inline bool uses_weighted(const PictureContext& picture, const Motion& motion) {
  return (motion.uses(0) && is_weighted(picture.reference(motion, 0))) ||
         (motion.uses(1) && is_weighted(picture.reference(motion, 1)));
}

/// Both kinds of weight in one formula. Chroma is scaled about mid-grey, with no offset. Offsets are in 8-bit units.
inline Weights weights_for(const PictureContext& picture, const Motion& motion, int plane) {
  const int share1 = motion.is_bi() ? kBcwShares[motion.bcw_idx] : motion.uses(1) ? 8 : 0;
  Weights weights{.offset = 1 << (Weights::kBits - 1 - picture.sequence.samples.depth)};
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const Reference& ref = picture.reference(motion, list);
    const int share = list == 1 ? share1 : 8 - share1;
    (list == 0 ? weights.w0 : weights.w1) = share * (kUnitWeight + ref.weight_delta);
    weights.offset += share * (plane == 0 ? ref.offset : -2 * ref.weight_delta) * (1 << (Weights::kBits - 8 - 3));
  }
  return weights;
}

}  // namespace tiny
