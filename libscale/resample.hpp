// Rescales whole pictures with a separable cubic filter, for output and for the encoder. It is no part of decoding.
#pragma once

#include <array>

#include "libdec/picture/frame.hpp"

namespace tiny {

/// Output sample i lies at i * from / to in the source, as in prediction from a scaled reference. The filter widens to
/// a low-pass when shrinking. All arithmetic is integer, so the result is the same on every machine.
Frame resample(const std::array<ConstPlaneView, kPlanes>& planes, SampleFormat format, Size from, Size to);
Frame resample(const Frame& source, Size to);

}  // namespace tiny
