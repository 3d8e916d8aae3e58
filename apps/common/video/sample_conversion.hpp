// Reads the samples of one picture in any layout that Y4M allows, as 8-bit 4:2:0.
#pragma once

#include "apps/common/files/byte_source.hpp"
#include "apps/common/video/y4m.hpp"
#include "libdec/picture/frame.hpp"

namespace tiny {

/// The bytes that one picture takes in the file.
std::uint64_t stored_size(Size size, const SampleLayout& layout);

/// Fills `frame`. False if the source ends first.
bool read_samples(ByteSource& source, const SampleLayout& layout, bool full_range, Frame& frame);

}  // namespace tiny
