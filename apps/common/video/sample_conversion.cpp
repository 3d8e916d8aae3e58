#include "apps/common/video/sample_conversion.hpp"

#include <algorithm>

namespace tiny {
namespace {

using Packing = SampleLayout::Packing;

int bytes_per_sample(const SampleLayout& layout) { return layout.depth > 8 ? 2 : 1; }

int word_at(const std::uint8_t* at, const SampleLayout& layout) {
  return layout.big_endian ? at[0] << 8 | at[1] : at[0] | at[1] << 8;
}

Size stored_chroma(Size luma, const SampleLayout& layout) {
  if (layout.planes == 1) return {};
  return {ceil_div(luma.w, 1 << layout.chroma_shift_x), ceil_div(luma.h, 1 << layout.chroma_shift_y)};
}

/// Where the samples of one plane lie among those of a picture.
class StoredPlane {
 public:
  StoredPlane(std::span<const std::uint8_t> stored, Size luma, const SampleLayout& layout, int plane)
      : size(plane == 0 ? luma : stored_chroma(luma, layout)), layout_(layout), row_(size.w) {
    const int second = (plane == 2) != layout.cr_first;
    std::ptrdiff_t first = plane == 0 ? 0 : luma.w * luma.h + second * size.w * size.h;
    if (layout.packing == Packing::ChromaPairs && plane > 0) {
      first = luma.w * luma.h + second;
      step_ = 2;
      row_ = 2 * size.w;
    } else if (layout.packing >= Packing::Yuyv) {
      const int luma_place = layout.packing == Packing::Uyvy;
      first = plane == 0 ? luma_place : 1 - luma_place + 2 * second;
      step_ = plane == 0 ? 2 : 4;
      row_ = 2 * round_up(luma.w, 2);
    }
    first_ = stored.data() + first * bytes_per_sample(layout);
  }

  [[nodiscard]] bool is_plain() const { return step_ == 1 && !layout_.big_endian && !layout_.high_bits; }
  [[nodiscard]] ConstPlaneView as_view() const {
    return {first_, static_cast<int>(row_) * bytes_per_sample(layout_), bytes_per_sample(layout_) - 1};
  }

  int operator()(int x, int y) const {
    const std::ptrdiff_t index = y * row_ + std::min(x, size.w - 1) * step_;
    if (layout_.depth == 8) return first_[index];
    return word_at(first_ + 2 * index, layout_) >> (layout_.high_bits ? 16 - layout_.depth : 0);
  }

  Size size;

 private:
  const SampleLayout& layout_;
  const std::uint8_t* first_ = nullptr;
  std::ptrdiff_t row_;
  int step_ = 1;
};

/// Takes a sum of four stored samples to their mean at another depth, as ITU-T H.273 relates the depths.
int at_depth(std::int64_t sum, int from, int to, bool full_range, int plane) {
  if (!full_range) return static_cast<int>(((sum << to) + (2 << from)) >> (from + 2));
  // In full range the largest value is white, and chroma is scaled alike about its centre.
  const std::int64_t white = 4 * ((1 << from) - 1);
  const std::int64_t new_white = (1 << to) - 1;
  const std::int64_t from_centre = plane == 0 ? 0 : mid_grey(to) * white - new_white * (2 << from);
  return static_cast<int>((sum * new_white + from_centre + white / 2) / white);
}

/// The two stored rows whose mean gives row `y` of a plane with half as many. They must lie in the same field.
std::array<int, 2> rows_to_merge(int y, int count, bool interlaced) {
  const int apart = interlaced ? 2 : 1;
  int first = interlaced ? 2 * y - y % 2 : 2 * y;
  if (first >= count) first -= apart;
  return {first, first + apart < count ? first + apart : first};
}

/// Each output sample is the mean of the stored samples in two rows and two columns, which coincide in a direction
/// that keeps its resolution.
void convert_plane(const StoredPlane& from, const Y4mHeader& header, Frame& frame, int plane) {
  const SampleLayout& layout = header.layout;
  // How many times the plane must be halved: 1, 0, or -1 and -2 where it must be doubled.
  const int halvings_x = plane == 0 ? 0 : frame.format().shift(plane) - layout.chroma_shift_x;
  const int halvings_y = plane == 0 ? 0 : frame.format().shift(plane) - layout.chroma_shift_y;
  // With co-sited chroma, a new column between two stored ones is their mean. Otherwise the nearest is repeated.
  const int bias =
      header.format.chroma_siting == tinydec::ChromaSiting::Centre || halvings_x >= 0 ? 0 : 1 << (-halvings_x - 1);
  for (int y = 0; y < frame.size(plane).h; ++y) {
    const int nearest = halvings_y == 0 ? y : std::min(header.interlaced ? y / 4 * 2 + y % 2 : y / 2, from.size.h - 1);
    const auto [upper, lower] =
        halvings_y > 0 ? rows_to_merge(y, from.size.h, header.interlaced) : std::array{nearest, nearest};
    for (int x = 0; x < frame.size(plane).w; ++x) {
      const int left = halvings_x > 0 ? 2 * x : x >> -halvings_x;
      const int right = halvings_x > 0 ? 2 * x + 1 : (x + bias) >> -halvings_x;
      const int sum = from(left, upper) + from(right, upper) + from(left, lower) + from(right, lower);
      frame.plane(plane).set(x, y, at_depth(sum, layout.depth, frame.format().depth, header.format.full_range, plane));
    }
  }
}

}  // namespace

std::uint64_t stored_size(Size size, const SampleLayout& layout) {
  const Size chroma = stored_chroma(size, layout);
  const std::uint64_t luma =
      std::uint64_t{1} * (layout.packing >= Packing::Yuyv ? round_up(size.w, 2) : size.w) * size.h;
  return (luma * (layout.planes == 4 ? 2 : 1) + std::uint64_t{2} * chroma.w * chroma.h) * bytes_per_sample(layout);
}

bool fits_depth(std::span<const std::uint8_t> stored, const SampleLayout& layout) {
  if (layout.depth == 8 || layout.high_bits) return true;
  int all = 0;
  for (std::size_t i = 0; i < stored.size(); i += 2) all |= word_at(&stored[i], layout);
  return all >> layout.depth == 0;
}

bool looks_deeper(std::span<const std::uint8_t> stored) {
  // The high bytes of up to 12 bits are all tiny. No 8-bit picture has that in every second column alone.
  std::array<int, 2> largest{};
  for (std::size_t i = 0; i < stored.size(); ++i) largest[i % 2] = std::max<int>(largest[i % 2], stored[i]);
  return stored.size() >= 64 && std::ranges::min(largest) < 16 && std::ranges::max(largest) >= 64;
}

void convert_samples(std::span<const std::uint8_t> stored, const Y4mHeader& header, Frame& frame) {
  for (int plane = 0; plane < frame.planes(); ++plane) {
    if (plane >= header.layout.planes) {
      fill_block(frame.plane(plane), frame.size(plane), mid_grey(frame.format().depth));
    } else if (const StoredPlane from(stored, frame.size(), header.layout, plane);
               from.is_plain() && header.layout.depth == frame.format().depth && from.size == frame.size(plane)) {
      copy_block(from.as_view(), frame.plane(plane), from.size);
    } else {
      convert_plane(from, header, frame, plane);
    }
  }
}

}  // namespace tiny
