#include "libenc/search/drift.hpp"

#include "libdec/inter/concealment.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {
namespace {

/// Interpolates the drift bilinearly for the 8x8 whose top-left sample is (x, y), in a picture of `size`.
float drift_at(const Grid<float>& drift, Size size, int x, int y) {
  if (drift.cells.empty()) return 0;
  x = x * drift.size.w / ceil_div(size.w, 8);
  y = y * drift.size.h / ceil_div(size.h, 8);
  const auto across = [&](int row) {
    return drift.at(x >> 3, row) * static_cast<float>(8 - (x & 7)) +
           drift.at((x >> 3) + 1, row) * static_cast<float>(x & 7);
  };
  return (across(y >> 3) * static_cast<float>(8 - (y & 7)) + across((y >> 3) + 1) * static_cast<float>(y & 7)) / 64;
}

}  // namespace

float inherited_drift(const PictureWork& picture, Rect area, const Motion& motion) {
  float sum = 0;
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const Grid<float>& drift = picture.sources[list][motion.ref_idx[list]]->drift;
    for (int y = area.y; y < area.bottom(); y += 8) {
      for (int x = area.x; x < area.right(); x += 8)
        sum += drift_at(drift, picture.source.size(), x + (motion.mv[list].x >> 4), y + (motion.mv[list].y >> 4));
    }
  }
  // Averaging two predictions cancels a part of their errors, so each counts 0.45 instead of 0.5.
  return kDriftKept * sum * static_cast<float>(std::min(area.w, 8) * std::min(area.h, 8)) *
         (motion.is_bi() ? 0.45F : 1);
}

Grid<float> expected_drift(const PictureWork& picture, float probability) {
  if (picture.sources[0][kConcealmentRefIdx] == nullptr) return {};
  const PictureContext& context = picture.context;
  Grid<float> drift(context.header.size, 8);
  InterPredictor predictor(context);
  BlockBuffer buffer;
  const PlaneView concealed = buffer.view(context.sequence.samples.depth);
  for (int y = 0; y < drift.size.h; ++y) {
    for (int x = 0; x < drift.size.w; ++x) {
      const Rect area{8 * x, 8 * y, 8, 8};
      const Motion guess = concealed_motion(context, area, nullptr);
      predictor.predict_luma({area, guess}, concealed);
      const float if_lost =
          picture.tools.measures.sse(picture.output->frame.plane(0).at(area.x, area.y), concealed, {8, 8}) +
          inherited_drift(picture, area, guess);
      const float if_received = inherited_drift(picture, area, picture.motions.at(x, y));
      drift(x, y) = ((1 - probability) * if_received + probability * if_lost) / 64;
    }
  }
  return drift;
}

}  // namespace tiny
