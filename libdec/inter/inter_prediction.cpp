#include "libdec/inter/inter_prediction.hpp"

#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/weights.hpp"

namespace tiny {

/// Finds the samples and the filters of one list, in a reference that is not scaled.
Interpolation InterPredictor::locate(const Motion& motion, int list, int plane, Rect area) {
  const MotionVector mv = motion.mv[list];
  const int fraction_bits = 4 + plane_shift(plane);
  const Rect moved{area.x + (mv.x >> fraction_bits), area.y + (mv.y >> fraction_bits), area.w, area.h};
  const FilterPointers passes = plane == 0 ? luma_filters(picture_.filters, mv, motion.filter_idx) : chroma_filters(mv);
  return {areas_[list].fetch(picture_.reference(motion, list).picture->frame, plane, moved), passes.horizontal,
          passes.vertical};
}

/// Leaves one list's prediction in `fine_`, from any reference.
void InterPredictor::interpolate(const Motion& motion, int list, int plane, Rect area) {
  const Reference& ref = picture_.reference(motion, list);
  const Size size{area.w, area.h};
  if (!ref.scaled) return picture_.kernels->interpolate(locate(motion, list, plane, area), size, fine_[list]);

  const auto [across, down] = scaled_axes(ref.picture->window, picture_.header.window());
  const int x = across.start(area.x, motion.mv[list].x, plane);
  const int y = down.start(area.y, motion.mv[list].y, plane);
  const Rect covered{x >> 10, y >> 10, (((x & 1023) + (area.w - 1) * across.step()) >> 10) + 1,
                     (((y & 1023) + (area.h - 1) * down.step()) >> 10) + 1};
  const SequenceHeader& sequence = picture_.sequence;
  const ScaledInterpolation from{
      areas_[list].fetch(ref.picture->frame, plane, covered),
      x & 1023,
      across.step(),
      y & 1023,
      down.step(),
      scaled_phases(sequence.scaled_filter_rule, plane, filter_used(sequence, motion.filter_idx, true))};
  picture_.kernels->interpolate_scaled(from, size, fine_[list]);
}

void InterPredictor::predict(const InterBlock& block, int plane, PlaneView to) {
  const Kernels& kernels = *picture_.kernels;
  const Motion& motion = block.motion;
  const Rect area = in_plane(block.area, plane);
  const Size size{area.w, area.h};

  if (block.bdof && plane == 0) {
    std::array<ConstPlaneView, 2> nearest;
    for (int list = 0; list < 2; ++list) {
      const Interpolation from = locate(motion, list, plane, area);
      kernels.interpolate(from, size, fine_[list]);
      nearest[list] = from.source.at(motion.mv[list].x >> 3 & 1, motion.mv[list].y >> 3 & 1);
    }
    bdof_predict(kernels, picture_.sequence.bdof, fine_, nearest, size, to, bdof_log_);
  } else if (motion.bcw_idx != 0 || uses_weighted(picture_, motion) || picture_.uses_scaled(motion)) {
    // The general formula. The two cases below are what it comes to with equal weights.
    if (motion.uses(0)) interpolate(motion, 0, plane, area);
    if (motion.uses(1)) interpolate(motion, 1, plane, area);
    kernels.weigh(fine_[motion.uses(0) ? 0 : 1], fine_[motion.uses(1) ? 1 : 0], weights_for(picture_, motion, plane),
                  size, to);
  } else if (motion.is_bi()) {
    kernels.interpolate(locate(motion, 0, plane, area), size, fine_[0]);
    kernels.interpolate_average(locate(motion, 1, plane, area), size, fine_[0], to);
  } else {
    kernels.interpolate_round(locate(motion, motion.uses(0) ? 0 : 1, plane, area), size, to);
  }
}

void InterPredictor::predict(const InterBlock& block, Frame& frame) {
  for (int plane = 0; plane < kPlanes; ++plane) {
    const Rect area = in_plane(block.area, plane);
    predict(block, plane, frame.plane(plane).at(area.x, area.y));
  }
}

}  // namespace tiny
