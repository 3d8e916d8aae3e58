// Constrained intra prediction (specification: Reference samples). An intra block of N is predicted from 4N + 1 samples
// along its left and top edges. The rule is: mark, then fill.
//
//   Mark  A sample is valid if it is available: in the picture and the slice, and decoded already. Under
//         `constrained_intra_flag` it must also lie in an intra block, so that no loss in another picture can reach it.
//   Fill  Each gap of samples that are not valid is filled from its two ends, as `substitution_rule` says.
//
// reference_samples.hpp fetches the samples and applies this.
#pragma once

#include "libdec/picture/block_map.hpp"

namespace tiny {

/// Which reference samples are available and which are inter. The corner is 0, the top 1..2N, and the left -1..-2N.
struct alignas(8) IntraNeighbours {
  std::uint8_t left = 0;  ///< How many are available, from the corner on.
  std::uint8_t top = 0;
  bool corner = false;
  bool corner_inter = false;
  std::uint16_t left_inter = 0;  ///< A bit for each four samples that lie in an inter block.
  std::uint16_t top_inter = 0;

  [[nodiscard]] bool valid(int i, bool constrained) const { return available(i) && !(constrained && inter(i)); }

  [[nodiscard]] bool available(int i) const { return i == 0 ? corner : i > 0 ? i <= top : -i <= left; }
  [[nodiscard]] bool inter(int i) const {
    return i == 0 ? corner_inter : ((i > 0 ? top_inter : left_inter) >> (std::abs(i) - 1) / 4 & 1) != 0;
  }
  [[nodiscard]] bool any_inter() const { return corner_inter || left_inter != 0 || top_inter != 0; }
};

/// Marks which of the available neighbours lie in an inter block.
IntraNeighbours with_inter_marked(const BlockSite& site, Square block, int plane, IntraNeighbours near);

/// Marks the reference samples of a transform block of the site's CU. `block` is in samples of its plane.
inline IntraNeighbours intra_neighbours(const BlockSite& site, Square block, int plane, IntraFlags flags) {
  const int shift = site.picture.sequence.samples.shift(plane);
  const Region& region = site.region;
  const int x = block.x << shift;
  const int y = block.y << shift;
  const int side = block.size() << shift;

  // The first half of an edge is always decoded. The second half is if its first sample, at (far_x, far_y), is.
  const auto length = [&](int far_x, int far_y, int room) {
    const bool both_halves = comes_before(far_x, far_y, x, y, site.picture.sequence.log2_ctu_size);
    return std::min(block.size() << int{both_halves}, (room + shift) >> shift);
  };
  IntraNeighbours near;
  if (region.contains(x - 1, y)) near.left = length(x - 1, y + side, region.bottom - y);
  if (region.contains(x, y - 1)) near.top = length(x + side, y - 1, region.right - x);
  near.corner = region.contains(x - 1, y - 1);
  return flags.constrained || flags.selective_dc ? with_inter_marked(site, block, plane, near) : near;
}

/// Fills the gaps. Both spans run from the far end of below-left, through the corner, to the far end of above-right.
/// `grey` is the middle of the samples' range.
void substitute(std::span<int> samples, std::span<const bool> valid, SubstitutionRule rule, int grey);

}  // namespace tiny
