// Cache prefetching for inter prediction. A block touches many rows, in a pattern that the hardware cannot foresee.
#include "libdec/inter/inter_prediction.hpp"

namespace tiny {
namespace {

// g++ drops the calls of a function that only prefetches, unless it is inlined first.
[[gnu::always_inline]] inline void prefetch_rows(ConstPlaneView from, int rows) {
  for (const std::uint8_t* row = from.data; rows > 0; rows -= 2, row += 2 * from.stride) {
    __builtin_prefetch(row);
    __builtin_prefetch(row + from.stride);
  }
}

/// Asks for a cache line in each row of `column`, which is in luma samples.
[[gnu::always_inline]] inline void prefetch_column(const Frame& frame, Rect column) {
  const int x = std::clamp(column.x, 0, frame.size().w);
  const int y = std::clamp(column.y, 0, std::max(frame.size().h - column.h, 0));
  if (column.h > frame.size().h) return;
  prefetch_rows(frame.plane(0).at(x, y), column.h);
  if (frame.format().chroma != ChromaFormat::Yuv420) return;
  // One cache line of chroma covers two columns, so Cb and Cr are prefetched in turn.
  prefetch_rows(frame.plane((x & column.w) == 0 ? 1 : 2).at(x / 2 + column.w / 2, y / 2), column.h / 2);
}

}  // namespace

void prefetch_beyond(const PictureContext& picture, const InterBlock& block, const Frame& frame) {
  const int line = 64 >> frame.plane(0).wide;  // In samples.
  for (int x = (block.area.x + line - 1) & -line; x < block.area.right(); x += line) {
    const Rect ahead{x + line, block.area.y, line, block.area.h};
    prefetch_column(frame, ahead);
    for (int list = 0; list < 2; ++list) {
      if (!block.motion.uses(list)) continue;
      const MotionVector mv = block.motion.mv[list];
      prefetch_column(picture.reference(block.motion, list).picture->frame,
                      {ahead.right() + 8 + (mv.x >> 4), ahead.y + 4 + (mv.y >> 4), ahead.w, ahead.h});
    }
  }
}

}  // namespace tiny
