#include "libdec/inter/inter_prediction.hpp"

#include <functional>

#include "libdec/inter/bdof_fast.hpp"
#include "libdec/inter/dmvr.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/switched_filters.hpp"
#include "libdec/inter/weights.hpp"

namespace tiny {
namespace {

bool has_equal_weights(const PictureContext& picture, const Motion& motion) {
  return motion.bcw_idx == 0 && !uses_weighted(picture, motion) && !picture.uses_scaled(motion);
}

Rect within(Rect block, Rect part) { return {block.x + part.x, block.y + part.y, part.w, part.h}; }

}  // namespace

void InterPredictor::predict(const InterBlock& block, Frame& frame) {
  predict_luma(block, frame.plane(0).at(block.area.x, block.area.y));
  if (frame.planes() == 1) return;
  const Rect area = frame.format().in_plane(block.area, 1);
  predict_chroma(block, {frame.plane(1).at(area.x, area.y), frame.plane(2).at(area.x, area.y)});
}

void InterPredictor::predict_luma(const InterBlock& block, PlaneView to) {
  block.bdof ? predict_with_flow(block, to) : predict_plane(block.motion, 0, block.area, to);
}

void InterPredictor::predict_chroma(const InterBlock& block, const ChromaViews& to) {
  if (!block.dmvr || std::ranges::none_of(sub_blocks_, std::mem_fn(&FlowSubBlock::has_moved)))
    return predict_both_chroma(block.motion, block.area, to);
  for (const FlowSubBlock& sub : sub_blocks_) {  // Version 2: DMVR has moved some sub-blocks.
    const Rect part = picture_.sequence.samples.in_plane(sub.area, 1);
    predict_both_chroma(refined(block.motion, sub.refinement), within(block.area, sub.area),
                        {to[0].at(part.x, part.y), to[1].at(part.x, part.y)});
  }
}

/// Finds the samples and the filters of one list, in a reference that is not scaled.
[[gnu::always_inline]] inline Interpolation InterPredictor::locate(const Motion& motion, int list, int plane,
                                                                   Rect area) {
  const MotionVector mv = motion.mv[list];
  const int shift = picture_.sequence.samples.shift(plane);
  const Rect moved{area.x + (mv.x >> (4 + shift)), area.y + (mv.y >> (4 + shift)), area.w, area.h};
  const FilterPointers passes =
      plane == 0 ? luma_filters_fast(*picture_.filters, mv, motion.filter_idx) : chroma_filters(mv, shift);
  return {areas_[list].fetch(picture_.reference(motion, list).picture->frame, plane, moved), passes.horizontal,
          passes.vertical};
}

/// Interpolates one list's prediction into `fine_`, from a reference that may be scaled (RPR).
void InterPredictor::interpolate(const Motion& motion, int list, int plane, Rect area) {
  const Reference& ref = picture_.reference(motion, list);
  const Size size = area.size();
  if (!ref.scaled) return picture_.kernels->interpolate(locate(motion, list, plane, area), size, fine_[list]);

  const SequenceHeader& sequence = picture_.sequence;
  const auto [across, down] = scaled_axes(ref.picture->window, picture_.header.window());
  const int x = across.start(area.x, motion.mv[list].x, plane, sequence.samples.shift(plane));
  const int y = down.start(area.y, motion.mv[list].y, plane, sequence.samples.shift(plane));
  const Rect covered{x >> 10, y >> 10, (((x & 1023) + (area.w - 1) * across.step()) >> 10) + 1,
                     (((y & 1023) + (area.h - 1) * down.step()) >> 10) + 1};
  const ConstPlaneView source = areas_[list].fetch(ref.picture->frame, plane, covered);
  const auto phases = scaled_phases(sequence, plane, filter_used(sequence, motion.filter_idx, true));
  const ScaledInterpolation from{source, x & 1023, across.step(), y & 1023, down.step(), phases};
  picture_.kernels->interpolate_scaled(from, size, fine_[list]);
}

/// `area` is in samples of the plane.
[[gnu::always_inline]] inline void InterPredictor::predict_plane(const Motion& motion, int plane, Rect area,
                                                                 PlaneView to) {
  const Kernels& kernels = *picture_.kernels;
  const Size size = area.size();
  if (!has_equal_weights(picture_, motion)) {
    // The general, weighted formula. The two branches below are its simpler forms for equal weights.
    if (motion.uses(0)) interpolate(motion, 0, plane, area);
    if (motion.uses(1)) interpolate(motion, 1, plane, area);
    kernels.weigh(fine_[motion.uses(0) ? 0 : 1], fine_[motion.uses(1) ? 1 : 0], weights_for(picture_, motion, plane),
                  size, to);
  } else if (motion.is_bi()) {
    const std::array from{locate(motion, 0, plane, area), locate(motion, 1, plane, area)};
    if (from[0].is_whole() && from[1].is_whole())
      return kernels.average_samples(from[0].source, from[1].source, size, to);
    kernels.interpolate(from[0], size, fine_[0]);
    kernels.interpolate_average(from[1], size, fine_[0], to);
  } else {
    kernels.interpolate_round(locate(motion, motion.uses(0) ? 0 : 1, plane, area), size, to);
  }
}

void InterPredictor::predict_both_chroma(const Motion& motion, Rect luma_area, const ChromaViews& to) {
  const Rect area = picture_.sequence.samples.in_plane(luma_area, 1);
  if (!has_equal_weights(picture_, motion) || picture_.sequence.samples.chroma != ChromaFormat::Yuv420) {
    for (int plane = 1; plane < kPlanes; ++plane) predict_plane(motion, plane, area, to[plane - 1]);
    return;
  }
  // The usual case, 4:2:0 with equal weights, gives the same result faster with one kernel for both planes.
  const auto locate_both = [&](int list) {
    const MotionVector mv = motion.mv[list];
    const Rect moved{area.x + (mv.x >> 5), area.y + (mv.y >> 5), area.w, area.h};
    return ChromaInterpolation{areas_[list].fetch_chroma(picture_.reference(motion, list).picture->frame, moved),
                               mv.x & 31, mv.y & 31};
  };
  if (motion.is_bi()) {
    picture_.kernels->predict_chroma(std::array{locate_both(0), locate_both(1)}, area.size(), to);
  } else {
    picture_.kernels->predict_chroma(std::array{locate_both(motion.uses(0) ? 0 : 1)}, area.size(), to);
  }
}

/// Finds both references of a block for BDOF. Its `fine` predictions are made by `interpolate_for_flow`.
FlowBlock InterPredictor::locate_for_flow(const Motion& motion, Rect area) {
  const BdofSettings& settings = picture_.sequence.bdof;
  FlowBlock block{{fine_[0].row(0), fine_[1].row(0)}, {}, area.size(), settings.window, settings.solver};
  for (int list = 0; list < 2; ++list) {
    located_[list] = locate(motion, list, 0, area);
    block.nearest[list] = located_[list].source.at(motion.mv[list].x >> 3 & 1, motion.mv[list].y >> 3 & 1);
  }
  return block;
}

void InterPredictor::interpolate_for_flow(Size size) {
  for (int list = 0; list < 2; ++list) picture_.kernels->interpolate(located_[list], size, fine_[list]);
}

void InterPredictor::predict_with_flow(const InterBlock& block, PlaneView to) {
  const Kernels& kernels = *picture_.kernels;
  const FlowBlock whole = locate_for_flow(block.motion, block.area);
  // At whole samples, only a block with something to correct needs the 14-bit predictions.
  const bool at_samples = located_[0].is_whole() && located_[1].is_whole();
  if (!at_samples) interpolate_for_flow(whole.size);
  test_sub_blocks(kernels, picture_.sequence.bdof, whole, at_samples, sub_blocks_);
  if (at_samples && std::ranges::all_of(sub_blocks_, &FlowSubBlock::plain) && !uses_weighted(picture_, block.motion))
    return kernels.average_samples(whole.nearest[0], whole.nearest[1], whole.size, to);
  if (at_samples) interpolate_for_flow(whole.size);
  if (block.dmvr) refine_vectors(block);  // Version 2.

  for_each_unmoved_fast(sub_blocks_, whole.size, [&](Rect area, bool plain) {
    const FlowBlock part = whole.part(area);
    if (plain) {
      kernels.average(part.fine[0], part.fine[1], part.size, to.at(area.x, area.y));
    } else {
      kernels.optical_flow(part, to.at(area.x, area.y));
    }
  });

  // Version 2, from here to the end of the function.
  if (block.dmvr) predict_moved_sub_blocks(block, to);
  if (uses_weighted(picture_, block.motion)) {  // Both lists have the same weight, so apply it to the result.
    kernels.interpolate({to}, whole.size, fine_[0]);
    kernels.weigh(fine_[0], fine_[0], weights_for(picture_, block.motion, 0), whole.size, to);
  }
}

/// Version 2: DMVR looks for better vectors for each sub-block that has not taken the early exit.
void InterPredictor::refine_vectors(const InterBlock& block) {
  ReferenceArea scratch;
  for (FlowSubBlock& sub : sub_blocks_) {
    if (!sub.plain) sub.refinement = dmvr_offset(picture_, block.motion, within(block.area, sub.area), scratch);
  }
}

/// Version 2: a sub-block whose vectors DMVR has changed is interpolated again, and then corrected by BDOF.
void InterPredictor::predict_moved_sub_blocks(const InterBlock& block, PlaneView to) {
  for (const FlowSubBlock& sub : sub_blocks_) {
    if (!sub.has_moved()) continue;
    const FlowBlock moved = locate_for_flow(refined(block.motion, sub.refinement), within(block.area, sub.area));
    interpolate_for_flow(moved.size);
    picture_.kernels->optical_flow(moved, to.at(sub.area.x, sub.area.y));
  }
}

}  // namespace tiny
