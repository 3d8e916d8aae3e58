// Screen content: a trace that scrolls by whole samples under a still title bar.
#include <algorithm>
#include <array>

#include "apps/tinyscene/font.hpp"
#include "apps/tinyscene/scenes.hpp"

namespace tiny::scene {
namespace {

constexpr int kLineHeight = 11;
constexpr int kBarHeight = 13;
constexpr int kDotsPerSecond = 25;

constexpr auto kNames = std::to_array<std::string_view>(
    {"SPLIT", "SKIP", "MERGE", "MPM_FLAG", "MPM_IDX", "REM_MODE", "VECTOR_X", "VECTOR_Y", "LEVEL", "SIGN", "QP"});
constexpr std::array kBarColours{rgb(0x61AFEF), rgb(0x98C379), rgb(0xE06C75), rgb(0xC678DD)};

Colour write(Colour behind, Point p, std::string_view text, Colour ink) {
  return mix(behind, ink, saturate(1.25 - distance_to_text(p, text) * 1.3));
}

Colour title_bar(Point p) {
  Colour colour = rgb(0x3A4152);
  int x = 7;
  for (const Colour button : {rgb(0xF2665E), rgb(0xF5BE4F), rgb(0x5FC454)}) {
    colour = mix(colour, button, saturate(3.2 - length(p - Point{x, 6})));
    x += 9;
  }
  return write(colour, p - Point{x, 3}, "TINYDEC --TRACE", rgb(0xC8CEDA));
}

/// A name, its value, and a bar as long as its cost.
Colour trace_line(const Spot& spot, int line, Point p) {
  const auto pick = [&](int what, int count) { return floor(spot.random(line, what) * count); };
  const std::array value{'=', static_cast<char>('0' + pick(0, 10)), static_cast<char>('0' + pick(1, 10))};
  const int name = pick(2, kNames.size());
  const Colour accent = kBarColours[name % kBarColours.size()];

  Colour colour = rgb(line % 2 == 0 ? 0x171A23 : 0x1C202B);
  colour = write(colour, p - Point{3, 2}, kNames[name], accent);
  colour = write(colour, p - Point{54, 2}, {value.data(), value.size()}, rgb(0xF0D9A0));
  const bool on_bar = p.x >= 78 && p.x < 81 + pick(3, 9) * pick(4, 22) && p.y >= 3 && p.y < 8;
  return on_bar ? accent * 0.75 : colour;
}

}  // namespace

Colour terminal(const Spot& spot) {
  // A dot of the font is a whole number of samples, and text starts on a sample, as on a real screen.
  const int dot = std::max(1, floor(1 / spot.pixel / 170));
  const auto in_dots = [&](Fixed distance) { return (floor(distance / spot.pixel) + Fixed(0.5)) / dot - 0.5; };
  const Point p{in_dots(spot.p.x - spot.left), in_dots(spot.p.y + 0.5)};
  if (p.y < kBarHeight - Fixed(0.5)) return title_bar(p);
  const Fixed y = p.y + floor(spot.time * kDotsPerSecond + 0.5);
  const int line = floor(y / kLineHeight);
  return trace_line(spot, line, {p.x, y - line * kLineHeight});
}

}  // namespace tiny::scene
