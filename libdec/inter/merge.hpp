// Merge: a block takes over the whole motion of a candidate (specification: Merge).
#pragma once

#include "libdec/inter/candidates.hpp"

namespace tiny {

using MergeList = Candidates<Motion, kMaxMergeCount>;

/// The first `count` candidates. A decoder asks for no more than it needs.
MergeList merge_candidates(const BlockSite& site, int count);

}  // namespace tiny
