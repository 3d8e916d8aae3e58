#include "libdec/picture/frame.hpp"

#include <cstring>
#include <type_traits>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tiny {
namespace {

constexpr int kCacheLine = 64;
constexpr int kSpareRows = Frame::kMargin + 2;

/// An odd number of cache lines, so that the rows of a block spread over the cache's sets.
std::ptrdiff_t stride_for(int width) { return std::ptrdiff_t{(ceil_div(width, kCacheLine) + 2) | 1} * kCacheLine; }

/// Each row of a block lies on another small page, and each of those costs a fault and a place in the address cache.
constexpr std::ptrdiff_t kHugePage = 2 << 20;

void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  madvise(start, bytes, MADV_HUGEPAGE);  // Only a hint: all works without.
#endif
}

/// Passes a usual block width as a constant, so that the compiler makes one move of each row's library call.
void with_known_width(int width, auto work) {
  switch (width) {
    case 4: return work(std::integral_constant<int, 4>());
    case 8: return work(std::integral_constant<int, 8>());
    case 16: return work(std::integral_constant<int, 16>());
    case 32: return work(std::integral_constant<int, 32>());
    case 64: return work(std::integral_constant<int, 64>());
    default: return work(width);
  }
}

}  // namespace

void copy_block(ConstPlaneView from, PlaneView to, Size size) {
  with_known_width(size.w, [&](auto width) {
    for (int y = 0; y < size.h; ++y) std::memcpy(to.row(y), from.row(y), width);
  });
}

void fill_block(PlaneView to, Size size, std::uint8_t value) {
  with_known_width(size.w, [&](auto width) {
    for (int y = 0; y < size.h; ++y) std::memset(to.row(y), value, width);
  });
}

Frame::Frame(Size size) : size_(size) {
  const Size coded{round_up(size.w, kMaxCtuSize), round_up(size.h, kMaxCtuSize)};
  std::array<std::ptrdiff_t, kPlanes> origin{};
  std::ptrdiff_t bytes = 0;
  for (int p = 0; p < kPlanes; ++p) {
    planes_[p].stride = stride_for(in_plane(coded, p).w);
    origin[p] = bytes + kSpareRows * planes_[p].stride;
    bytes = origin[p] + (in_plane(coded, p).h + kSpareRows) * planes_[p].stride;
  }
  const bool huge = bytes >= kHugePage / 2;
  const std::ptrdiff_t alignment = huge ? kHugePage : kCacheLine;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  storage_.reset(new std::uint8_t[bytes + alignment]);
  std::uint8_t* start = storage_.get() + -reinterpret_cast<std::uintptr_t>(storage_.get()) % alignment;
  if (huge) ask_for_huge_pages(start, bytes);
  for (int p = 0; p < kPlanes; ++p) planes_[p].data = start + origin[p];
}

void Frame::extend_edges(int top, int bottom) {
  for (int p = 0; p < kPlanes; ++p) {
    const auto [w, h] = size(p);
    const int first = top >> plane_shift(p);
    const int end = bottom >= size_.h ? h : bottom >> plane_shift(p);
    const PlaneView samples = planes_[p];
    for (int y = first; y < end; ++y) {
      std::memset(&samples(-kMargin, y), samples(0, y), kMargin);
      std::memset(&samples(w, y), samples(w - 1, y), kMargin);
    }
    const Size rim{w + 2 * kMargin, kMargin};
    if (first == 0) copy_block({&samples(-kMargin, 0), 0}, samples.at(-kMargin, -kMargin), rim);
    if (end == h) copy_block({&samples(-kMargin, h - 1), 0}, samples.at(-kMargin, h), rim);
  }
}

void copy_area(const Frame& from, Frame& to, Rect area) {
  for (int p = 0; p < kPlanes; ++p) {
    const auto [x, y, w, h] = in_plane(area, p);
    copy_block(from.plane(p).at(x, y), to.plane(p).at(x, y), {w, h});
  }
}

void fill_area(Frame& to, Rect area, std::uint8_t value) {
  for (int p = 0; p < kPlanes; ++p) {
    const auto [x, y, w, h] = in_plane(area, p);
    fill_block(to.plane(p).at(x, y), {w, h}, value);
  }
}

}  // namespace tiny
