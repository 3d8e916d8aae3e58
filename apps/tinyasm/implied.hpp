// Derives `coded_flag`, the last position and `group_coded_flag` from the levels that assembler text gives.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "apps/inspect/structure.hpp"
#include "syntax/scan.hpp"

namespace tiny {

class ImpliedByLevels {
 public:
  /// Returns nothing for any other element. `find_levels(side)` gives the positions of the block's non-zero levels.
  std::optional<std::int64_t> value_of(Name name, const Structure& within, auto find_levels) {
    if (!is(within.name, "transform_block")) return std::nullopt;
    const int side = transform_side(within);
    const auto group_of = [&](Subscript at) { return int{scan_of_groups(floor_log2(side)).index[at.y / 4][at.x / 4]}; };
    if (is(name, "coded_flag")) {
      levels_ = find_levels(side);
      std::ranges::sort(levels_, {},
                        [&](Subscript at) { return std::pair(group_of(at), kScanInGroup.index[at.y % 4][at.x % 4]); });
      return !levels_.empty();
    }
    if (levels_.empty()) return std::nullopt;
    if (is(name, "last_x")) return levels_.back().x;
    if (is(name, "last_y")) return levels_.back().y;
    if (is(name, "group_coded_flag")) return std::ranges::binary_search(levels_, name.index, {}, group_of);
    return std::nullopt;
  }

 private:
  std::vector<Subscript> levels_;  ///< In scan order.
};

}  // namespace tiny
