// Temporal motion vector prediction (TMVP) and its sub-block form (SbTMVP) take motion from an earlier decoded picture,
// the collocated one (specification: Temporal motion). Both read only the current CTU row of that picture.
#pragma once

#include "libdec/picture/block_map.hpp"

namespace tiny {

/// Stores a block's motion for later pictures, in each 8x8 whose top-left sample the block covers.
void store_motion(const PictureContext& picture, Rect block, const Motion& motion, DecodedPicture& to);

/// Prefetches the stored motion of a CTU. The CTU may lie beyond the right edge of the picture.
void prefetch_motion(const DecodedPicture& picture, Square ctu);

/// The collocated picture's vector below-right of the block, or else at its centre.
std::optional<StoredVector> tmvp_vector(const BlockSite& site);

/// The temporal merge candidate: a stored vector, scaled by POC distance to the first reference of each list.
Motion motion_from(const PictureContext& picture, StoredVector stored);

/// SbTMVP: each 8x8 takes the collocated picture's motion, from a position shifted by the left neighbour's vector.
class SubBlockMotion {
 public:
  explicit SubBlockMotion(const BlockSite& site);

  /// The motion of the 8x8 at luma sample (x, y).
  const Motion& at(int x, int y);

 private:
  const BlockSite& site_;
  const DecodedPicture* collocated_;
  Rect row_;
  Motion fallback_;  ///< The first merge candidate, for where the collocated picture has no motion.
  int shift_x_ = 0;
  int shift_y_ = 0;
  StoredVector latest_stored_;  ///< Adjacent 8x8s often store the same vector, so the latest result is cached.
  Motion latest_;
};

}  // namespace tiny
