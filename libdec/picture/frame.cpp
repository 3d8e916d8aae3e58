#include "libdec/picture/frame.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tiny {
namespace {

constexpr int kCacheLine = 64;
constexpr int kSpareRows = kMargin + 2;

/// An odd number of cache lines, so that the rows of a block spread over the cache's sets.
int stride_for(int bytes) { return ((ceil_div(bytes, kCacheLine) + 2) | 1) * kCacheLine; }

/// With small pages, nearly every row of a block would need its own page fault and TLB entry.
constexpr std::ptrdiff_t kHugePage = 2 << 20;

}  // namespace

Frame::Frame(Size size, SampleFormat format) : size_(size), format_(format) {
  const Size coded{round_up(size.w, kMaxAreaSize), round_up(size.h, kMaxAreaSize)};
  const int wide = format.depth > 8 ? 1 : 0;
  std::array<std::ptrdiff_t, kPlanes> origin{};
  std::ptrdiff_t bytes = 0;
  for (int p = 0; p < planes(); ++p) {
    const auto [w, h] = format.in_plane(coded, p);
    planes_[p] = {nullptr, stride_for(w << wide), wide};
    origin[p] = bytes + kSpareRows * planes_[p].stride;
    bytes = origin[p] + std::ptrdiff_t{h + kSpareRows} * planes_[p].stride;
  }
  const bool huge = bytes >= kHugePage / 2;
  const std::ptrdiff_t alignment = huge ? kHugePage : kCacheLine;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  storage_.reset(new std::uint8_t[bytes + alignment]);
  std::uint8_t* start = storage_.get() + -reinterpret_cast<std::uintptr_t>(storage_.get()) % alignment;
#ifdef __linux__
  if (huge) madvise(start, bytes, MADV_HUGEPAGE);  // This is only a hint, so a failure does not matter.
#endif
  for (int p = 0; p < planes(); ++p) planes_[p].data = start + origin[p];
}

void Frame::extend_edges(int top, int bottom) {
  for (int p = 0; p < planes(); ++p) {
    const auto [w, h] = size(p);
    const int first = top >> format_.shift(p);
    const int end = bottom >= size_.h ? h : bottom >> format_.shift(p);
    extend_rows(planes_[p].at(0, first), {w, end - first});
    const auto repeat_row = [&, width = w](int from, int to) {
      PlaneView row = planes_[p].at(-kMargin, from);
      row.stride = 0;
      copy_block(row, planes_[p].at(-kMargin, to), {width + 2 * kMargin, kMargin});
    };
    if (first == 0) repeat_row(0, -kMargin);
    if (end == h) repeat_row(h - 1, h);
  }
}

void copy_area(const Frame& from, Frame& to, Rect area) {
  for (int p = 0; p < to.planes(); ++p) {
    const auto [x, y, w, h] = to.format().in_plane(area, p);
    copy_block(from.plane(p).at(x, y), to.plane(p).at(x, y), {w, h});
  }
}

void fill_with_grey(Frame& to, Rect area) {
  for (int p = 0; p < to.planes(); ++p) {
    const auto [x, y, w, h] = to.format().in_plane(area, p);
    fill_block(to.plane(p).at(x, y), {w, h}, mid_grey(to.format().depth));
  }
}

}  // namespace tiny
