// Version 2: decoder-side motion vector refinement, or DMVR, which runs before BDOF (specification: Vector refinement).
// A merge block has a neighbour's vectors, which may be off by more than BDOF can correct. If the motion is steady, an
// error in one vector is mirrored in the other. So each sub-block tries small mirrored offsets, and takes the one at
// which its two predictions agree best.
#pragma once

#include "libdec/inter/reference_area.hpp"
#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// Whether a block that qualifies for BDOF is refined too.
inline bool uses_dmvr(const PictureContext& picture, const MotionSyntax& modes, const Motion& motion) {
  return picture.sequence.bdof.refinement && modes.merge && modes.offset == 0 &&
         picture.reference(motion, 0).delta == -picture.reference(motion, 1).delta;
}

/// The offset to add to the vector of list 0, and to subtract from that of list 1. `scratch` is working memory.
MotionVector dmvr_offset(const PictureContext& picture, const Motion& motion, Rect area, ReferenceArea& scratch);

/// The last step of `dmvr_offset`: picks the whole-sample offset with the least SAD, and adds a fractional part.
MotionVector best_offset(MirroredDifferences differences);

inline Motion refined(Motion motion, MotionVector offset) {
  motion.mv = {motion.mv[0] + offset, motion.mv[1] - offset};
  return motion;
}

}  // namespace tiny
