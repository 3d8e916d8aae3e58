// Global zoom estimation. A scaling window (as in VVC's reference picture resampling) that follows a zoom cancels it.
#pragma once

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

/// The magnification of `picture` relative to `earlier`. It is exactly 1 unless most blocks agree on a zoom.
double zoom_between(const Toolbox& tools, const SourcePicture& picture, const SourcePicture& earlier);

}  // namespace tiny
