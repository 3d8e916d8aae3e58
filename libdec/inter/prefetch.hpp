// For speed only. Blocks go down the rows, which hardware cannot foresee. This asks the cache for what the blocks
// further right will read and write, if they move like this one.
#pragma once

#include "libdec/inter/inter_prediction.hpp"

namespace tiny {

void prefetch_beyond(const PictureContext& picture, const InterBlock& block, const Frame& frame);

}  // namespace tiny
