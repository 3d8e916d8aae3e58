#include "libdec/inter/inter_prediction.hpp"

#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/weights.hpp"

namespace tiny {

namespace {

bool has_equal_weights(const PictureContext& picture, const Motion& motion) {
  return motion.bcw_idx == 0 && !uses_weighted(picture, motion) && !picture.uses_scaled(motion);
}

// g++ drops the calls of a function that only prefetches, unless it is inlined first.
[[gnu::always_inline]] inline void prefetch_rows(ConstPlaneView from, int rows) {
  for (int y = 0; y < rows; y += 2) {
    __builtin_prefetch(from.row(y));
    __builtin_prefetch(from.row(y + 1));
  }
}

/// Asks for a cache line in each row of `column`, which is in luma samples.
[[gnu::always_inline]] inline void prefetch_column(const Frame& frame, Rect column) {
  const int x = std::clamp(column.x, 0, frame.size().w);
  const int y = std::clamp(column.y, 0, std::max(frame.size().h - column.h, 0));
  if (column.h > frame.size().h) return;
  prefetch_rows(frame.plane(0).at(x, y), column.h);
  // A line of chroma lasts for two columns, so Cb and Cr take turns.
  prefetch_rows(frame.plane(1 + x / column.w % 2).at(x / 2 + column.w / 2, y / 2), column.h / 2);
}

}  // namespace

/// Finds the samples and the filters of one list, in a reference that is not scaled.
[[gnu::always_inline]] inline Interpolation InterPredictor::locate(const Motion& motion, int list, int plane,
                                                                   Rect area) {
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
  } else if (!has_equal_weights(picture_, motion)) {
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

void InterPredictor::predict_chroma(const InterBlock& block, const ChromaViews& to) {
  const Motion& motion = block.motion;
  if (!has_equal_weights(picture_, motion)) {
    predict(block, 1, to[0]);
    predict(block, 2, to[1]);
    return;
  }
  const Rect area = in_plane(block.area, 1);
  const auto locate_both = [&](int list) {
    const MotionVector mv = motion.mv[list];
    const Rect moved{area.x + (mv.x >> 5), area.y + (mv.y >> 5), area.w, area.h};
    return ChromaInterpolation{areas_[list].fetch_chroma(picture_.reference(motion, list).picture->frame, moved),
                               mv.x & 31, mv.y & 31};
  };
  if (motion.is_bi()) {
    picture_.kernels->predict_chroma(std::array{locate_both(0), locate_both(1)}, {area.w, area.h}, to);
  } else {
    picture_.kernels->predict_chroma(std::array{locate_both(motion.uses(0) ? 0 : 1)}, {area.w, area.h}, to);
  }
}

void InterPredictor::predict(const InterBlock& block, Frame& frame) {
  const auto [x, y, w, h] = block.area;
  predict(block, 0, frame.plane(0).at(x, y));
  predict_chroma(block, {frame.plane(1).at(x / 2, y / 2), frame.plane(2).at(x / 2, y / 2)});
}

void InterPredictor::prefetch_beyond(const InterBlock& block, const Frame& frame) const {
  constexpr int kLine = 64;
  if (block.area.x % kLine != 0) return;
  const Rect ahead{block.area.x + kLine, block.area.y, kLine, block.area.h};
  prefetch_column(frame, ahead);
  for (int list = 0; list < 2; ++list) {
    if (!block.motion.uses(list)) continue;
    const MotionVector mv = block.motion.mv[list];
    prefetch_column(picture_.reference(block.motion, list).picture->frame,
                    {ahead.right() + 8 + (mv.x >> 4), ahead.y + 4 + (mv.y >> 4), ahead.w, ahead.h});
  }
}

}  // namespace tiny
