// The pictures that --skip and --frames select, by their numbers in display order.
#pragma once

#include <cstdint>

namespace tiny {

struct PictureRange {
  /// More pictures than any video has, and small enough to add to another such number.
  static constexpr std::int64_t kAll = INT64_MAX / 2;

  std::int64_t first = 0;
  std::int64_t count = kAll;

  [[nodiscard]] std::int64_t end() const { return first + count; }
  [[nodiscard]] bool contains(std::int64_t picture) const { return picture >= first && picture < end(); }
};

}  // namespace tiny
