#include "apps/common/video/sample_conversion.hpp"

namespace tiny {
namespace {

constexpr int kAlphaPlane = 3;

int bytes_per_sample(const SampleLayout& layout) { return layout.depth > 8 ? 2 : 1; }

Size stored_plane(Size luma, const SampleLayout& layout, int plane) {
  if (plane == 0 || plane == kAlphaPlane) return luma;
  return {ceil_div(luma.w, 1 << layout.chroma_shift_x), ceil_div(luma.h, 1 << layout.chroma_shift_y)};
}

std::uint64_t stored_plane_bytes(Size luma, const SampleLayout& layout, int plane) {
  const auto [w, h] = stored_plane(luma, layout, plane);
  return std::uint64_t{1} * w * h * bytes_per_sample(layout);
}

/// Takes a sum of four stored samples to their mean in 8 bits.
std::uint8_t to_eight_bits(int sum, int depth, bool full_range, int plane) {
  // Deeper video is the 8-bit scale shifted left, but for full-range luma, where the largest value is white.
  if (full_range && plane == 0) {
    const int white = 4 * ((1 << depth) - 1);
    return clip8((sum * 255 + white / 2) / white);
  }
  const int shift = depth - 8 + 2;
  return clip8((sum + (1 << (shift - 1))) >> shift);
}

bool copy_plane(ByteSource& source, PlaneView plane, Size size) {
  const std::size_t width = size.w;
  for (int y = 0; y < size.h; ++y)
    if (source.read({plane.row(y), width}) < width) return false;
  return true;
}

/// Each output sample is the mean of the stored samples in two rows and two columns, which coincide in a direction
/// that keeps its resolution.
bool convert_plane(ByteSource& source, const SampleLayout& layout, bool full_range, Frame& frame, int plane) {
  const Size stored = stored_plane(frame.size(), layout, plane);
  const int shift_x = plane == 0 ? 1 : layout.chroma_shift_x;
  const int rows_per_output = plane > 0 && layout.chroma_shift_y == 0 ? 2 : 1;
  const std::size_t row_bytes = std::size_t{1} * stored.w * bytes_per_sample(layout);
  std::vector<std::uint8_t> rows(2 * row_bytes);
  const auto sample = [&](std::size_t row, int column) {
    const std::uint8_t* at = &rows[row * row_bytes + std::min(column, stored.w - 1) * bytes_per_sample(layout)];
    return layout.depth > 8 ? at[0] | at[1] << 8 : at[0];
  };
  for (int y = 0; y < frame.size(plane).h; ++y) {
    const std::size_t count = std::min(rows_per_output, stored.h - y * rows_per_output);
    if (source.read(std::span(rows).first(count * row_bytes)) < count * row_bytes) return false;
    for (int x = 0; x < frame.size(plane).w; ++x) {
      const int left = 2 * x >> shift_x;
      const int right = shift_x == 2 ? (x + 1) / 2 : (2 * x + 1) >> shift_x;  // 4:1:1 has too few: interpolate.
      const int sum = sample(0, left) + sample(0, right) + sample(count - 1, left) + sample(count - 1, right);
      frame.plane(plane)(x, y) = to_eight_bits(sum, layout.depth, full_range, plane);
    }
  }
  return true;
}

}  // namespace

std::uint64_t stored_size(Size size, const SampleLayout& layout) {
  std::uint64_t bytes = 0;
  for (int plane = 0; plane < layout.planes; ++plane) bytes += stored_plane_bytes(size, layout, plane);
  return bytes;
}

bool read_samples(ByteSource& source, const SampleLayout& layout, bool full_range, Frame& frame) {
  for (int plane = 0; plane < kPlanes; ++plane) {
    if (plane >= layout.planes) {
      fill_block(frame.plane(plane), frame.size(plane), 128);
    } else if (layout == SampleLayout{}) {
      if (!copy_plane(source, frame.plane(plane), frame.size(plane))) return false;
    } else if (!convert_plane(source, layout, full_range, frame, plane)) {
      return false;
    }
  }
  const std::uint64_t alpha = layout.planes > kAlphaPlane ? stored_plane_bytes(frame.size(), layout, kAlphaPlane) : 0;
  return source.skip(alpha) == alpha;
}

}  // namespace tiny
