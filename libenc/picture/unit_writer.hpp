// Writes a picture's units. The writers are the syntax of syntax/, run with engines that write.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libenc/picture/wavefront.hpp"

namespace tiny {

/// The sequence header too, before a key picture.
std::vector<std::uint8_t> write_picture(SequenceHeader sequence, PictureHeader picture, std::span<SliceHeader> slices,
                                        std::span<CodedCtu> ctus);

}  // namespace tiny
