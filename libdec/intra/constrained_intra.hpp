// Tool 3, first half: the reference samples of an intra block, which of them are valid, and what fills the others
// (specification: Reference samples).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "libdec/block_map.hpp"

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

/// For a transform block of the site's unit, in samples of its plane. Inter neighbours are noted only if `flags` ask.
IntraNeighbours intra_neighbours(const BlockSite& site, Square block, int plane, IntraFlags flags);

inline constexpr std::uint8_t kMidGrey = 128;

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
