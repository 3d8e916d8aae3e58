// Small value types and arithmetic that every layer above the bits shares (specification: Conventions).
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace tiny {

inline constexpr int kPlanes = 3;  // Y, Cb, Cr
inline constexpr int kMaxCtuSize = 128;
inline constexpr int kMaxAreaSize = 64;  ///< A larger block is predicted in parts.
inline constexpr int kMinCuLog2 = 3;
inline constexpr int kMaxTransformSize = 32;

struct Point {
  int x = 0;
  int y = 0;
};

struct Size {
  int w = 0;
  int h = 0;
  bool operator==(const Size&) const = default;
};

struct Rect {
  int x = 0;
  int y = 0;
  int w = 0;
  int h = 0;

  [[nodiscard]] constexpr Size size() const { return {w, h}; }
  [[nodiscard]] constexpr int right() const { return x + w; }
  [[nodiscard]] constexpr int bottom() const { return y + h; }
  [[nodiscard]] constexpr bool contains(int px, int py) const {
    return px >= x && px < right() && py >= y && py < bottom();
  }
  bool operator==(const Rect&) const = default;
};

/// A block of the coding tree or the transform tree.
struct Square {
  int x = 0;
  int y = 0;
  int log2 = 0;

  [[nodiscard]] constexpr int size() const { return 1 << log2; }
  [[nodiscard]] constexpr Rect rect() const { return {x, y, size(), size()}; }
  /// Quarters 0 to 3, in z-order.
  [[nodiscard]] constexpr Square quarter(int i) const {
    return {x + ((i & 1) << (log2 - 1)), y + ((i >> 1) << (log2 - 1)), log2 - 1};
  }
};

constexpr int ceil_div(int a, int b) { return (a + b - 1) / b; }
constexpr int round_up(int a, int multiple) { return ceil_div(a, multiple) * multiple; }
constexpr int floor_log2(std::uint64_t positive) { return 63 - std::countl_zero(positive); }
constexpr std::int16_t clip16(std::int64_t v) {
  return static_cast<std::int16_t>(std::clamp<std::int64_t>(v, INT16_MIN, INT16_MAX));
}

/// v / 2^bits to the nearest, halves away from zero, so that both signs round alike.
constexpr std::int64_t round_away(std::int64_t v, int bits) {
  const std::int64_t half = (std::int64_t{1} << bits) >> 1;
  return v < 0 ? -((half - v) >> bits) : (half + v) >> bits;
}

/// Cuts a block where x or y is a multiple of `kMaxAreaSize`, and visits the parts in raster order.
void for_each_area(Rect block, auto visit) {
  const auto next = [](int from, int end) { return std::min((from | (kMaxAreaSize - 1)) + 1, end); };
  for (int y = block.y; y < block.bottom(); y = next(y, block.bottom())) {
    for (int x = block.x; x < block.right(); x = next(x, block.right())) {
      visit(Rect{x, y, next(x, block.right()) - x, next(y, block.bottom()) - y});
    }
  }
}

/// The part of an area that does not lie beyond the right or bottom edge of a picture.
constexpr Rect cut_to(Rect area, Size picture) {
  return {area.x, area.y, std::min(area.w, picture.w - area.x), std::min(area.h, picture.h - area.y)};
}

}  // namespace tiny
