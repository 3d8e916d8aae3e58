#include "apps/tinyscene/scenes.hpp"

#include <array>

#include "apps/tinyscene/font.hpp"

namespace tiny::scene {
namespace {

Spot at_time(Spot spot, Fixed time) {
  spot.time = time;
  return spot;
}

/// Dims at a steady rate for a second, then brightens again.
Colour fade(const Spot& spot) { return valley(spot) * mix(0.1, 1, abs(1 - 2 * fraction(spot.time / 2))); }

/// How much of the sample a centred line of text covers. `size` is the width of a stroke.
Fixed caption(const Spot& spot, std::string_view text, Point centre, Fixed size) {
  const Spot local = spot.relative_to(centre, size);
  const Point corner{1 - static_cast<int>(text.size()) * kLetterAdvance / 2, -3};
  const Fixed distance = distance_to_text(local.p - corner, text);
  return distance < 1 ? local.inside(distance - 0.42) : 0;
}

Colour opening(const Spot& spot) {
  const Fixed title = caption(spot, "TINY", {0, -0.33}, 0.019) +
                      caption(spot, "A VIDEO CODEC THAT EXPLAINS EVERY BIT", {0, -0.21}, 0.0042);
  return mix(valley(spot), rgb(0xFFF6E8), title * ramp(spot.time, 0.3, 0.8));
}

/// Six seconds, and then again: a title, a dissolve, a cut, a panel that slides in, and a fade to black.
Colour montage(const Spot& outer) {
  const Spot spot = at_time(outer, 6 * fraction(outer.time / 6));
  const Fixed time = spot.time;
  if (time < 1.8) return opening(spot);
  if (time < 2.2) return mix(opening(spot), orbit(at_time(spot, time - 1.8)), ramp(time, 1.8, 2.2));
  if (time < 3.6) return orbit(at_time(spot, time - 1.8));

  Spot panel = at_time(spot, time - 3.6);
  panel.left = mix(-spot.left, -spot.left * 0.2, ramp(time, 4.3, 4.8));
  const Fixed shadow = time < 4.3 ? 1 : mix(1, 0.4, ramp(spot.p.x, panel.left - 0.06, panel.left));
  const Colour colour = spot.p.x < panel.left ? gears(at_time(spot, time - 3.6)) * shadow : terminal(panel);
  return colour * (1 - ramp(time, 5.5, 6.1));
}

constexpr auto kScenes = std::to_array<Scene>({
    {"valley", "a pan over a lake: layers at sub-sample speeds, ripples, balloons", valley},
    {"orbit", "a zoom towards a spinning planet, with a moon that passes it", orbit},
    {"gears", "turning gears on wood, under a camera that rolls and zooms", gears},
    {"terminal", "sharp text that scrolls by whole samples", terminal},
    {"fade", "the valley, fading out for a second and in again", fade},
    {"montage", "six seconds of all of them, with a title, a dissolve and a cut", montage},
});

}  // namespace

std::span<const Scene> scenes() { return kScenes; }

}  // namespace tiny::scene
