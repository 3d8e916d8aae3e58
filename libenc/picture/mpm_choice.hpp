// Picks a picture's `mpm_count`. A block has the same mode under any count, so once the modes are chosen they can be
// written with each, and the shortest kept.
#pragma once

#include "libenc/picture/wavefront.hpp"

namespace tiny {

/// Changes the headers and the syntax of the intra units.
void choose_mpm_count(PictureWork& picture, std::span<SliceHeader> slices, std::span<CodedCtu> ctus);

}  // namespace tiny
