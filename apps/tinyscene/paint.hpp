// What scenes are painted with: colours, soft edges and seeded noise.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "apps/tinyscene/fixed.hpp"

namespace tiny::scene {

/// Each component runs from 0 to 1.
struct Colour {
  Fixed r;
  Fixed g;
  Fixed b;

  friend constexpr Colour operator+(Colour a, Colour b) { return {a.r + b.r, a.g + b.g, a.b + b.b}; }
  friend constexpr Colour operator*(Colour a, Fixed gain) { return {a.r * gain, a.g * gain, a.b * gain}; }
};

constexpr Colour rgb(int hex) { return {Fixed(hex >> 16) / 255, Fixed(hex >> 8 & 255) / 255, Fixed(hex & 255) / 255}; }
constexpr Colour mix(Colour a, Colour b, Fixed share) { return a * (1 - share) + b * share; }

/// The colour at `position`, from 0 to 1, along evenly spaced stops.
Colour gradient(Fixed position, std::initializer_list<Colour> stops);

/// The place and moment that a scene is asked to colour.
struct Spot {
  Point p;      ///< From the picture's centre, rightwards and down; the picture's height is 1.
  Fixed pixel;  ///< The width of one sample, in the same unit.
  Fixed time;   ///< In seconds.
  Fixed left;   ///< The x of the picture's left edge.
  std::uint32_t seed = 0;

  /// How much of the sample a shape covers, given the distance to its edge, which is negative inside.
  [[nodiscard]] Fixed inside(Fixed distance) const { return saturate(0.5 - distance / pixel); }

  /// The same spot as seen by an object that stands at `origin` and is `size` large.
  [[nodiscard]] Spot relative_to(Point origin, Fixed size) const {
    return {(p - origin) / size, pixel / size, time, (left - origin.x) / size, seed};
  }

  /// A random number from 0 to 1 for each pair of integers.
  [[nodiscard]] Fixed random(int x, int y) const;
  /// Varies smoothly from 0 to 1, with about one bump for each unit of distance.
  [[nodiscard]] Fixed noise(Point at) const;
  /// Noise with finer and fainter copies of itself added, as in clouds and rock.
  [[nodiscard]] Fixed fractal(Point at, int octaves) const;
};

}  // namespace tiny::scene
