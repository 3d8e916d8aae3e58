// Fades. A motion search takes a change of light for a change of content, so it is undone first.
#pragma once

#include <optional>

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

/// `other` with the brightness and contrast of `like`, if that makes it a clearly better reference for it.
std::optional<SourcePicture> relit(const Toolbox& tools, const SourcePicture& other, const SourcePicture& like);

}  // namespace tiny
