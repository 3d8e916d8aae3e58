// Merge: a block takes over the whole motion of a candidate (specification: Merge).
#pragma once

#include <array>

#include "libdec/inter/candidate_log.hpp"

namespace tiny {

struct Point {
  int x = 0;
  int y = 0;
};

/// Where a block looks for motion, in order: left, above, above-right, below-left, above-left.
constexpr std::array<Point, 5> motion_neighbours(Rect b) {
  return {{{b.x - 1, b.bottom() - 1},
           {b.right() - 1, b.y - 1},
           {b.right(), b.y - 1},
           {b.x - 1, b.bottom()},
           {b.x - 1, b.y - 1}}};
}

using MergeList = std::array<Motion, kMaxMergeCount>;

/// The first `count` candidates. A decoder asks for no more than it needs.
MergeList merge_candidates(const BlockSite& site, int count, CandidateLog* log = nullptr);

}  // namespace tiny
