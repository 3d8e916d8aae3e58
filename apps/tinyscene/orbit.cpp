// A slow zoom towards a ringed planet and its moon.
#include "apps/tinyscene/scenes.hpp"

namespace tiny::scene {
namespace {

constexpr Point kLight{-0.72, -0.36};
constexpr Fixed kLightTowardsViewer = 0.59;

/// One star somewhere in each cell of a grid.
Colour stars(const Spot& spot, int cells) {
  const Point p = spot.p * cells;
  const int x = floor(p.x);
  const int y = floor(p.y);
  const Point star{x + mix(0.2, 0.8, spot.random(x, y + 500)), y + mix(0.2, 0.8, spot.random(x + 500, y))};
  const Fixed magnitude = spot.random(x, y);
  const Fixed radius = min(0.05 + spot.pixel * cells * 0.7, 0.2);
  const Fixed brightness = magnitude * magnitude * magnitude * (1 - ramp(length(p - star), 0, radius));
  return mix(rgb(0xA8C8FF), rgb(0xFFE2BC), spot.random(y, x)) * brightness;
}

Colour space(const Spot& spot) {
  const Fixed swirl = spot.fractal(spot.p * 2.5, 3);
  const Fixed gas = spot.fractal(spot.p * 2.2 + Point{swirl * 1.5, swirl + 9}, 6);
  const Colour tint = mix(rgb(0x0F6C8F), rgb(0x93307F), ramp(swirl + spot.p.x * 0.25, 0.3, 0.7));
  return rgb(0x05071A) + tint * ramp(gas, 0.35, 0.95) + stars(spot, 11) + stars(spot, 31) * 0.7;
}

/// The height of a sphere of radius 1 above the plane of its outline.
Fixed bulge(Point p) { return sqrt(1 - dot(p, p)); }

Fixed sunlight(Point p) { return mix(0.05, 1.08, ramp(dot(p, kLight) + bulge(p) * kLightTowardsViewer, -0.3, 0.95)); }

Colour planet(const Spot& spot) {
  const Point p = spot.p;
  const Fixed longitude = angle({bulge(p), p.x}) - spot.time * 0.025;
  const Fixed latitude = p.y - bulge(p) * 0.22;
  const Fixed storms = spot.fractal({longitude * 26, latitude * 9}, 5);
  const Fixed band = spot.fractal({latitude * 5.5 + storms * 0.75, 40.5}, 3);
  return gradient(band * 2 - 0.5, {rgb(0x7A3524), rgb(0xD07F45), rgb(0xF6DDB0), rgb(0x9DB7BD)}) * sunlight(p);
}

Colour moon(const Spot& spot) {
  const Fixed ground = spot.fractal(spot.p * (3.5 - bulge(spot.p)), 4);
  return mix(rgb(0x66748C), rgb(0xEEF2F6), ramp(ground, 0.3, 0.65)) * sunlight(spot.p);
}

Colour sphere(const Spot& spot, Colour behind, Colour (*surface)(const Spot&)) {
  const Fixed cover = spot.inside(length(spot.p) - 1);
  return cover == 0 ? behind : mix(behind, surface(spot), cover);
}

Colour rings(const Spot& spot, Colour behind) {
  const Point flat{spot.p.x, spot.p.y * 3.6};
  const Fixed radius = length(flat);
  if (radius < 1.25 || radius > 2.3) return behind;
  const Fixed grooves = spot.fractal({radius * 9, 70.5}, 3);
  const Fixed extent = ramp(radius, 1.25, 1.4) * ramp(radius, 2.3, 2.24) * ramp(abs(radius - 1.92), 0.015, 0.06);
  const bool far_from_sun = flat.x - flat.y > 0;
  const Fixed lit = far_from_sun ? mix(0.15, 1, ramp(abs(flat.x + flat.y) * 0.707, 0.9, 1.02)) : 1;
  return mix(behind, mix(rgb(0x8A6B58), rgb(0xFBE9C8), ramp(grooves, 0.25, 0.75)) * lit,
             extent * (0.5 + grooves * 0.5));
}

}  // namespace

Colour orbit(const Spot& spot) {
  const Fixed approach = sin(spot.time / 40);
  Colour colour = space(spot.relative_to({-approach * 0.1, 0}, 1 + approach * 0.15));

  Spot near = spot.relative_to({0.12, 0.02}, 0.26 + approach * 0.16);
  near.p = rotate(near.p, 0.05);
  const bool rings_in_front = near.p.y > 0;
  if (!rings_in_front) colour = rings(near, colour);
  colour = sphere(near, colour, planet);
  if (rings_in_front) colour = rings(near, colour);

  const Point phase = direction(0.39 - spot.time / 16);
  const Spot satellite = near.relative_to({phase.x * 2.7, phase.y * 1.1 - 0.25}, 0.19 + phase.y * 0.04);
  const bool hidden = phase.y < 0 && length(near.p) < 1;
  return hidden ? colour : sphere(satellite, colour, moon);
}

}  // namespace tiny::scene
