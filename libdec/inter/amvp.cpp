#include "libdec/inter/amvp.hpp"

#include "libdec/inter/tmvp.hpp"

namespace tiny {
namespace {

/// A neighbour's vector, scaled to the POC distance of the wanted reference. It comes from `list`, unless the neighbour
/// does not use that list, or only its other list has the wanted distance.
MotionVector vector_towards(const PictureContext& picture, const Motion& motion, int list, int distance) {
  const auto matches = [&](int l) { return motion.uses(l) && picture.reference(motion, l).delta == distance; };
  if (matches(list)) return motion.mv[list];
  const int from = !motion.uses(list) || matches(1 - list) ? 1 - list : list;
  return stretched(motion.mv[from], picture.reference(motion, from).delta, distance);
}

}  // namespace

AmvpList amvp_candidates(const BlockSite& site, int list, int ref_idx, int count) {
  using enum CandidateSource;
  const int distance = site.picture.references[list][ref_idx].delta;
  AmvpList predictors;
  for (const auto [x, y] : motion_neighbours(site.block)) {
    const Cell* cell = site.neighbour(x, y);
    if (cell == nullptr) {
      predictors.pass_over(Neighbour, CandidateFate::Unavailable);
    } else if (cell->traits.intra) {
      predictors.pass_over(Neighbour, CandidateFate::Intra);
    } else {
      predictors.add_if_new(Neighbour, vector_towards(site.picture, cell->motion, list, distance));
      if (predictors.size() == count) return predictors;
    }
  }
  if (const auto stored = tmvp_vector(site)) {
    predictors.add_if_new(Temporal, stretched(stored->mv, stored->distance, distance));
  } else {
    predictors.pass_over(Temporal, CandidateFate::Unavailable);
  }
  while (predictors.size() < 2) predictors.add(Zero, {});
  return predictors;
}

}  // namespace tiny
