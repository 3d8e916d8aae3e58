// Weighted prediction: finds a reference's weight and offset, for fades.
#pragma once

#include "libenc/lookahead/source_picture.hpp"

namespace tiny {

/// Matches the mean and contrast of the two source pictures, and keeps the result only if it predicts clearly better.
void choose_weight(const SourcePicture& picture, const SourcePicture& reference, int list, ReferenceSyntax& ref);

}  // namespace tiny
