#include "apps/tinyscene/paint.hpp"

#include <algorithm>

namespace tiny::scene {

Colour gradient(Fixed position, std::initializer_list<Colour> stops) {
  const int intervals = static_cast<int>(stops.size()) - 1;
  const Fixed scaled = saturate(position) * intervals;
  const int index = std::min(floor(scaled), intervals - 1);
  return mix(stops.begin()[index], stops.begin()[index + 1], scaled - index);
}

Fixed Spot::random(int x, int y) const {
  std::uint32_t bits =
      static_cast<std::uint32_t>(x) * 0x9E3779B1U + static_cast<std::uint32_t>(y) * 0x85EBCA77U + seed * 0xC2B2AE3DU;
  for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
  return Fixed::from_raw(bits >> (32 - Fixed::kBits));
}

Fixed Spot::noise(Point at) const {
  const int x = floor(at.x);
  const int y = floor(at.y);
  const Fixed across = ramp(at.x - x, 0, 1);
  return mix(mix(random(x, y), random(x + 1, y), across), mix(random(x, y + 1), random(x + 1, y + 1), across),
             ramp(at.y - y, 0, 1));
}

Fixed Spot::fractal(Point at, int octaves) const {
  Fixed sum = 0.5;
  Fixed weight = 0.5;
  for (int octave = 0; octave < octaves; ++octave) {
    sum = sum + (noise(at) - 0.5) * weight;
    weight = weight * 0.55;
    // Turning each octave hides the grid that the noise is built on.
    at = {at.x * 1.6 - at.y * 1.2 + 7.3, at.x * 1.2 + at.y * 1.6 + 3.1};
  }
  return sum;
}

}  // namespace tiny::scene
