// Pixel format conversion: turns one stored picture, in any layout, into a frame's bit depth and chroma format.
#pragma once

#include <cstdint>
#include <span>

#include "apps/common/video/y4m.hpp"
#include "libdec/picture/frame.hpp"

namespace tiny {

/// The bytes that one picture takes in the file.
std::uint64_t stored_size(Size size, const SampleLayout& layout);

/// Whether every sample fits the layout's depth.
bool fits_depth(std::span<const std::uint8_t> stored, const SampleLayout& layout);

/// Whether bytes that are said to be 8-bit samples look like the two halves of deeper ones.
bool looks_deeper(std::span<const std::uint8_t> stored);

void convert_samples(std::span<const std::uint8_t> stored, const Y4mHeader& header, Frame& frame);

}  // namespace tiny
