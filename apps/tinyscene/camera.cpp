#include "apps/tinyscene/camera.hpp"

#include <algorithm>

#include "syntax/sample_format.hpp"

namespace tiny::scene {
namespace {

std::uint8_t to_sample(Fixed value) { return static_cast<std::uint8_t>(std::clamp(floor(value + 0.5), 0, 255)); }

Fixed luma(Colour colour) { return colour.r * 0.299 + colour.g * 0.587 + colour.b * 0.114; }

Colour expose(Colour colour) { return {saturate(colour.r), saturate(colour.g), saturate(colour.b)}; }

}  // namespace

std::vector<std::uint8_t> Camera::shoot(const Scene& scene, int picture) const {
  const Size chroma = SampleFormat().in_plane(size, 1);
  const int luma_area = size.w * size.h;
  const int chroma_area = chroma.w * chroma.h;
  std::vector<std::uint8_t> planes(luma_area + 2 * chroma_area);

  Spot spot{{}, Fixed(1) / size.h, Fixed(picture) * speed / kPicturesPerSecond, Fixed(-size.w) / (2 * size.h), seed};
  Spot sensor;
  sensor.seed = seed + 7919U * static_cast<std::uint32_t>(picture + 1);

  for (int i = 0; i < chroma_area; ++i) {
    Colour mean;
    for (int corner = 0; corner < 4; ++corner) {
      const int x = std::min(2 * (i % chroma.w) + corner % 2, size.w - 1);
      const int y = std::min(2 * (i / chroma.w) + corner / 2, size.h - 1);
      spot.p = Point{2 * x + 1 - size.w, 2 * y + 1 - size.h} / (2 * size.h);
      const Colour colour = expose(scene.paint(spot));
      const Fixed grain = (sensor.random(x, y) - sensor.random(x, -1 - y)) * noise;
      planes[y * size.w + x] = to_sample(16 + 219 * luma(colour) + grain);
      mean = mean + colour * 0.25;
    }
    planes[luma_area + i] = to_sample(128 + (mean.b - luma(mean)) * (224 / 1.772));
    planes[luma_area + chroma_area + i] = to_sample(128 + (mean.r - luma(mean)) * (224 / 1.402));
  }
  return planes;
}

}  // namespace tiny::scene
