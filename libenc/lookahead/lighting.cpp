#include "libenc/lookahead/lighting.hpp"

#include <cmath>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/motion_field.hpp"
#include "libenc/lookahead/tuning.hpp"

namespace tiny {
namespace {

struct Light {
  double mean = 0;
  double contrast = 0;  ///< The standard deviation.
};

Light light_of(const Frame& luma) {
  std::int64_t sum = 0;
  std::int64_t squares = 0;
  for (int y = 0; y < luma.size().h; ++y) {
    for (int x = 0; x < luma.size().w; ++x) {
      const std::int64_t sample = luma.plane(0)(x, y);
      sum += sample;
      squares += sample * sample;
    }
  }
  const double count = 1.0 * luma.size().w * luma.size().h;
  const double mean = static_cast<double>(sum) / count;
  return {mean, std::sqrt(std::max(static_cast<double>(squares) / count - mean * mean, 0.01))};
}

/// As in weighted prediction, chroma is scaled about mid-grey.
Frame remapped(const Frame& frame, Light from, Light to) {
  const int depth = frame.format().depth;
  Frame changed(frame.size(), frame.format());
  for (int plane = 0; plane < frame.planes(); ++plane) {
    if (plane == 1) from.mean = to.mean = 1 << (depth - 1);
    std::vector<int> table(std::size_t{1} << depth);
    for (int value = 0; int& entry : table)
      entry = clip_to_depth(nearest_whole(to.mean + (value++ - from.mean) * to.contrast / from.contrast), depth);
    for (int y = 0; y < frame.size(plane).h; ++y) {
      for (int x = 0; x < frame.size(plane).w; ++x) changed.plane(plane).set(x, y, table[frame.plane(plane)(x, y)]);
    }
  }
  changed.extend_edges();
  return changed;
}

}  // namespace

std::optional<SourcePicture> fade_compensated(const Toolbox& tools, const SourcePicture& other,
                                              const SourcePicture& like) {
  const Light from = light_of(other.pyramid.back());
  const Light to = light_of(like.pyramid.back());
  const double change = std::abs(from.mean - to.mean) + std::abs(from.contrast - to.contrast);
  if (change < kLeastFadeChange * (1 << (like.frame().format().depth - 8)) || to.contrast > 4 * from.contrast)
    return std::nullopt;

  // Motion changes the mean too, so a search of the two coarsest levels checks that the compensation really helps.
  const int level = static_cast<int>(like.pyramid.size()) - 2;
  const auto error = [&](const SourcePicture& reference) {
    double sum = 0;
    for (const FoundVector& found : motion_field(tools, like, reference, level).cells) sum += found.cost;
    return sum;
  };
  SourcePicture changed(Frame({1, 1}));
  changed.number = other.number;
  while (std::ssize(changed.pyramid) < level + 2) changed.pyramid.emplace_back(Size{1, 1});
  for (int i = level + 1; i >= 0; --i) {
    changed.pyramid[i] = remapped(other.pyramid[i], from, to);
    if (i == level && error(changed) > kFadeErrorRatio * error(other)) return std::nullopt;
  }
  return changed;
}

}  // namespace tiny
