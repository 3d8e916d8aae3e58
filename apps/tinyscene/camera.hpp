// Turns a scene into pictures of 8-bit 4:2:0 samples.
#pragma once

#include <cstdint>
#include <vector>

#include "apps/tinyscene/scenes.hpp"
#include "syntax/geometry.hpp"

namespace tiny::scene {

constexpr int kPicturesPerSecond = 25;

struct Camera {
  Size size{352, 288};
  std::uint32_t seed = 1;
  int speed = 1;  ///< Scene time passes this many times faster, which gives small pictures real motion.
  int noise = 1;  ///< The most that sensor noise adds to or takes from a luma sample.

  /// The Y, U and V planes of one picture, one after another, in the limited range of BT.601.
  [[nodiscard]] std::vector<std::uint8_t> shoot(const Scene& scene, int picture) const;
};

}  // namespace tiny::scene
