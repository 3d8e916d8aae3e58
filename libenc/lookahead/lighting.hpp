// Fade compensation for the lookahead and MCTF. A motion search would mistake a fade for a change of content.
#pragma once

#include <optional>

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

/// Returns `other` with the mean and contrast of `like`, if that makes it a clearly better reference for `like`.
std::optional<SourcePicture> fade_compensated(const Toolbox& tools, const SourcePicture& other,
                                              const SourcePicture& like);

}  // namespace tiny
