// The contexts of residual coding (specification: Residual coding).
// Coefficients go from high frequencies to low, so a level is guessed from five known ones to its right and below:
//   . a a
//   a a
//   a
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "syntax/blocks.hpp"

namespace tiny {

/// The context of the first bin of `last_x`, or of `last_y` once `last_x` is known.
constexpr Context last_x_context(const TransformBlock& t) {
  return Context::LastPosition + ((t.plane == 0 ? 0 : 4) + t.block.log2 - 2) * 4 * 9;
}
constexpr Context last_y_context(const TransformBlock& t, int last_x) {
  return last_x_context(t) + (last_x == 0 ? 1 : last_x < 4 ? 2 : 3) * 9;
}

class LevelContexts {
 public:
  explicit LevelContexts(const TransformBlock& t)
      : family_(t.transform_skip ? 2 : plane_shift(t.plane)),
        size_family_(family_ == 0 ? std::min(t.block.log2 - 2, 2) : family_ + 2) {
    std::memset(around_.data(), 0, sizeof(around_[0]) * kStride * (t.block.size() + 2));
  }

  /// For the bins "above 0", "above 1" and "above 2" of the level at (x, y).
  [[nodiscard]] std::array<Context, 3> level(int x, int y) const {
    const int sum = around_[at(x, y)] % 16;
    const int busy = kBusy[sum];
    const int region = kRegions[x + y];
    return {Context::LevelAbove0 + ((size_family_ * 4 + region) * 6 + kCappedBusy[sum]),
            Context::LevelAbove1 + ((family_ * 3 + std::min(region, 2)) * 8 + busy),
            Context::LevelAbove2 + (family_ * 8 + busy)};
  }

  /// The order of the Exp-Golomb code for the rest of a large level.
  [[nodiscard]] int escape_order(int x, int y) const { return floor_log2(around_[at(x, y)] / 16 / 10 | 1); }

  /// Adds a level to the sums of the five positions that look at it. Levels of zero need no call.
  void record(int x, int y, int magnitude) { spread(x, y, sums_of(magnitude)); }
  /// For an encoder that changes its mind.
  void forget(int x, int y, int magnitude) { spread(x, y, -sums_of(magnitude)); }

  [[nodiscard]] Context group(int x, int y) const {
    const int right = x < 7 && (coded_groups_ >> (8 * y + x + 1) & 1) != 0;
    const int below = y < 7 && (coded_groups_ >> (8 * y + x + 8) & 1) != 0;
    return Context::GroupCodedFlag + (family_ * 3 + right + below);
  }
  void record_group(int x, int y) { coded_groups_ |= std::uint64_t{1} << (8 * y + x); }

 private:
  static constexpr std::array<std::uint8_t, 16> kBusy{0, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 7, 7};
  static constexpr std::array<std::uint8_t, 16> kCappedBusy{0, 1, 2, 3, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5};
  /// By diagonal, x + y.
  static constexpr auto kRegions = [] {
    std::array<std::uint8_t, 2 * kMaxTransformSize> regions{};
    for (int i = 0; i < std::ssize(regions); ++i) regions[i] = (i > 0) + (i > 2) + (i > 6);
    return regions;
  }();
  static constexpr int kStride = kMaxTransformSize + 2;

  static int sums_of(int magnitude) { return std::min(magnitude, 3) + 16 * std::min(magnitude, 255); }
  void spread(int x, int y, int sums) {
    std::uint16_t* here = &around_[at(x, y)];
    for (const int back : {1, 2, kStride, kStride + 1, 2 * kStride}) here[-back] += sums;
  }
  static int at(int x, int y) { return (y + 2) * kStride + x + 2; }

  int family_;       ///< Luma, chroma, or either with its transform skipped.
  int size_family_;  ///< The same, with luma parted into 4x4, 8x8 and larger.
  std::uint64_t coded_groups_ = 0;
  /// Two sums over the five: in the low 4 bits of their magnitudes capped at 3, and above that capped at 255.
  std::array<std::uint16_t, kStride * kStride> around_;
};

}  // namespace tiny
