// The picture header: type, picture order count (POC), references, QP and filters (specification: Picture header).
#pragma once

#include <array>
#include <cstdint>

#include "syntax/filter_syntax.hpp"
#include "syntax/sequence_header.hpp"

namespace tiny {

template <>
inline constexpr auto kWords<PictureType> = words("I", "P", "B");

inline constexpr int kMaxQp = 51;
inline constexpr int kMaxListLength = 4;
inline constexpr int kMaxReferenceDistance = 255;
inline constexpr int kMaxPoc = 1 << 30;
inline constexpr int kMaxSlicesPerSide = 64;
inline constexpr int kUnitWeight = 64;
inline constexpr int kMaxWienerFilters = 4;
inline constexpr int kWienerTaps = 8;
inline constexpr int kMaxWienerCoeff = 63;

/// A CU's QP wraps around, so that `qp_delta` can lead from any QP to any other.
constexpr int qp_after(int previous_qp, int qp_delta) { return (previous_qp + qp_delta + kMaxQp + 1) % (kMaxQp + 1); }

struct ReferenceSyntax {
  int delta = 1;  ///< This picture's POC minus the reference's, so it is positive for a past picture.
  bool scaled = false;
  bool weighted = false;
  int weight_delta = 0;  ///< The weight is (kUnitWeight + weight_delta) / kUnitWeight.
  int offset = 0;
};

struct ReferenceList {
  int count = 0;
  std::array<ReferenceSyntax, kMaxListLength> entries{};
};

/// How far the scaling window lies inside each edge of the picture.
struct WindowOffsets {
  int left = 0;
  int right = 0;
  int top = 0;
  int bottom = 0;
};

struct WienerFilter {
  int clip_idx = 3;
  std::array<std::int8_t, kWienerTaps> coeffs{};
};

struct WienerFilters {
  int count = 0;
  std::array<WienerFilter, kMaxWienerFilters> filters{};
};

struct PictureHeader {
  bool key = true;  ///< A key picture (IDR) starts a coded video sequence.
  PictureType type = PictureType::I;
  int poc = 0;  ///< The element `display_order`.
  bool is_reference = true;
  int keep_for = 7;
  bool size_override = false;
  Size size;
  bool window_flag = false;
  WindowOffsets window_offsets;
  std::array<ReferenceList, 2> lists{};
  int collocated_list = 0;
  bool lossless = false;
  int qp = 22;
  bool qp_delta_enabled = false;
  int mpm_count = 3;
  bool intra_override = false;
  IntraFlags intra;
  FilterSyntax filters;
  int deblocking_delta = 0;  ///< Version 2.
  std::array<WienerFilters, kPlanes> wiener{};
  Size slice_grid{1, 1};

