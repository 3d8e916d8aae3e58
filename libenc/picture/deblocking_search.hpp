// How hard to deblock a picture: by trial, since fine texture loses where flat areas gain.
#pragma once

#include "libdec/loop/deblocking.hpp"
#include "libenc/search/search_state.hpp"

namespace tiny {

/// Sets `deblocking_delta` for the picture's unfiltered samples, whose edges `deblocker` has marked.
void choose_deblocking(PictureWork& work, Deblocker& deblocker);

}  // namespace tiny
