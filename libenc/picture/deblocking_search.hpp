// Chooses a picture's deblocking strength by RD cost. Each strength is tried, as it helps flat areas but harms texture.
#pragma once

#include "libdec/loop/deblocking.hpp"
#include "libenc/search/search_state.hpp"

namespace tiny {

/// Sets `deblocking_delta`. The reconstruction must be unfiltered, and `deblocker` must have its edges marked.
void choose_deblocking(PictureWork& work, Deblocker& deblocker);

}  // namespace tiny
