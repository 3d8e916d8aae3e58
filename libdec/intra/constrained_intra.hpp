// Tool 3, first half: the reference samples of an intra block, which of them are valid, and what fills the others
// (specification: Reference samples).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "libdec/picture/block_map.hpp"

namespace tiny {

/// Reference samples are numbered from the corner: 1..2N along the top, -1..-2N down the left.
struct alignas(8) IntraNeighbours {
  std::uint8_t left = 0;  ///< How many are available, from the corner on.
  std::uint8_t top = 0;
  bool corner = false;
  bool corner_inter = false;
  std::uint16_t left_inter = 0;  ///< A bit for each four samples that lie in an inter block.
  std::uint16_t top_inter = 0;

  [[nodiscard]] bool available(int i) const { return i == 0 ? corner : i > 0 ? i <= top : -i <= left; }
  [[nodiscard]] bool inter(int i) const {
    return i == 0 ? corner_inter : ((i > 0 ? top_inter : left_inter) >> (std::abs(i) - 1) / 4 & 1) != 0;
  }
  [[nodiscard]] bool any_inter() const { return corner_inter || left_inter != 0 || top_inter != 0; }
  [[nodiscard]] bool valid(int i, bool constrained) const { return available(i) && !(constrained && inter(i)); }
};

/// Sets the bits of the available neighbours that lie in an inter block.
IntraNeighbours with_inter_noted(const BlockSite& site, Square block, int plane, IntraNeighbours near);

/// For a transform block of the site's unit, in samples of its plane. Inter neighbours are noted only if `flags` ask.
inline IntraNeighbours intra_neighbours(const BlockSite& site, Square block, int plane, IntraFlags flags) {
  const int shift = plane_shift(plane);
  const Rect slice = in_plane(site.slice, plane);
  const int n = block.size();
  // The second half of an edge is there if its first sample, at (x, y), has been decoded.
  const auto length = [&](int x, int y) {
    return n << int{comes_before(x << shift, y << shift, block.x << shift, block.y << shift,
                                 site.picture.sequence.log2_ctu_size)};
  };
  IntraNeighbours near;
  if (slice.contains(block.x - 1, block.y))
    near.left = std::min(length(block.x - 1, block.y + n), slice.bottom() - block.y);
  if (slice.contains(block.x, block.y - 1))
    near.top = std::min(length(block.x + n, block.y - 1), slice.right() - block.x);
  near.corner = slice.contains(block.x - 1, block.y - 1);
  return flags.constrained || flags.selective_dc ? with_inter_noted(site, block, plane, near) : near;
}

/// Fills the samples that are not valid. Both spans run from the far end of below-left to the far end of above-right.
void substitute(std::span<std::uint8_t> samples, std::span<const bool> valid, SubstitutionRule rule);

/// The 4N + 1 reference samples of a block, gathered and filled.
class ReferenceSamples {
 public:
  /// `block` points at the block's top-left sample in the picture.
  ReferenceSamples(ConstPlaneView block, int size, const IntraNeighbours& neighbours, bool constrained,
                   SubstitutionRule rule);

  /// After a [1 2 1] filter, which leaves the two ends alone.
  [[nodiscard]] ReferenceSamples smoothed() const;
  [[nodiscard]] IntraEdge corner() const { return &samples_[kCorner]; }

 private:
  explicit ReferenceSamples(int size) : size_(size) {}

  static constexpr int kCorner = 3 * kMaxTransformSize;

  int size_;
  std::array<std::uint8_t, 2 * kCorner + kMaxTransformSize> samples_;
};

}  // namespace tiny
