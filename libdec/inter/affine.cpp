#include "libdec/inter/affine.hpp"

#include "libdec/inter/amvp.hpp"
#include "libdec/inter/merge.hpp"

namespace tiny {
namespace {

/// Why no affine model can be inherited from a neighbour, or nothing if one can.
std::optional<CandidateFate> lacks_model(const Cell* cell) {
  if (cell == nullptr) return CandidateFate::Unavailable;
  if (cell->traits.intra) return CandidateFate::Intra;
  if (!cell->traits.affine) return CandidateFate::NotAffine;
  return std::nullopt;
}

/// An affine neighbour's model, moved from the centre of its 8x8 to the centre of this block.
BlockMotion inherited(const Cell& cell, Point at, Rect block) {
  const int dx = block.x + block.w / 2 - (at.x / 8 * 8 + 4);
  const int dy = block.y + block.h / 2 - (at.y / 8 * 8 + 4);
  return {warped(cell, dx, dy), cell.warp};
}

}  // namespace

Motion warped(const BlockMotion& model, int dx, int dy) {
  Motion motion = model.motion;
  for (int list = 0; list < 2; ++list) {
    const auto [zoom, turn] = model.warp[list];
    motion.mv[list] = clipped_vector(motion.mv[list].x + round_away(zoom * dx - turn * dy, kWarpBits),
                                     motion.mv[list].y + round_away(turn * dx + zoom * dy, kWarpBits));
  }
  return motion;
}

AffineMergeList affine_candidates(const BlockSite& site) {
  AffineMergeList list;
  for (const Point at : motion_neighbours(site.block)) {
    const Cell* cell = site.neighbour(at.x, at.y);
    if (const auto why = lacks_model(cell)) {
      list.pass_over(CandidateSource::Neighbour, *why);
    } else {
      list.add_if_new(CandidateSource::Neighbour, inherited(*cell, at, site.block));
      if (list.size() == kAffineMergeCount) return list;
    }
  }
  for (const Motion& plain : merge_candidates(site, kAffineMergeCount - list.size())) {
    list.add(CandidateSource::Plain, {plain});
  }
  return list;
}

AffinePredictors affine_predictors(const BlockSite& site, int list, int ref_idx) {
  AffinePredictors predictors;
  for (const Point at : motion_neighbours(site.block)) {
    const Cell* cell = site.neighbour(at.x, at.y);
    if (const auto why = lacks_model(cell)) {
      predictors.pass_over(CandidateSource::Neighbour, *why);
    } else if (cell->motion.ref_idx[list] != ref_idx) {
      predictors.pass_over(CandidateSource::Neighbour, CandidateFate::OtherReference);
    } else {
      const BlockMotion model = inherited(*cell, at, site.block);
      predictors.add(CandidateSource::Neighbour, {model.motion.mv[list], model.warp[list]});
      break;
    }
  }
  const AmvpList plain = amvp_candidates(site, list, ref_idx);
  for (int i = 0; predictors.size() < 2; ++i) predictors.add(CandidateSource::Plain, {plain[i], {}});
  return predictors;
}

}  // namespace tiny
