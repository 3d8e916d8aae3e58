// The fast twin of level_contexts.hpp. Most levels are zero, so rather than each position adding up five neighbours,
// each level that is not zero adds itself to the five positions that look at it.
#pragma once

#include <cstring>

#include "syntax/level_contexts.hpp"

namespace tiny {

class LevelContexts {
 public:
  explicit LevelContexts(const TransformBlock& t) : family_(level_family(t)), size_family_(level_size_family(t)) {
    std::memset(around_.data(), 0, sizeof(around_[0]) * kStride * (t.block.size() + 2));
  }

  [[nodiscard]] std::array<Context, 3> level(int x, int y) const { return of_sums(x, y, around_[at(x, y)]); }
  [[nodiscard]] int escape_order(int x, int y) const { return order_of_sums(around_[at(x, y)]); }

  [[nodiscard]] std::array<Context, 3> of_sums(int x, int y, unsigned sums) const {
    const unsigned sum = sums % 16;
    const int busy = kBusyClasses[sum];
    const int region = kRegions[x + y];
    return {set_of("LevelAbove0")(size_family_, region, kCappedBusy[sum]),
            set_of("LevelAbove1")(family_, std::min(region, 2), busy), set_of("LevelAbove2")(family_, busy)};
  }
  static int order_of_sums(unsigned sums) { return floor_log2(sums / 16 / 10 | 1); }

  /// Levels of zero need no call.
  void record(int x, int y, int magnitude) { spread(x, y, sums_of(magnitude)); }
  /// Undoes `record`, for the encoder's RDOQ.
  void forget(int x, int y, int magnitude) { spread(x, y, -sums_of(magnitude)); }

  [[nodiscard]] Context group(int x, int y) const {
    const int right = x < 7 && (coded_groups_ >> (8 * y + x + 1) & 1) != 0;
    const int below = y < 7 && (coded_groups_ >> (8 * y + x + 8) & 1) != 0;
    return group_context(family_, right + below);
  }
  void record_group(int x, int y) { coded_groups_ |= std::uint64_t{1} << (8 * y + x); }

 private:
  static constexpr std::array<std::uint8_t, 16> kCappedBusy{0, 1, 2, 3, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5};
  static constexpr auto kRegions = [] {
    std::array<std::uint8_t, 2 * kMaxTransformSize> regions{};
    for (int i = 0; i < std::ssize(regions); ++i) regions[i] = level_region(i);
    return regions;
  }();
  static constexpr int kStride = kMaxTransformSize + 2;

  static int sums_of(int magnitude) { return std::min(magnitude, 3) + 16 * std::min(magnitude, 255); }
  static int at(int x, int y) { return (y + 2) * kStride + x + 2; }
  void spread(int x, int y, int sums) {
    std::uint16_t* here = &around_[at(x, y)];
    for (const int back : {1, 2, kStride, kStride + 1, 2 * kStride}) here[-back] += sums;
  }

  int family_;
  int size_family_;
  std::uint64_t coded_groups_ = 0;
  /// For each position, two sums of its neighbours' magnitudes: capped at 3 in the low 4 bits, and at 255 in the rest.
  std::array<std::uint16_t, kStride * kStride> around_;
};

}  // namespace tiny
