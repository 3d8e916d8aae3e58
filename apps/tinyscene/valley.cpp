// A pan along a mountain lake at sunset, with balloons.
#include <array>

#include "apps/tinyscene/scenes.hpp"

namespace tiny::scene {
namespace {

constexpr Fixed kShore = 0.2;
constexpr Point kSun{0.3, -0.085};

Colour sky(const Spot& spot) {
  const Point p = spot.p;
  const Fixed to_sun = length(p - kSun);
  const Fixed glow = 0.012 / (0.012 + to_sun * to_sun);
  Colour colour = gradient((p.y + 0.5) * 1.9, {rgb(0x1C2B63), rgb(0x54499A), rgb(0xD06F8E), rgb(0xFFB070)});
  colour = mix(colour, rgb(0xFFE2A0), glow);
  colour = mix(colour, rgb(0xFFFBE8), spot.inside(to_sun - 0.045));

  const Point in_cloud{p.x * 2.2 + spot.time * 0.05, p.y * 11};
  const Fixed density = spot.fractal(in_cloud, 5);
  const Fixed lit_from_below = saturate(0.5 + (density - spot.fractal(in_cloud + Point{0.05, 0.25}, 5)) * 4);
  const Colour cloud = mix(rgb(0x5A4585), rgb(0xFFB49A), saturate(lit_from_below * (p.y * 1.5 + 1.15) + glow));
  return mix(colour, cloud, ramp(density, 0.5, 0.72) * 0.85);
}

struct Ridge {
  Fixed top;
  Fixed roughness;
  Fixed speed;  ///< Nearer ridges pass faster.
  Fixed trees;  ///< Their height.
  Colour rock;
  Colour mist;
};

/// Nearest first.
constexpr auto kRidges = std::to_array<Ridge>({
    {0.165, 0.1, 0.085, 0.05, rgb(0x101D33), rgb(0x1D2947)},
    {0.1, 0.16, 0.052, 0.018, rgb(0x2B3260), rgb(0x6A5287)},
    {0.02, 0.26, 0.029, 0, rgb(0x54487F), rgb(0xB9748F)},
    {-0.04, 0.32, 0.013, 0, rgb(0x8F6599), rgb(0xF0A088)},
});

/// The height of a row of firs, each a spike of its own size.
Fixed firs(const Spot& spot, Fixed x) {
  return (1 - abs(2 * fraction(x) - 1)) * (0.35 + 0.65 * spot.random(floor(x), 99));
}

Colour land(const Spot& spot) {
  Colour nearer;
  Fixed open = 1;  // The share of the sample that no nearer ridge covers.
  for (const Ridge& ridge : kRidges) {
    const Fixed x = spot.p.x + spot.time * ridge.speed;
    Fixed crest = ridge.top + (spot.fractal({x * 3, ridge.top * 170}, 6) - 0.5) * ridge.roughness;
    if (ridge.trees > 0) crest = crest - ridge.trees * firs(spot, x * 2.4 / ridge.trees);
    const Fixed cover = spot.inside((crest - spot.p.y) / (ridge.trees > 0 ? 3 : 1));
    if (cover == 0) continue;
    const Fixed depth = spot.p.y - crest;
    const Fixed relief = spot.fractal({x * 26 + depth * 22, spot.p.y * 17}, 4);
    const Colour face = mix(ridge.rock * (0.62 + relief * 0.8), ridge.mist, ramp(depth, 0, 0.17));
    nearer = nearer + face * (cover * open);
    open = open * (1 - cover);
    if (open == 0) return nearer;
  }
  return nearer + sky(spot) * open;
}

/// A balloon of radius 1 about the origin, over `behind`.
Colour balloon(const Spot& spot, Colour behind, Colour stripe, Colour other_stripe) {
  const Point p = spot.p;
  if (abs(p.x) > 1.2 || p.y < -1.2 || p.y > 1.9) return behind;
  const Fixed basket = max(abs(p.x) - 0.13, abs(p.y - 1.63) - 0.1);
  const Fixed ropes = max(abs(abs(p.x) - 0.2 + (p.y - 1.3) * 0.35) - 0.012, abs(p.y - 1.4) - 0.15);
  behind = mix(behind, rgb(0x2E1C22), spot.inside(min(basket, ropes)));

  // A sphere above, and below it the cone that touches it.
  const bool in_cone = p.y > 0.6;
  const Fixed half_width = max(in_cone ? 0.8 - (p.y - 0.6) * 0.82 : sqrt(1 - p.y * p.y), 0.01);
  const Fixed edge = in_cone ? max((abs(p.x) - half_width) * 0.8, p.y - 1.3) : length(p) - 1;
  const Fixed across = min(max(p.x / half_width, -1), 1);
  const Fixed longitude = angle({sqrt(1 - across * across), across});
  const Colour cloth = mix(stripe, other_stripe, ramp(sin(longitude * 8 + spot.time * 0.12), -0.2, 0.2));
  const Fixed light = 0.72 + across * 0.26 - p.y * 0.1 + (1 - across * across) * 0.14;
  return mix(behind, cloth * light, spot.inside(edge));
}

Colour above_water(const Spot& spot) {
  const Fixed t = spot.time;
  const Spot far = spot.relative_to({0.62 - t * 0.021, -0.2 - t * 0.006}, 0.035);
  const Spot near = spot.relative_to({-0.68 + t * 0.033, -0.05 - sin(t * 0.07) * 0.06}, 0.1);
  return balloon(near, balloon(far, land(spot), rgb(0x2FA5A8), rgb(0xFFE6C8)), rgb(0xE8413C), rgb(0xFFD27A));
}

Colour lake(const Spot& spot) {
  const Fixed depth = spot.p.y - kShore;
  const Fixed distance = 1 / (depth + 0.12);
  const Fixed ripple =
      spot.fractal({(spot.p.x + spot.time * 0.085) * distance * 2, distance * 13 + spot.time}, 2) - 0.5;
  Spot mirrored = spot;
  mirrored.p = {spot.p.x + ripple * depth * 0.2, kShore - depth * (1.45 + ripple * 0.5)};
  return mix(above_water(mirrored), rgb(0x16305C), 0.25 + depth * 0.6 + ripple * 0.25);
}

}  // namespace

Colour valley(const Spot& spot) { return spot.p.y < kShore ? above_water(spot) : lake(spot); }

}  // namespace tiny::scene
