// A lower QP for the blocks that later pictures lean on. A block's error lives on in every block that is predicted
// from it, so it should weigh more by the number of its dependants.
#pragma once

#include <span>

#include "libenc/lookahead/gop_planner.hpp"

namespace tiny {

/// Counts `BlockAnalysis::propagation`, for pictures in coding order. Past the last of them, `unseen` more are expected to
/// behave as those before did.
void propagate_mbtree(const PictureWindow& window, std::span<SourcePicture* const> pictures, double qp, int unseen);

/// The QP, with a fraction, that suits each study block, if that of the whole stream is `qp`. It is not yet clipped.
Grid<float> block_qps(const SourcePicture& picture, const EncoderSettings& settings, double qp);
float mean_of(const Grid<float>& qps);

}  // namespace tiny
