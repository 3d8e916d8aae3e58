// Motion borrowed from an earlier decoded picture: the temporal candidate and sbtmvp (specification: Temporal motion).
// Both look only within the current row of coding tree units, so a row never waits for more than that row.
#pragma once

#include <optional>

#include "libdec/picture/block_map.hpp"

namespace tiny {

/// Notes a block's motion in each 8x8 whose top-left sample it covers.
void store_motion(const PictureContext& picture, Rect block, const Motion& motion, DecodedPicture& to);

/// Asks the cache for the stored motion of a coding tree unit, which may lie beyond the right edge.
void prefetch_motion(const DecodedPicture& picture, Square ctu);

/// The collocated picture's vector below-right of the block, or else at its centre.
std::optional<StoredVector> tmvp_vector(const BlockSite& site);

/// A stored vector, stretched to the first reference of each list.
Motion motion_from(const PictureContext& picture, StoredVector stored);

/// Sub-block temporal motion: each 8x8 follows the collocated picture, shifted by the left neighbour's vector.
class SubBlockMotion {
 public:
  explicit SubBlockMotion(const BlockSite& site);

  /// For the 8x8 at luma sample (x, y).
  const Motion& at(int x, int y);

 private:
  const BlockSite& site_;
  const DecodedPicture* collocated_;
  Rect row_;
  Motion fallback_;  ///< The first merge candidate, for where the collocated picture has no motion.
  int shift_x_ = 0;
  int shift_y_ = 0;
  StoredVector latest_stored_;  ///< Neighbours often have the same, and then need no new division.
  Motion latest_;
};

}  // namespace tiny
