// The length of the lookahead under rate control, which is as long as its memory allows.
#pragma once

#include "libenc/rate/second_pass.hpp"

namespace tiny {

/// Lengthens the default lookahead: a steady QP meets a rate or a VBV only if complex scenes are seen long before they
/// come. Two passes need that only for a VBV, since the first pass has seen every scene.
EncoderSettings with_lookahead(EncoderSettings settings, const tinydec::VideoFormat& format, const Pass& pass);

}  // namespace tiny
