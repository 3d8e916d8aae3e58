#include "libdec/inter/affine.hpp"

#include <optional>

#include "libdec/inter/merge.hpp"
#include "libdec/inter/vector_prediction.hpp"

namespace tiny {
namespace {

/// An affine neighbour's model, moved from the centre of its 8x8 to the centre of this block.
std::optional<BlockMotion> inherited(const BlockSite& site, Point at, CandidateLog* log) {
  const Cell* cell = site.neighbour(at.x, at.y);
  if (cell == nullptr || !cell->traits.affine) {
    note_refusal(log, CandidateSource::Neighbour, cell, CandidateFate::NotAffine);
    return std::nullopt;
  }
  const Rect block = site.block;
  return BlockMotion{
      warped(*cell, block.x + block.w / 2 - (at.x / 8 * 8 + 4), block.y + block.h / 2 - (at.y / 8 * 8 + 4)),
      cell->warp};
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

std::array<BlockMotion, kAffineMergeCount> affine_candidates(const BlockSite& site, CandidateLog* log) {
  std::array<BlockMotion, kAffineMergeCount> list;
  int size = 0;
  for (const Point at : motion_neighbours(site.block)) {
    const auto model = inherited(site, at, log);
    if (!model) continue;
    const bool is_new = size == 0 || *model != list[0];
    if (is_new) list[size++] = *model;
    note_offer(log, CandidateSource::Neighbour, model->motion, is_new, model->warp);
    if (size == kAffineMergeCount) return list;
  }
  const MergeList plain = merge_candidates(site, kAffineMergeCount - size);
  for (int i = size; i < kAffineMergeCount; ++i) {
    list[i].motion = plain[i - size];
    note_offer(log, CandidateSource::Plain, list[i].motion);
  }
  return list;
}

std::array<AffinePredictor, 2> affine_predictors(const BlockSite& site, int list, int ref_idx, CandidateLog* log) {
  const std::array<MotionVector, 2> plain = vector_predictors(site, list, ref_idx);
  for (const Point at : motion_neighbours(site.block)) {
    const auto model = inherited(site, at, log);
    if (!model) continue;
    if (model->motion.ref_idx[list] == ref_idx) {
      note_predictor(log, CandidateSource::Neighbour, list, model->motion.mv[list], model->warp[list]);
      note_predictor(log, CandidateSource::Plain, list, plain[0]);
      return {{{model->motion.mv[list], model->warp[list]}, {plain[0], {}}}};
    }
    if (log != nullptr) log->push_back({CandidateSource::Neighbour, CandidateFate::OtherReference});
  }
  for (const MotionVector mv : plain) note_predictor(log, CandidateSource::Plain, list, mv);
  return {{{plain[0], {}}, {plain[1], {}}}};
}

BlockMotion affine_motion(const BlockSite& site, const MotionSyntax& syntax) {
  if (syntax.merge) return affine_candidates(site)[syntax.merge_idx];
  BlockMotion model;
  for (int list = 0; list < 2; ++list) {
    if (!uses_list(syntax.direction, list)) continue;
    const AffinePredictor predictor = affine_predictors(site, list, syntax.ref_idx[list])[syntax.mvp_idx[list]];
    model.motion.ref_idx[list] = static_cast<std::int8_t>(syntax.ref_idx[list]);
    model.motion.mv[list] = add_difference(predictor.mv, syntax.mvd[list], MvResolution::Quarter);
    model.warp[list] = add_corner_difference(predictor.warp, syntax.corner_mvd[list], site.unit.log2);
  }
  model.motion.bcw_idx = syntax.bcw_idx;
  return model;
}

}  // namespace tiny
