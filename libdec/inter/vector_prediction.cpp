#include "libdec/inter/vector_prediction.hpp"

#include <optional>

#include "libdec/inter/merge.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/temporal.hpp"

namespace tiny {
namespace {

/// A neighbour's vector, from the same list unless only the other has the wanted reference, or none; stretched to it.
MotionVector vector_towards(const PictureContext& picture, const Motion& motion, int list, int distance) {
  const auto matches = [&](int l) { return motion.uses(l) && picture.reference(motion, l).delta == distance; };
  if (matches(list)) return motion.mv[list];
  const int from = !motion.uses(list) || matches(1 - list) ? 1 - list : list;
  return stretched(motion.mv[from], picture.reference(motion, from).delta, distance);
}

}  // namespace

std::array<MotionVector, 2> vector_predictors(const BlockSite& site, int list, int ref_idx, CandidateLog* log,
                                              int count) {
  const int distance = site.picture.references[list][ref_idx].delta;
  std::array<MotionVector, 2> predictors{};
  int size = 0;
  const auto offer = [&](CandidateSource source, MotionVector mv) {
    const bool is_new = size == 0 || mv != predictors[0];
    if (is_new) predictors[size++] = mv;
    note_predictor(log, source, list, mv, {}, is_new);
  };
  for (const auto [x, y] : motion_neighbours(site.block)) {
    const Cell* cell = site.neighbour(x, y);
    if (cell == nullptr || cell->traits.intra) {
      note_refusal(log, CandidateSource::Neighbour, cell);
      continue;
    }
    offer(CandidateSource::Neighbour, vector_towards(site.picture, cell->motion, list, distance));
    if (size == count) return predictors;
  }
  if (const auto stored = temporal_vector(site)) {
    offer(CandidateSource::Temporal, stretched(stored->mv, stored->distance, distance));
  } else {
    note_refusal(log, CandidateSource::Temporal);
  }
  for (; size < 2; ++size) note_predictor(log, CandidateSource::Zero, list, predictors[size]);
  return predictors;
}

Motion signalled_motion(const BlockSite& site, const MotionSyntax& syntax) {
  Motion motion;
  for (int list = 0; list < 2; ++list) {
    if (!uses_list(syntax.direction, list)) continue;
    const VectorDifference mirrored{clip16(-syntax.mvd[0].x), clip16(-syntax.mvd[0].y)};
    const int index = syntax.mvp_idx[list];
    const MotionVector predictor = vector_predictors(site, list, syntax.ref_idx[list], nullptr, index + 1)[index];
    motion.ref_idx[list] = static_cast<std::int8_t>(syntax.ref_idx[list]);
    motion.mv[list] =
        add_difference(predictor, syntax.smvd && list == 1 ? mirrored : syntax.mvd[list], syntax.resolution);
  }
  motion.filter_idx = own_filter_idx(site.picture.sequence, syntax.resolution);
  motion.bcw_idx = syntax.bcw_idx;
  return motion;
}

}  // namespace tiny
