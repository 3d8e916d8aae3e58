// Why an edge between two blocks is deblocked (specification: Deblocking).
#pragma once

#include <cstdlib>

#include "libdec/picture/block_map.hpp"

namespace tiny {

/// Where there are several reasons, the last counts. `Residual` is for the edges of a transform block with levels.
enum class EdgeStrength : std::uint8_t { None, Motion, Residual, Intra };

/// Other references, or vectors half a sample apart or more.
inline bool moves_apart(const Motion& a, const Motion& b) {
  const auto apart = [&](int list) {
    return std::abs(a.mv[list].x - b.mv[list].x) >= 8 || std::abs(a.mv[list].y - b.mv[list].y) >= 8;
  };
  return a.ref_idx != b.ref_idx || apart(0) || apart(1);
}

/// Between two predictions. The filter runs the fast twin in deblocking.hpp.
inline EdgeStrength strength_between(const Cell& a, const Cell& b) {
  if (a.traits.intra || b.traits.intra) return EdgeStrength::Intra;
  return moves_apart(a.motion, b.motion) ? EdgeStrength::Motion : EdgeStrength::None;
}

}  // namespace tiny
