// Writes a picture's units. The writers are the syntax of syntax/, run with engines that write.
#pragma once

#include "libenc/picture/wavefront.hpp"
#include "syntax/slice_writer.hpp"

namespace tiny {

/// The picture header, and before a key picture the sequence header.
std::vector<std::uint8_t> header_units(SequenceHeader sequence, PictureHeader picture);

/// The sequence header again, for a decoder that joins here.
std::vector<std::uint8_t> join_unit(SequenceHeader sequence);

std::vector<std::uint8_t> hash_unit(const PictureHash& hash);

/// `ctus` are those of the whole picture.
std::vector<std::uint8_t> slice_unit(const PictureContext& picture, const SliceHeader& slice, std::span<CodedCtu> ctus);
/// The same, from data that has been written already.
std::vector<std::uint8_t> slice_unit(const PictureContext& picture, SliceHeader slice, SliceWriter<> data);

}  // namespace tiny
