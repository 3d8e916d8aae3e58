// MB-tree (cutree in x265): lowers the QP of the blocks that later pictures predict from. A block's error propagates
// into every block that is predicted from it, so it counts 1 + `BlockAnalysis::propagation` times.
#pragma once

#include <span>

#include "libenc/lookahead/gop_planner.hpp"

namespace tiny {

/// Sets `BlockAnalysis::propagation` for pictures in coding order. It assumes that `unseen` more pictures follow the
/// last one, and that they propagate as the recent ones did.
void propagate_mbtree(const PictureWindow& window, std::span<SourcePicture* const> pictures, double qp, int unseen);

/// The QP of each lookahead block: the base `qp` plus the offsets of layer, AQ and MB-tree. Not rounded or clipped.
Grid<float> block_qps(const SourcePicture& picture, const EncoderSettings& settings, double qp);
float mean_of(const Grid<float>& qps);

}  // namespace tiny
