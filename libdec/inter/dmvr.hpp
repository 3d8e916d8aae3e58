// Version 2: vector refinement before the optical flow (specification: Vector refinement). A merge block's vectors are
// a neighbour's, and may be off by more than the flow can mend. If the motion is steady, an error in one vector is
// mirrored in the other. So each sub-block tries small mirrored offsets, and takes the one at which its two references
// agree best.
#pragma once

#include "libdec/inter/reference_area.hpp"
#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// For a block that gets the flow.
inline bool uses_dmvr(const PictureContext& picture, const MotionSyntax& modes, const Motion& motion) {
  return picture.sequence.bdof.refinement && modes.merge && modes.offset == 0 &&
         picture.reference(motion, 0).delta == -picture.reference(motion, 1).delta;
}

/// What to add to the vector of list 0, and to take from that of list 1. `scratch` is working memory.
MotionVector dmvr_offset(const PictureContext& picture, const Motion& motion, Rect area, ReferenceArea& scratch);

/// The same, from the differences at each whole offset.
MotionVector best_offset(MirroredDifferences differences);

inline Motion refined(Motion motion, MotionVector offset) {
  motion.mv = {motion.mv[0] + offset, motion.mv[1] - offset};
  return motion;
}

}  // namespace tiny
