// A lower QP for the blocks that later pictures lean on. A block's error lives on in every block that is predicted
// from it, so it should weigh more by the number of its dependants.
#pragma once

#include <span>

#include "libenc/lookahead/structure.hpp"

namespace tiny {

/// Counts `BlockStudy::dependants`, for pictures in coding order.
void count_dependants(const PictureWindow& window, std::span<SourcePicture* const> pictures, int qp);

/// The QP, with a fraction, that suits each study block.
Grid<float> block_qps(const SourcePicture& picture, const EncoderSettings& settings);

}  // namespace tiny
