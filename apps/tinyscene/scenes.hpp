// The scenes. Each is a function that gives the colour at any place and moment.
#pragma once

#include <span>
#include <string_view>

#include "apps/tinyscene/paint.hpp"

namespace tiny::scene {

Colour valley(const Spot& spot);
Colour orbit(const Spot& spot);
Colour gears(const Spot& spot);
Colour terminal(const Spot& spot);

struct Scene {
  std::string_view name;
  std::string_view summary;
  Colour (*paint)(const Spot&);
};

std::span<const Scene> scenes();

}  // namespace tiny::scene
