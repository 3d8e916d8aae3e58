#include "libdec/dsp/plane.hpp"

#include <cstring>

namespace tiny {
namespace {

/// Passes a common length as a compile-time constant, so that the compiler replaces each row's library call by a move.
void with_known_length(int length, auto work) {
  switch (length) {
    case 4: return work(std::integral_constant<int, 4>());
    case 8: return work(std::integral_constant<int, 8>());
    case 16: return work(std::integral_constant<int, 16>());
    case 32: return work(std::integral_constant<int, 32>());
    case 64: return work(std::integral_constant<int, 64>());
    default: return work(length);
  }
}

}  // namespace

void copy_block(ConstPlaneView from, PlaneView to, Size size) {
  with_known_length(size.w << from.wide, [=](auto bytes) {
    for (int y = 0; y < size.h; ++y) std::memcpy(to.at(0, y).data, from.at(0, y).data, bytes);
  });
}

void fill_block(PlaneView to, Size size, int value) {
  with_sample_type(to, [=]<typename Sample>(Sample) {
    with_known_length(size.w, [=](auto width) {
      for (int y = 0; y < size.h; ++y) std::fill_n(to.as<Sample>().row(y), int{width}, static_cast<Sample>(value));
    });
  });
}

void copy_clamped(ConstPlaneView plane, Size plane_size, Rect area, PlaneView to) {
  const int before = std::clamp(-area.x, 0, area.w);
  const int after = std::clamp(area.right() - plane_size.w, 0, area.w);
  const int inside = area.w - before - after;
  with_sample_type(to, [=]<typename Sample>(Sample) {
    for (int y = 0; y < area.h; ++y) {
      const Sample* row = plane.as<Sample>().row(std::clamp(area.y + y, 0, plane_size.h - 1));
      Sample* next = std::fill_n(to.as<Sample>().row(y), before, row[0]);
      if (inside > 0) next = std::copy_n(row + area.x + before, inside, next);
      std::fill_n(next, after, row[plane_size.w - 1]);
    }
  });
}

void extend_rows(PlaneView rows, Size size) {
  with_sample_type(rows, [=]<typename Sample>(Sample) {
    for (int y = 0; y < size.h; ++y) {
      Sample* row = rows.as<Sample>().row(y);
      std::fill_n(row - kMargin, kMargin, row[0]);
      std::fill_n(row + size.w, kMargin, row[size.w - 1]);
    }
  });
}

void blend_block(ConstPlaneView from, int quarters, Size size, PlaneView to) {
  with_sample_type(to, [=]<typename Sample>(Sample) {
    for (int y = 0; y < size.h; ++y) {
      const Sample* a = from.as<Sample>().row(y);
      Sample* b = to.as<Sample>().row(y);
      for (int x = 0; x < size.w; ++x)
        b[x] = static_cast<std::uint16_t>(quarters * a[x] + (4 - quarters) * b[x] + 2) >> 2;
    }
  });
}

}  // namespace tiny
