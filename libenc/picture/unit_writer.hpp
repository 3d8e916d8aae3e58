// Writes a picture's NAL units, by running the descriptions in syntax/ with a bit writer or the arithmetic encoder.
#pragma once

#include "libenc/picture/wavefront.hpp"
#include "syntax/slice_writer.hpp"

namespace tiny {

/// The picture header, and before a key picture the sequence header.
void append_header_units(std::vector<std::uint8_t>& units, SequenceHeader sequence, PictureHeader picture);
/// A copy of the sequence header, for a decoder that joins at the start of an intra refresh cycle.
void append_join_unit(std::vector<std::uint8_t>& units, SequenceHeader sequence);
void append_hash_unit(std::vector<std::uint8_t>& units, const PictureHash& hash);

/// `ctus` are those of the whole picture.
std::vector<std::uint8_t> slice_unit(const PictureContext& picture, const SliceHeader& slice, std::span<CodedCtu> ctus);
/// The same, from slice data that has been written already.
std::vector<std::uint8_t> slice_unit(const PictureContext& picture, SliceHeader slice, SliceWriter<> data);

}  // namespace tiny
