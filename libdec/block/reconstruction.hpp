// Reconstruction carries out a plan: prediction plus residual, which gives the samples before the loop filters.
#pragma once

#include "libdec/block/plan.hpp"

namespace tiny {

/// Writes the intra or CIIP prediction of a step into `frame`.
void predict_step(const PictureContext& picture, const TransformStep& step, Frame& frame);

/// Reconstructs one CTU row. If `stages` is not null, the row's intermediate results are stored there too.
void reconstruct(const PictureContext& picture, const RowPlan& plan, Rect row, Frame& frame, StageFrames* stages);

}  // namespace tiny
