// A faster loop over the sub-blocks of BDOF.
#pragma once

#include "libdec/inter/bdof.hpp"

namespace tiny {

/// Calls `visit(area, plain)` for each sub-block that DMVR has not moved. Two that lie side by side and are treated
/// alike come as one area, since the kernels do a pair in little more time than one.
void for_each_unmoved_fast(std::span<const FlowSubBlock> sub_blocks, Size block, auto visit) {
  for (auto sub = sub_blocks.begin(); sub != sub_blocks.end(); ++sub) {
    if (sub->has_moved()) continue;
    Rect area = sub->area;
    const bool pairs = area.x + 2 * FlowBlock::kMaxSide <= block.w && sub[1].plain == sub->plain && !sub[1].has_moved();
    if (pairs) area.w += (++sub)->area.w;
    visit(area, sub->plain);
  }
}

}  // namespace tiny
