#include "libdec/block/planner.hpp"

#include "libdec/block/block_motion.hpp"
#include "libdec/inter/ciip.hpp"
#include "libdec/inter/concealment.hpp"
#include "libdec/inter/tmvp.hpp"

namespace tiny {

void Planner::start(const PictureContext& picture, DecodedPicture& output, Deblocker& deblocker, Observer* observer) {
  picture_ = &picture;
  output_ = &output;
  deblocker_ = &deblocker;
  observer_ = observer;
  map_.reset(picture.header.size.w, 2 * picture.sequence.ctu_size());
  deblocker.start(picture);
}

void Planner::start_ctu(SliceMemory& slice, int x, int y) {
  const int log2 = picture_->sequence.log2_ctu_size;
  region_ = region_of(picture_->sequence, picture_->header.size, slice.shape, x >> log2, y >> log2);
  // The QP predictor and the HMVP table restart in each CTU row, so that an encoder can work on several rows at once.
  if (x >> log2 == slice.shape.first_column(y >> log2)) {
    slice.qp = slice.header.qp;
    slice.motions = {};
  }

  const Square ahead{x + (2 << log2), y, log2};
  if (const DecodedPicture* collocated = picture_->collocated()) prefetch_motion(*collocated, ahead);
  if (output_->has_motion) prefetch_motion(*output_, ahead);
}

void Planner::plan_ctus(SliceMemory& slice, const BlockLists& syntax, RowPlan& plan) {
  const int within_ctu = picture_->sequence.ctu_size() - 1;
  std::span<const TransformBlock> remaining = syntax.transforms;
  for (const CodingUnit& unit : syntax.units) {
    if (((unit.block.x | unit.block.y) & within_ctu) == 0) start_ctu(slice, unit.block.x, unit.block.y);
    slice.qp = qp_after(slice.qp, unit.qp_delta);
    const auto transforms = remaining.first(unit.transform_count);
    remaining = remaining.subspan(unit.transform_count);
    // Mark transform edges first, so that `place` can then give an edge between two blocks the mean of their QPs.
    const bool intra = unit.kind == CuMode::Intra;
    for (const TransformBlock& t : transforms) {
      if (t.plane != 0 || (!intra && t.coefficient_count == 0)) continue;
      deblocker_->mark_transform(t.block, intra ? EdgeStrength::Intra : EdgeStrength::Residual, slice.qp);
    }
    const std::size_t first_step = plan.steps.size();
    if (intra) {
      plan_intra_unit(slice, unit, transforms, plan);
    } else {
      plan_inter_unit(slice, unit, transforms, plan);
    }
    if (observer_) observer_->steps(std::span(plan.steps).subspan(first_step));
  }
}

void Planner::plan_intra_unit(SliceMemory& slice, const CodingUnit& unit, std::span<const TransformBlock> transforms,
                              RowPlan& plan) {
  BlockSite site{*picture_, map_, region_, unit.block, {}};
  std::array<Rect, 4> blocks{};
  std::array<std::uint8_t, 4> modes{};
  for (int i = 0; i < block_count(unit.partition); ++i) {
    site.block = blocks[i] = partition_block(unit.block, unit.partition, i);
    const MpmDerivation mpm = derive_mpm(site, slice.header.mpm_count, slice.history);
    modes[i] = luma_mode(unit.intra[i], mpm.list, picture_->sequence.mpm_miss_rule);
    ++slice.history[modes[i]];
    const Cell cell{{}, modes[i], static_cast<std::uint8_t>(slice.qp), traits_of(unit)};
    for_each_area(site.block, [&](Rect area) { place(area, cell); });
    if (observer_) observer_->intra_block({slice.header.index, site.block, unit, i, slice.qp, region_}, modes[i], mpm);
  }
  for (const TransformBlock& t : transforms) {
    TransformStep& step = plan.steps.emplace_back();
    step.transform = t;
    step.prediction = TransformStep::Prediction::Intra;
    step.qp = plane_qp(*picture_, t.plane, slice.qp);
    step.flags = slice.header.intra;
    step.neighbours = intra_neighbours(site, t.block, t.plane, step.flags);
    if (t.plane == 0) {
      int i = 0;
      while (!blocks[i].contains(t.block.x, t.block.y)) ++i;
      step.mode = modes[i];
    } else {
      step.mode = chroma_mode(unit.chroma_mode, modes[0]);
      step.weight = unit.cfl_alpha[t.plane - 1];
    }
  }
}

void Planner::plan_inter_unit(SliceMemory& slice, const CodingUnit& unit, std::span<const TransformBlock> transforms,
                              RowPlan& plan) {
  BlockSite site{*picture_, map_, region_, unit.block, {}, &slice.motions};
  for (int i = 0; i < block_count(unit.partition); ++i) {
    site.block = partition_block(unit.block, unit.partition, i);
    const std::size_t first = plan.inter_blocks.size();
    const BlockMotion motion = derive_motion(site, unit.motion[i], plan.inter_blocks, observer_);
    const auto areas = std::span(plan.inter_blocks).subspan(first);
    if (observer_) observer_->inter_block({slice.header.index, site.block, unit, i, slice.qp, region_}, motion, areas);
    for (const InterBlock& block : areas) {
      place(block.area, inter_cell(*picture_, block.motion, motion.warp, traits_of(unit), slice.qp));
      note_rows_needed(block, plan);
    }
  }
  if (picture_->sequence.hmvp_enabled)  // Version 2.
    slice.motions.add(unit, map_.at(site.block.right() - 1, site.block.bottom() - 1).motion);
  const SampleFormat& format = picture_->sequence.samples;
  for (std::uint8_t plane = 0; unit.motion[0].ciip && plane < format.planes(); ++plane) {
    const Square block = format.in_plane(unit.block, plane);
    plan.steps.push_back({.transform = {block, plane},
                          .prediction = TransformStep::Prediction::Ciip,
                          .weight = static_cast<std::int8_t>(ciip_weight(site)),
                          .flags = slice.header.intra,
                          .neighbours = intra_neighbours(site, block, plane, slice.header.intra)});
  }
  for (const TransformBlock& t : transforms) {
    if (t.coefficient_count == 0) continue;
    TransformStep& step = plan.steps.emplace_back();
    step.transform = t;
    step.qp = plane_qp(*picture_, t.plane, slice.qp);
  }
}

void Planner::plan_lost_ctu(int x, int y, RowPlan& plan) {
  const int size = picture_->sequence.ctu_size();
  const Rect ctu = cut_to({x, y, size, size}, picture_->header.coded_size());
  for (int top = y; top < ctu.bottom(); top += kConcealedSide) {
    for (int left = x; left < ctu.right(); left += kConcealedSide) {
      const Rect area = cut_to({left, top, kConcealedSide, kConcealedSide}, picture_->header.coded_size());
      const Motion motion = concealed_motion(*picture_, area, top > 0 ? &map_.at(left, top - 1) : nullptr);
      place(area, inter_cell(*picture_, motion, {}, {}, picture_->header.qp));
      note_rows_needed(plan.inter_blocks.emplace_back(InterBlock{area, motion}), plan);
    }
  }
}

/// Records an area for the deblocking filter, for the prediction of later blocks, and for TMVP in later pictures.
void Planner::place(Rect area, const Cell& cell) {
  if (output_->has_motion) store_motion(*picture_, area, cell.motion, *output_);
  deblocker_->mark_prediction(map_, area, cell);
  map_.store(area, cell);
}

void Planner::note_rows_needed(const InterBlock& block, RowPlan& plan) const {
  constexpr int kFilterReach = 10;  // In luma rows. It covers the chroma filter, and the longest luma one after DMVR.
  for (int list = 0; list < 2; ++list) {
    if (!block.motion.uses(list)) continue;
    const int lowest = block.area.bottom() + (block.motion.mv[list].y >> 4) + kFilterReach;
    int& rows = plan.rows_needed[list][block.motion.ref_idx[list]];
    rows = std::max({rows, 1, picture_->reference(block.motion, list).scaled ? kMaxPictureSide : lowest});
  }
}

}  // namespace tiny
