#include "libdec/inter/dmvr.hpp"

#include "libdec/inter/switched_filters.hpp"

namespace tiny {
namespace {

/// Where the parabola through three differences has its lowest point, in 1/16 sample from the middle one.
int fraction(int before, int least, int after) {
  const int curvature = before - 2 * least + after;
  return curvature == 0 ? 0 : 8 * (before - after) / curvature;
}

}  // namespace

MotionVector dmvr_offset(const PictureContext& picture, const Motion& motion, Rect area, ReferenceArea& scratch) {
  // The search uses the short chroma filters, which are cheaper and accurate enough.
  constexpr int kReach = kDmvrRange;
  const Size size{area.w + 2 * kReach, area.h + 2 * kReach};
  std::array<SampleBuffer<2 * FlowBlock::kMaxSide, FlowBlock::kMaxSide + 2 * kReach + 1>, 2> buffers;
  std::array<ConstPlaneView, 2> predictions;
  for (int list = 0; list < 2; ++list) {
    const MotionVector mv = motion.mv[list];
    const Rect around{area.x + (mv.x >> 4) - kReach, area.y + (mv.y >> 4) - kReach, size.w, size.h};
    const ConstPlaneView source = scratch.fetch(picture.reference(motion, list).picture->frame, 0, around);
    const FilterPointers passes = chroma_filters(mv, 0);
    const PlaneView to = buffers[list].view(source.depth());
    picture.kernels->interpolate_round({source, passes.horizontal, passes.vertical}, size, to);
    predictions[list] = to.at(kReach, kReach);
  }
  MirroredDifferences differences;
  picture.kernels->mirrored_differences(predictions[0], predictions[1], area.size(), differences);
  return best_offset(differences);
}

MotionVector best_offset(MirroredDifferences differences) {
  constexpr int kCentre = kDmvrRange;
  constexpr int kLast = 2 * kDmvrRange;
  differences[kCentre][kCentre] -= differences[kCentre][kCentre] >> 2;

  // The centre wins a tie, and after it the first in raster order.
  Point best{kCentre, kCentre};
  int least = differences[kCentre][kCentre];
  for (int y = 0; y <= kLast; ++y) {
    for (int x = 0; x <= kLast; ++x) {
      if (differences[y][x] >= least) continue;
      least = differences[y][x];
      best = {x, y};
    }
  }
  const auto [x, y] = best;
  return clipped_vector(
      16 * (x - kCentre) + (x == 0 || x == kLast ? 0 : fraction(differences[y][x - 1], least, differences[y][x + 1])),
      16 * (y - kCentre) + (y == 0 || y == kLast ? 0 : fraction(differences[y - 1][x], least, differences[y + 1][x])));
}

}  // namespace tiny
