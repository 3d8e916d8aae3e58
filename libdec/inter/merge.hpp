// Merge: a block takes over the whole motion of a candidate (specification: Merge).
#pragma once

#include "libdec/inter/candidates.hpp"

namespace tiny {

using MergeList = Candidates<Motion, kMaxMergeCount>;

/// Version 2: the latest different motions in this row of the slice, the newest first.
struct HmvpTable {
  /// After an inter unit, with the motion that its last block stores.
  void add(const CodingUnit& unit, const Motion& motion);

  std::array<Motion, 5> latest{};
};

/// The first `count` candidates. A decoder asks for no more than it needs.
MergeList merge_candidates(const BlockSite& site, int count);

/// Version 2: a merged motion, moved by a quarter sample to two samples. References in the future move the other way.
Motion apply_mmvd(const PictureContext& picture, Motion motion, const MotionSyntax& syntax);

}  // namespace tiny
