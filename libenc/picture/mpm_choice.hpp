// Chooses the length of a picture's list of most probable modes (MPM). The length changes only how modes are signalled,
// so after the search the modes are written with each length, and the one that takes the fewest bytes is kept.
#pragma once

#include "libenc/picture/wavefront.hpp"

namespace tiny {

/// Sets `mpm_count` in the headers, and rewrites the mode syntax of the intra CUs to match.
void choose_mpm_count(PictureWork& picture, std::span<SliceHeader> slices, std::span<CodedCtu> ctus);

}  // namespace tiny
