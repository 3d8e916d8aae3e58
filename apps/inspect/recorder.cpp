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

void Recorder::begin_slice(int index) { next_to_plan_[index] = ctu_start_ = cu_start_ = blocks_.size(); }

void Recorder::parsed(const Structure& structure) {
  if (is(structure.name, "coding_tree_unit")) {
    ctu_start_ = cu_start_ = blocks_.size();
    waiting_ = 0;
  } else if (is(structure.name, "coding_tree")) {
    cu_start_ = blocks_.size();
  } else if (is(structure.name, "prediction_block")) {
    BlockRecord& block = blocks_.emplace_back();
    block.area = structure.area;
    block.ordinal = blocks_.size() - 1;
    block.cost = std::exchange(waiting_, 0);
  } else if (is(structure.name, "transform_block") && structure.name.index == 0) {
    blocks_[owner_of(structure.area)].transforms.push_back(structure.area);
  }
}

std::size_t Recorder::charge(Rect area, Ticks cost) {
  const std::size_t owner = owner_of(area);
  (owner == blocks_.size() ? waiting_ : blocks_[owner].cost) += cost;
  return owner;
}

void Recorder::discard_ctu() {
  for (BlockRecord& block : std::span(blocks_).subspan(ctu_start_)) block.lost = true;
}

/// The block of the current coding unit that holds an area. If the unit has no block yet, it is the next block.
std::size_t Recorder::owner_of(Rect area) const {
  if (cu_start_ == blocks_.size()) return cu_start_;
  std::size_t i = blocks_.size() - 1;
  while (i > cu_start_ && !blocks_[i].area.contains(area.x, area.y)) --i;
  return i;
}

void Recorder::start_record(std::int64_t number, const PictureContext& context) {
  record_ = std::make_shared<PictureRecord>(PictureRecord{number, context});
}

std::shared_ptr<PictureRecord> Recorder::finish_record() {
  std::erase_if(blocks_, [](const BlockRecord& block) { return block.lost; });
  if (record_) record_->blocks = std::move(blocks_);
  blocks_.clear();
  return std::exchange(record_, nullptr);
}

BlockRecord& Recorder::next_in_slice(const PlannedBlock& block) {
  std::size_t& next = next_to_plan_.at(block.slice);
  while (blocks_.at(next).lost) ++next;
  region_ = block.region;
  static_cast<PlannedBlock&>(blocks_[next]) = block;
  return blocks_[next++];
}

void Recorder::intra_block(const PlannedBlock& block, int mode, const MpmDerivation& mpm) {
  if (!record_) return;
  BlockRecord& record = next_in_slice(block);
  record.mode = mode;
  record.mpm = mpm;
}

void Recorder::candidates(const MergeList& list) {
  candidates_.assign(list.begin(), list.end());
  candidate_steps_[0] = steps_of(list, [](const Motion& motion) { return BlockMotion{motion}; });
}

void Recorder::candidates(const AffineMergeList& list) {
  for (const BlockMotion& model : list) candidates_.push_back(model.motion);
  candidate_steps_[0] = steps_of(list, [](const BlockMotion& model) { return model; });
}

void Recorder::predictors(int list, const AmvpList& predictors) {
  candidate_steps_[list] = steps_of(predictors, [list](MotionVector mv) { return in_list(list, mv, {}); });
}

void Recorder::predictors(int list, const AffinePredictors& predictors) {
  candidate_steps_[list] = steps_of(predictors, [list](AffinePredictor p) { return in_list(list, p.mv, p.warp); });
}

void Recorder::inter_block(const PlannedBlock& block, const BlockMotion& motion, std::span<const InterBlock> areas) {
  auto candidates = std::exchange(candidates_, {});
  auto candidate_steps = std::exchange(candidate_steps_, {});
  if (!record_) return;
  BlockRecord& record = next_in_slice(block);
  record.motion = motion;
  record.areas.assign(areas.begin(), areas.end());
  record.candidates = std::move(candidates);
  record.candidate_steps = std::move(candidate_steps);
  const Size size{block.area.w, block.area.h};
  record.bdof = bdof_failures(record_->context, size, block.unit.motion[block.index], motion.motion);
}

void Recorder::steps(std::span<const TransformStep> steps) {
  if (!record_) return;
  for (const TransformStep& step : steps) record_->steps.push_back({step, region_});
}

void Recorder::coefficients(std::span<const Coefficient> coefficients) {
  if (record_) record_->coefficients.insert(record_->coefficients.end(), coefficients.begin(), coefficients.end());
}

}  // namespace tiny
