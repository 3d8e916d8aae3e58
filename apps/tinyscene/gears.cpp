// A train of gears on a wooden board, under a camera that rolls and zooms.
#include <array>

#include "apps/tinyscene/scenes.hpp"

namespace tiny::scene {
namespace {

constexpr Fixed kRadiusPerTooth = 0.0105;
constexpr Fixed kToothHeight = 0.02;

struct Gear {
  Point centre;
  int teeth = 0;
  int spokes = 0;
  Colour metal;
  Fixed phase;  ///< Its angle at time 0.
  Fixed speed;  ///< In turns a second.

  [[nodiscard]] constexpr Fixed radius() const { return kRadiusPerTooth * teeth; }

  /// A gear that this one drives, on the side given by `bearing`, turned so that a gap meets each tooth.
  [[nodiscard]] constexpr Gear driving(Fixed bearing, int its_teeth, int its_spokes, Colour its_metal) const {
    return {centre + direction(bearing) * (kRadiusPerTooth * (teeth + its_teeth)),
            its_teeth,
            its_spokes,
            its_metal,
            bearing + 0.5 + ((bearing - phase) * teeth + 0.5) / its_teeth,
            -speed * teeth / its_teeth};
  }
};

constexpr Colour kBrass = rgb(0xE6B450);
constexpr Colour kCopper = rgb(0xE08556);
constexpr Colour kSteel = rgb(0xB4C4D2);
constexpr Colour kEnamel = rgb(0x35A5A5);

constexpr Gear kMain{{-0.08, 0.03}, 28, 6, kBrass, 0, 0.035};
constexpr Gear kRight = kMain.driving(-0.08, 15, 4, kSteel);
constexpr Gear kLeft = kMain.driving(0.58, 12, 3, kEnamel);
constexpr std::array kGears{kMain, kRight, kLeft, kRight.driving(0.14, 22, 5, kCopper),
                            kLeft.driving(0.36, 20, 5, kSteel)};

/// The distance to the gear's outline, negative on the metal; `p` is from its centre.
Fixed distance_to_gear(const Gear& gear, Point p, Fixed time) {
  const Fixed radius = length(p);
  if (radius > gear.radius() + 0.08) return 1;
  const Fixed turn = angle(p) - gear.phase - gear.speed * time;
  const Fixed tooth = min(max(cos(turn * gear.teeth) * 1.4, -1), 1);
  const Fixed outline = (radius - gear.radius() - tooth * kToothHeight * 0.85) * 0.55;
  const Fixed from_spoke = abs(sin((fraction(turn * gear.spokes) - 0.5) / gear.spokes)) * radius;
  const Fixed window =
      min(min(gear.radius() * 0.86 - 0.03 - radius, radius - gear.radius() * 0.3), from_spoke - gear.radius() * 0.07);
  return max(outline, window);
}

Colour wood(const Spot& spot) {
  const int plank = floor(spot.p.y * 4);
  const Point p{spot.p.x + spot.random(plank, 0) * 50, spot.p.y};
  const Fixed growth = fraction(spot.fractal({p.x * 1.1, p.y * 9}, 3) * 11);
  const Fixed fibres = spot.fractal({p.x * 7, p.y * 130}, 2);
  const Fixed tone = abs(growth - 0.5) * 0.7 + fibres * 0.5 + spot.random(plank, 1) * 0.25 - 0.1;
  const Fixed joint = ramp(abs(fraction(p.y * 4) - 0.5), 0.475, 0.5);
  return mix(rgb(0x2E190F), rgb(0x80502C), tone) * (1 - joint * 0.75);
}

Colour paint_gear(const Spot& spot, const Gear& gear, Colour behind) {
  const Point p = spot.p - gear.centre;
  const Fixed distance = distance_to_gear(gear, p, spot.time);
  const Fixed cover = spot.inside(distance);
  if (cover == 0) return behind;
  const Fixed radius = length(p);
  const Fixed slope = (distance - distance_to_gear(gear, p + Point{0.002, 0.003}, spot.time)) / 0.004;
  const Fixed bevel = slope * ramp(distance, -0.007, -0.002) * 0.4;
  const Fixed sheen = cos(angle(p) * 2 + 0.75) * 0.17;
  const Fixed lathe_marks = (spot.noise({radius * 190, 0.5}) - 0.5) * 0.12;
  const Fixed patina = (spot.fractal(rotate(p, -gear.speed * spot.time) * 34, 3) - 0.5) * 0.3;
  Colour colour = gear.metal * (0.82 + bevel + sheen + lathe_marks + patina);

  const Fixed axle = gear.radius() * 0.14;
  colour = mix(colour, rgb(0x20160F), spot.inside(radius - axle - 0.005));
  if (radius < 2 * axle) {
    const Colour jewel = mix(rgb(0xFFD0D0), rgb(0xA0102C), ramp(length(p / axle + Point{0.3, 0.35}), 0, 0.6));
    colour = mix(colour, jewel, spot.inside(radius - axle));
  }
  return mix(behind, colour, cover);
}

}  // namespace

Colour gears(const Spot& spot) {
  Spot board = spot.relative_to({0, 0}, 1.2 - sin(spot.time / 14) * 0.22);
  board.p = rotate(board.p, spot.time * 0.012 - 0.02);

  Fixed to_shadow = 1;
  for (const Gear& gear : kGears)
    to_shadow = min(to_shadow, distance_to_gear(gear, board.p - gear.centre - Point{0.014, 0.022}, spot.time));
  Colour colour = wood(board) * mix(0.35, 1, ramp(to_shadow, -0.012, 0.014));
  for (const Gear& gear : kGears) colour = paint_gear(board, gear, colour);
  return colour;
}

}  // namespace tiny::scene
