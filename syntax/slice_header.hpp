// The slice header (specification: Slice header).
#pragma once

#include "syntax/picture_header.hpp"

namespace tiny {

enum class SliceHeaderType : std::uint8_t { Short, Full };
template <>
inline constexpr auto kWords<SliceHeaderType> = words("short", "full");

/// A slice repeats this many low bits of its picture's POC, so that a loss cannot attach it to the wrong picture.
inline constexpr int kPictureTagBits = 6;
inline constexpr int kPictureTags = 1 << kPictureTagBits;

struct SliceHeader {
  int picture_tag = 0;
  int index = 0;   ///< The cell of the slice grid. Runs (version 2) do not send it, but are counted as they come.
  int start = 0;   ///< Version 2: the first CTU of a run.
  int length = 1;  ///< Version 2: the number of CTUs in a run.
  SliceHeaderType type = SliceHeaderType::Short;
  int qp = 0;
  int mpm_count = 3;
  bool intra_override = false;
  IntraFlags intra;
};

/// All that the data of one slice depends on.
struct SliceHeaders {
  const SequenceHeader& sequence;
  const PictureHeader& picture;
  const SliceHeader& slice;
};

/// A slice's position in its picture, to check that none is missing: in grid cells, or for runs (version 2) in CTUs.
struct SlicePlace {
  int first = 0;
  int end = 0;
  int total = 0;  ///< Where the picture's last slice ends.
  bool runs = false;

  /// These two are for messages.
  [[nodiscard]] const char* element() const { return runs ? "slice_start" : "slice_index"; }
  [[nodiscard]] std::string name(int place) const {
    return (runs ? "the slice that starts at unit " : "slice ") + std::to_string(place);
  }
};

inline SlicePlace slice_place(const SliceHeaders& h) {
  if (h.sequence.slice_layout == SliceLayout::Grid) return {h.slice.index, h.slice.index + 1, h.picture.slice_count()};
  const Size ctus = ctu_grid(h.sequence, h.picture.size);  // Version 2: runs.
  return {h.slice.start, h.slice.start + h.slice.length, ctus.w * ctus.h, true};
}

template <Coder C>
void slice_header(C& c, const SequenceHeader& sequence, const PictureHeader& picture, SliceHeader& s) {
  const auto scope = c.structure("slice_header");
  const int own_tag = picture.poc % kPictureTags;
  if constexpr (C::kFillsIn) {
    s.picture_tag = own_tag;
    s.qp = picture.qp;
    s.mpm_count = picture.mpm_count;
    s.intra = picture.intra;
  }
  c.fixed("picture_tag", s.picture_tag, kPictureTagBits, {0, kPictureTags - 1});
  c.require(s.picture_tag == own_tag, "picture_tag", "the slice belongs to a picture whose header is missing");
  const int total = slice_place({sequence, picture, s}).total;
  if (sequence.slice_layout == SliceLayout::Runs) {  // Version 2.
    c.unsigned_golomb("slice_start", s.start, {0, total - 1});
    c.unsigned_golomb("slice_length", s.length, {1, total - s.start});
  } else if (total > 1) {
    c.fixed("slice_index", s.index, floor_log2(total - 1) + 1, {0, total - 1});
  }
  c.fixed("slice_header_type", s.type, 1);
  if (s.type == SliceHeaderType::Full) {
    c.fixed("slice_qp", s.qp, 6, {0, kMaxQp});
    if (sequence.since_version_2()) c.fixed("mpm_count", s.mpm_count, 2, {2, 4});  // Version 2.
    intra_override(c, sequence, s.intra_override, s.intra);
  }
  c.align("padding");
}

/// Version 2: the entry points of WPP, which follow the slice header: the length in bytes of each row but the last.
template <Coder C>
void row_offsets(C& c, std::span<std::uint32_t> lengths) {
  const auto scope = c.structure("row_offsets");
  for (int i = 0; i < std::ssize(lengths); ++i) c.unsigned_golomb({"row_length", i}, lengths[i], {1, 1 << 30});
  c.align("padding");
}

}  // namespace tiny