  [[nodiscard]] int list_count() const { return static_cast<int>(type); }
  [[nodiscard]] const ReferenceSyntax& reference(int list, int index) const { return lists[list].entries[index]; }
  [[nodiscard]] int slice_count() const { return slice_grid.w * slice_grid.h; }
  /// The area that blocks cover: the true size, rounded up to the smallest coding unit.
  [[nodiscard]] Size coded_size() const { return {round_up(size.w, 8), round_up(size.h, 8)}; }
  [[nodiscard]] Rect window() const {
    const WindowOffsets& in = window_offsets;
    return {in.left, in.top, size.w - in.left - in.right, size.h - in.top - in.bottom};
  }
};

/// The size of a picture in CTUs.
inline Size ctu_grid(const SequenceHeader& sequence, Size picture) {
  return {ceil_div(picture.w, sequence.ctu_size()), ceil_div(picture.h, sequence.ctu_size())};
}

template <Coder C>
void picture_size(C& c, PictureHeader& s) {
  c.flag("size_override_flag", s.size_override);
  if (s.size_override) {
    c.fixed("picture_width", s.size.w, 16, {1, kMaxPictureSide});
    c.fixed("picture_height", s.size.h, 16, {1, kMaxPictureSide});
  }
  c.flag("window_flag", s.window_flag);
  if (!s.window_flag) return;
  // Each range leaves the window at least one sample.
  const auto even_below = [](int side) { return Range{.max = std::int64_t{side - 1} / 2 * 2, .step = 2}; };
  WindowOffsets& window = s.window_offsets;
  c.unsigned_golomb("window_left", window.left, even_below(s.size.w));
  c.unsigned_golomb("window_right", window.right, even_below(s.size.w - window.left));
  c.unsigned_golomb("window_top", window.top, even_below(s.size.h));
  c.unsigned_golomb("window_bottom", window.bottom, even_below(s.size.h - window.top));
}

template <Coder C>
void reference_list(C& c, const SequenceHeader& sequence, int poc, int list, ReferenceList& s) {
  const auto scope = c.structure({"reference_list", list});
  c.fixed("ref_count", s.count, 2, {1, kMaxListLength});
  for (int i = 0; i < s.count; ++i) {
    ReferenceSyntax& ref = s.entries[i];
    c.signed_golomb({"ref_delta", i}, ref.delta, {-kMaxReferenceDistance, std::min(poc, kMaxReferenceDistance), true});
    if (sequence.scaled_references_enabled) c.flag({"ref_scaled_flag", i}, ref.scaled);
    if (sequence.weighted_enabled) c.flag({"ref_weighted_flag", i}, ref.weighted);
    if (ref.weighted) {
      c.signed_golomb({"ref_weight_delta", i}, ref.weight_delta, {-128, 127});
      c.signed_golomb({"ref_offset", i}, ref.offset, {-255, 255});
    }
  }
}

template <Coder C>
void wiener_filters(C& c, int plane, WienerFilters& s) {
  const auto scope = c.structure({"wiener_filters", plane});
  c.unsigned_golomb("wiener_count", s.count, {0, kMaxWienerFilters});
  for (int i = 0; i < s.count; ++i) {
    c.fixed({"wiener_clip_idx", i}, s.filters[i].clip_idx, 2, {0, 3});
    for (int tap = 0; tap < kWienerTaps; ++tap) {
      c.signed_golomb({"wiener_coeff", tap}, s.filters[i].coeffs[tap], {-kMaxWienerCoeff, kMaxWienerCoeff});
    }
  }
}

/// A picture header and a full slice header may each replace the flags that they inherit.
template <Coder C>
void intra_override(C& c, const SequenceHeader& sequence, bool& overrides, IntraFlags& flags) {
  if (!sequence.implied_intra()) c.flag("intra_override_flag", overrides);
  if (overrides) intra_flags(c, flags);
}

/// Version 2: the legal values of `deblocking_delta`, which keep the picture's total offset at 12 or less.
inline Range deblocking_deltas(const SequenceHeader& sequence) { return {-16, (12 - sequence.deblocking_offset) / 2}; }

/// The start of the header, which is all that a seek needs.
template <Coder C>
void picture_place(C& c, PictureHeader& s) {
  c.flag("key_picture_flag", s.key);
  if (s.key) return;
  c.fixed("picture_type", s.type, 2);
  c.unsigned_golomb("display_order", s.poc, {1, kMaxPoc});
}

template <Coder C>
void picture_header(C& c, const SequenceHeader& sequence, PictureHeader& s) {
  const auto scope = c.structure("picture_header");
  if constexpr (C::kFillsIn) {
    s.size = sequence.size;
    s.intra = sequence.intra;
  }
  picture_place(c, s);
  c.flag("reference_flag", s.is_reference);
  if (s.is_reference) c.unsigned_golomb("keep_for", s.keep_for, {0, kMaxReferenceDistance});
  if (sequence.scaled_references_enabled) picture_size(c, s);
  for (int list = 0; list < s.list_count(); ++list) reference_list(c, sequence, s.poc, list, s.lists[list]);
  if (s.type == PictureType::B && sequence.temporal_mv_enabled)
    c.fixed("collocated_list", s.collocated_list, 1, {0, 1});

  c.flag("lossless_flag", s.lossless);
  c.fixed("qp", s.qp, 6, {0, kMaxQp});
  if (!s.lossless) c.flag("qp_delta_enabled_flag", s.qp_delta_enabled);
  c.fixed("mpm_count", s.mpm_count, 2, {2, 4});
  intra_override(c, sequence, s.intra_override, s.intra);
  if (s.type != PictureType::I) interpolation_filters(c, sequence.filters, s.type, s.filters);
  if (sequence.since_version_2() && sequence.deblocking_enabled && !s.lossless)  // Version 2.
    c.signed_golomb("deblocking_delta", s.deblocking_delta, deblocking_deltas(sequence));
  if (sequence.wiener_enabled && !s.lossless) {
    for (int plane = 0; plane < sequence.samples.planes(); ++plane) wiener_filters(c, plane, s.wiener[plane]);
  }

  if (sequence.slice_layout == SliceLayout::Grid) {  // Always true in version 1.
    const Size ctus = ctu_grid(sequence, s.size);
    c.unsigned_golomb("slice_columns", s.slice_grid.w, {1, std::min(ctus.w, kMaxSlicesPerSide)});
    c.unsigned_golomb("slice_rows", s.slice_grid.h, {1, std::min(ctus.h, kMaxSlicesPerSide)});
  }
  c.align("padding");
}

}  // namespace tiny
