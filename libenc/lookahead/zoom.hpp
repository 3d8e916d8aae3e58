// Finds a zoom between two pictures. A scaling window that grows with it turns the zoom into no motion at all.
#pragma once

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

/// How many times as large things are in `picture` as in `earlier`. Exactly 1 unless most of the picture agrees.
double zoom_between(const Toolbox& tools, const SourcePicture& picture, const SourcePicture& earlier);

}  // namespace tiny
