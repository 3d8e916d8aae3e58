#include "apps/inspect/recorder.hpp"

#include <utility>

namespace tiny {
namespace {

/// `as_motion` turns an entry of the list into a `BlockMotion`.
std::vector<RecordedStep> steps_of(const auto& candidates, auto as_motion) {
  std::vector<RecordedStep> steps;
  for (const auto [source, fate, entry] : candidates.steps()) {
    const bool offered = fate == CandidateFate::Listed || fate == CandidateFate::Repeat;
    steps.push_back({source, fate, offered ? as_motion(candidates[entry]) : BlockMotion{}});
  }
  return steps;
}

BlockMotion in_list(int list, MotionVector mv, Warp warp) {
  BlockMotion model;
  model.motion.mv[list] = mv;
  model.warp[list] = warp;
  return model;
}

}  // namespace

void Recorder::intra_block(const PlannedBlock& block, int mode, const MpmDerivation& mpm) {
  next_.mode = mode;
  next_.mpm = mpm;
  add(block);
}

void Recorder::candidates(const MergeList& list) {
  next_.candidates.assign(list.begin(), list.end());
  next_.candidate_steps[0] = steps_of(list, [](const Motion& motion) { return BlockMotion{motion}; });
}

void Recorder::candidates(const AffineMergeList& list) {
  for (const BlockMotion& model : list) next_.candidates.push_back(model.motion);
  next_.candidate_steps[0] = steps_of(list, [](const BlockMotion& model) { return model; });
}

void Recorder::predictors(int list, const VectorPredictors& predictors) {
  next_.candidate_steps[list] = steps_of(predictors, [list](MotionVector mv) { return in_list(list, mv, {}); });
}

void Recorder::predictors(int list, const AffinePredictors& predictors) {
  next_.candidate_steps[list] = steps_of(predictors, [list](AffinePredictor p) { return in_list(list, p.mv, p.warp); });
}

void Recorder::inter_block(const PlannedBlock& block, const BlockMotion& motion, std::span<const InterBlock> areas) {
  next_.motion = motion;
  next_.areas.assign(areas.begin(), areas.end());
  const Size size{block.area.w, block.area.h};
  if (record) next_.bdof = bdof_failures(record->context, size, block.unit.motion[block.index], motion.motion);
  add(block);
}

void Recorder::row(const RowPlan& plan) {
  if (!record) return;
  record->steps.insert(record->steps.end(), plan.steps.begin(), plan.steps.end());
  record->coefficients.insert(record->coefficients.end(), plan.coefficients.begin(), plan.coefficients.end());
}

void Recorder::add(const PlannedBlock& block) {
  static_cast<PlannedBlock&>(next_) = block;
  if (record) record->blocks.push_back(std::move(next_));
  next_ = {};
}

}  // namespace tiny
