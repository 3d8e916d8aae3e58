// The third stage of decoding: carries out a plan, to the samples before the loop filters.
#pragma once

#include "libdec/block/plan.hpp"

namespace tiny {

/// Predicts an intra or ciip step in place.
void predict_step(const PictureContext& picture, const TransformStep& step, Frame& frame);

/// If there are `stages`, the row's part of each is filled in too.
void reconstruct(const PictureContext& picture, const RowPlan& plan, Rect row, Frame& frame, StageFrames* stages);

}  // namespace tiny
