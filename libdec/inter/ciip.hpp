// Combined inter and intra prediction (CIIP) blends a merge block with planar (specification: Combined prediction).
#pragma once

#include "libdec/picture/block_map.hpp"

namespace tiny {

/// The weight of planar, in quarters: 1, and 1 more for each of the left and above neighbours that is intra.
inline int ciip_weight(const BlockSite& site) {
  const auto is_intra = [](const Cell* cell) { return cell != nullptr && cell->traits.intra; };
  return 1 + is_intra(site.neighbour(site.block.x - 1, site.block.bottom() - 1)) +
         is_intra(site.neighbour(site.block.right() - 1, site.block.y - 1));
}

}  // namespace tiny
