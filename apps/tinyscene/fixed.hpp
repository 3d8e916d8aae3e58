// Fixed-point numbers and geometry, so that a scene has the same samples on every machine.
#pragma once

#include <bit>
#include <compare>
#include <cstdint>

namespace tiny::scene {

class Fixed {
 public:
  static constexpr int kBits = 20;

  constexpr Fixed() = default;
  // NOLINTBEGIN(google-explicit-constructor): scenes are formulas, and plain literals keep them readable.
  constexpr Fixed(int whole) : raw_(std::int64_t{whole} << kBits) {}
  /// Only for literals: the compiler converts them, and no floating point is left in the program.
  consteval Fixed(double literal) : raw_(static_cast<std::int64_t>(literal * (1 << kBits))) {}
  // NOLINTEND(google-explicit-constructor)

  static constexpr Fixed from_raw(std::int64_t raw) {
    Fixed value;
    value.raw_ = raw;
    return value;
  }
  [[nodiscard]] constexpr std::int64_t raw() const { return raw_; }

  friend constexpr Fixed operator+(Fixed a, Fixed b) { return from_raw(a.raw_ + b.raw_); }
  friend constexpr Fixed operator-(Fixed a, Fixed b) { return from_raw(a.raw_ - b.raw_); }
  friend constexpr Fixed operator-(Fixed a) { return from_raw(-a.raw_); }
  friend constexpr Fixed operator*(Fixed a, Fixed b) { return from_raw((a.raw_ * b.raw_) >> kBits); }
  friend constexpr Fixed operator/(Fixed a, Fixed b) { return from_raw((a.raw_ << kBits) / b.raw_); }
  friend constexpr auto operator<=>(Fixed a, Fixed b) = default;

 private:
  std::int64_t raw_ = 0;
};

constexpr int floor(Fixed x) { return static_cast<int>(x.raw() >> Fixed::kBits); }
constexpr Fixed fraction(Fixed x) { return x - floor(x); }
constexpr Fixed abs(Fixed x) { return x < 0 ? -x : x; }
constexpr Fixed min(Fixed a, Fixed b) { return a < b ? a : b; }
constexpr Fixed max(Fixed a, Fixed b) { return a < b ? b : a; }
constexpr Fixed saturate(Fixed x) { return min(max(x, 0), 1); }
constexpr Fixed mix(Fixed a, Fixed b, Fixed share) { return a + (b - a) * share; }

/// Eases from 0 at `from` to 1 at `to`.
constexpr Fixed ramp(Fixed x, Fixed from, Fixed to) {
  const Fixed t = saturate((x - from) / (to - from));
  return t * t * (3 - 2 * t);
}

/// Newton's method, from above.
constexpr std::int64_t integer_sqrt(std::int64_t n) {
  if (n <= 0) return 0;
  std::int64_t root = std::int64_t{1} << ((std::bit_width(static_cast<std::uint64_t>(n)) + 1) / 2);
  for (std::int64_t next = (root + n / root) / 2; next < root; next = (root + n / root) / 2) root = next;
  return root;
}
constexpr Fixed sqrt(Fixed x) { return Fixed::from_raw(integer_sqrt(x.raw() << Fixed::kBits)); }

/// Angles are in turns. The series is good to about 0.0002 over a quarter turn, onto which the rest is folded.
constexpr Fixed sin(Fixed turns) {
  const Fixed x = 4 * abs(fraction(turns - 0.25) - 0.5) - 1;
  return x * (1.5706268 - x * x * (0.6432292 - x * x * 0.0726024));
}
constexpr Fixed cos(Fixed turns) { return sin(turns + 0.25); }

struct Point {
  Fixed x;
  Fixed y;

  friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Point operator*(Point a, Fixed scale) { return {a.x * scale, a.y * scale}; }
  friend constexpr Point operator/(Point a, Fixed scale) { return {a.x / scale, a.y / scale}; }
};

constexpr Fixed dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }

constexpr Fixed length(Point p) {
  // A long vector gives up its last fraction bits, so that its square fits.
  const int shift = max(abs(p.x), abs(p.y)) < 1024 ? 0 : 16;
  const std::int64_t x = p.x.raw() >> shift;
  const std::int64_t y = p.y.raw() >> shift;
  return Fixed::from_raw(integer_sqrt(x * x + y * y) << shift);
}

constexpr Point direction(Fixed turns) { return {cos(turns), sin(turns)}; }

constexpr Point rotate(Point p, Fixed turns) {
  const Point d = direction(turns);
  return {p.x * d.x - p.y * d.y, p.x * d.y + p.y * d.x};
}

/// The inverse of `direction`, from -1/2 to 1/2.
constexpr Fixed angle(Point p) {
  const Fixed x = abs(p.x);
  const Fixed y = abs(p.y);
  if (max(x, y) == 0) return 0;
  const Fixed slope = min(x, y) / max(x, y);
  Fixed turns = slope * (0.125 + (1 - slope) * (0.03895 + 0.01055 * slope));
  if (y > x) turns = 0.25 - turns;
  if (p.x < 0) turns = 0.5 - turns;
  return p.y < 0 ? -turns : turns;
}

static_assert(sqrt(Fixed(2.25)) == 1.5 && length({3, 4}) == 5 && length({-30000, 40000}) == 50000);
static_assert(abs(sin(Fixed(1) / 12) - 0.5) < 0.001 && abs(cos(0.5) + 1) < 0.001);
static_assert(abs(angle(direction(-0.3)) + 0.3) < 0.001);

}  // namespace tiny::scene
