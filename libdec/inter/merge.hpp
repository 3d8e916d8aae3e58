// Merge mode: a block copies the whole motion of one candidate from a list (specification: Merge). Version 2 adds HMVP
// and MMVD (specification: More merge candidates).
#pragma once

#include "libdec/inter/candidates.hpp"

namespace tiny {

using MergeList = Candidates<Motion, kMaxMergeCount>;

/// Version 2: history-based motion vector prediction (HMVP) keeps the latest distinct motions of a slice's CTU row.
struct HmvpTable {
  /// Call this after each inter CU, with the motion that its last prediction block stores.
  void add(const CodingUnit& unit, const Motion& motion);

  std::array<Motion, 5> latest{};  ///< The newest first.
};

/// The first `count` merge candidates. No entry depends on a later one, so the decoder stops at `merge_idx`.
MergeList merge_candidates(const BlockSite& site, int count);

/// Version 2: merge with motion vector difference (MMVD) moves a merge candidate by 1/4 to 2 samples. A vector into a
/// future picture moves the opposite way.
Motion apply_mmvd(const PictureContext& picture, Motion motion, const MotionSyntax& syntax);

}  // namespace tiny
