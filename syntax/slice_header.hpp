// The slice header, and the grid that cuts a picture into slices (specification: Slice header).
#pragma once

#include <bit>

#include "syntax/picture_header.hpp"

namespace tiny {

enum class SliceHeaderType : std::uint8_t { Short, Full };
template <>
inline constexpr auto kWords<SliceHeaderType> = words("short", "full");

/// A slice repeats this many low bits of its picture's display order, so that it is never taken for another's.
inline constexpr int kPictureTagBits = 6;
inline constexpr int kPictureTags = 1 << kPictureTagBits;

struct SliceHeader {
  int picture_tag = 0;
  int index = 0;
  SliceHeaderType type = SliceHeaderType::Short;
  int qp = 0;
  bool intra_override = false;
  IntraFlags intra;
};

/// All that the data of one slice depends on.
struct SliceHeaders {
  const SequenceHeader& sequence;
  const PictureHeader& picture;
  const SliceHeader& slice;
};

/// The luma samples of a slice, in whole coding tree units. Slices are numbered in raster order.
inline Rect slice_area(const SequenceHeader& sequence, const PictureHeader& picture, int index) {
  const Size ctus = ctu_grid(sequence, picture.size);
  const auto x = [&](int column) { return column * ctus.w / picture.slice_grid.w * sequence.ctu_size(); };
  const auto y = [&](int row) { return row * ctus.h / picture.slice_grid.h * sequence.ctu_size(); };
  const int column = index % picture.slice_grid.w;
  const int row = index / picture.slice_grid.w;
  return {x(column), y(row), x(column + 1) - x(column), y(row + 1) - y(row)};
}

template <Coder C>
void slice_header(C& c, const PictureHeader& picture, SliceHeader& s) {
  const auto scope = c.structure("slice_header");
  const int own_tag = picture.display_order % kPictureTags;
  if constexpr (C::kFillsIn) {
    s.picture_tag = own_tag;
    s.qp = picture.qp;
    s.intra = picture.intra;
  }
  c.fixed("picture_tag", s.picture_tag, kPictureTagBits, {0, kPictureTags - 1});
  c.require(s.picture_tag == own_tag, "picture_tag", "the slice belongs to a picture whose header is missing");
  if (const int last = picture.slice_count() - 1; last > 0) {
    c.fixed("slice_index", s.index, floor_log2(last) + 1, {0, last});
  }
  c.fixed("slice_header_type", s.type, 1);
  if (s.type == SliceHeaderType::Full) {
    c.fixed("slice_qp", s.qp, 6, {0, kMaxQp});
    c.flag("intra_override_flag", s.intra_override);
    if (s.intra_override) intra_flags(c, s.intra);
  }
  c.align("padding");
}

}  // namespace tiny
