// Scene-cut detection. It tells a cut from a flash, after which the old scene returns.
#pragma once

#include "libenc/lookahead/gop_planner.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

inline constexpr int kLongestFlash = 3;

/// Sets `starts_scene` or `is_flash`. Call it in display order; it looks at up to `kLongestFlash` later pictures.
void find_scene_change(const Toolbox& tools, const PictureWindow& window, SourcePicture& picture);

}  // namespace tiny
