// Tells a cut to a new scene from a flash, after which the old scene returns.
#pragma once

#include "libenc/lookahead/gop_planner.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

inline constexpr int kLongestFlash = 3;

/// Sets `starts_scene` or `is_flash`. It takes the pictures in order, and looks at up to `kLongestFlash` later ones.
void find_scene_change(const Toolbox& tools, const PictureWindow& window, SourcePicture& picture);

}  // namespace tiny
