// Error concealment: estimates the motion of a lost area (specification: Concealment). Motion tends to continue from
// picture to picture and from block to block, so the estimate is the median of two temporal guesses and a spatial one.
#pragma once

#include "libdec/inter/tmvp.hpp"

namespace tiny {

inline constexpr int kConcealedSide = 16;

/// `above` is the block map's entry for the area above this one, which may itself be concealed.
inline Motion concealed_motion(const PictureContext& picture, Rect area, const Cell* above) {
  Motion motion{.ref_idx = {kConcealmentRefIdx, -1}};
  const DecodedPicture* before = picture.concealment_motion();
  const int wanted = picture.reference(motion, 0).delta;
  // The temporal guesses come from the same area and the one below it, which may have arrived when this one was lost.
  std::array<std::optional<MotionVector>, 3> guesses;
  for (int i = 0; before != nullptr && i < 2; ++i) {
    const int y = std::min(area.y + area.h / 2 + i * kConcealedSide, picture.header.size.h - 1);
    const StoredVector stored = before->motion[y / 8 * before->motion_stride() + (area.right() - 1) / 8];
    if (stored.distance != 0) guesses[i] = stretched(stored.mv, stored.distance, wanted);
  }
  if (above != nullptr && above->motion.is_inter()) {
    const int list = above->motion.uses(0) ? 0 : 1;
    const int distance = picture.reference(above->motion, list).delta;
    if (distance != 0) guesses[2] = stretched(above->motion.mv[list], distance, wanted);
  }
  const MotionVector any = guesses[2].value_or(guesses[0].value_or(guesses[1].value_or(MotionVector{})));
  const auto median = [&](std::int16_t MotionVector::*axis) {
    const auto [a, b, c] = std::array{guesses[0].value_or(any).*axis, guesses[1].value_or(any).*axis, any.*axis};
    return std::clamp(c, std::min(a, b), std::max(a, b));
  };
  motion.mv[0] = {median(&MotionVector::x), median(&MotionVector::y)};
  return motion;
}

}  // namespace tiny
