// Small value types and arithmetic that every layer above the bits shares (specification: Conventions).
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace tiny {

inline constexpr int kPlanes = 3;  // Y, Cb, Cr
inline constexpr int kMaxCtuSize = 64;
inline constexpr int kMinUnitLog2 = 3;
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

  [[nodiscard]] constexpr int right() const { return x + w; }
  [[nodiscard]] constexpr int bottom() const { return y + h; }
  [[nodiscard]] constexpr bool contains(int px, int py) const {
    return ((px - x) | (right() - 1 - px) | (py - y) | (bottom() - 1 - py)) >= 0;  // One branch for four tests.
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
constexpr std::uint8_t clip8(int v) { return static_cast<std::uint8_t>(std::clamp(v, 0, 255)); }
constexpr std::int16_t clip16(std::int64_t v) {
  return static_cast<std::int16_t>(std::clamp<std::int64_t>(v, INT16_MIN, INT16_MAX));
}

/// Chroma has half the samples in each direction, rounded up.
constexpr int plane_shift(int plane) { return plane == 0 ? 0 : 1; }
constexpr Size in_plane(Size luma, int plane) { return plane == 0 ? luma : Size{(luma.w + 1) / 2, (luma.h + 1) / 2}; }
constexpr Square in_plane(Square luma, int plane) {
  return plane == 0 ? luma : Square{luma.x / 2, luma.y / 2, luma.log2 - 1};
}
constexpr Rect in_plane(Rect luma, int plane) {
  return plane == 0 ? luma : Rect{luma.x / 2, luma.y / 2, (luma.w + 1) / 2, (luma.h + 1) / 2};
}

}  // namespace tiny
