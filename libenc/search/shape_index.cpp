#include "libenc/search/shape_index.hpp"

#include <algorithm>
#include <bit>

#include "libenc/search/tuning.hpp"

namespace tiny {
namespace {

constexpr int kShapeSide = 8;

bool brightens_after(ConstPlaneView luma, int x, int y) {
  return luma(x + 1, y) - luma(x, y) > kLeastEdge << (luma.depth() - 8);
}

std::uint64_t shape_at(ConstPlaneView luma, int x, int y) {
  std::uint64_t shape = 0;
  for (int i = 0; i < kShapeSide * kShapeSide; ++i)
    shape = shape << 1 | brightens_after(luma, x + i % kShapeSide, y + i / kShapeSide);
  return shape;
}

}  // namespace

bool has_new_text(const SourcePicture& picture) {
  const std::vector<BlockAnalysis>& blocks = picture.analysis.cells;
  return std::ranges::count(blocks, true, &BlockAnalysis::is_new_text) * kBlocksPerNewText > std::ssize(blocks);
}

ShapeIndex::ShapeIndex(const Frame& reference) {
  // Each shape is the one above it with a new last row, and each row is the one on its left with a new last bit.
  std::vector<std::uint64_t> shapes(reference.size().w);
  for (int y = 0; y < reference.size().h; ++y) {
    std::uint8_t row = 0;
    for (int x = 0; x < reference.size().w; ++x) {
      row = row << 1 | brightens_after(reference.plane(0), x, y);
      shapes[x] = shapes[x] << kShapeSide | row;
      const Place place{shapes[x], x - kShapeSide + 1, y - kShapeSide + 1};
      if (place.x >= 0 && place.y >= 0 && std::popcount(place.shape) >= kLeastEdgesInShape) places_.push_back(place);
    }
  }
  std::ranges::stable_sort(places_, {}, &Place::shape);
}

void ShapeIndex::add_matches(const Frame& picture, Rect area, std::vector<MotionVector>& vectors) const {
  for (int y = area.y; y < area.bottom(); y += kShapeSide) {
    for (int x = area.x; x < area.right(); x += kShapeSide) {
      const auto [first, end] =
          std::equal_range(places_.begin(), places_.end(), Place{shape_at(picture.plane(0), x, y)},
                           [](const Place& a, const Place& b) { return a.shape < b.shape; });
      for (std::ptrdiff_t i = 0; i < end - first; i += (end - first) / kMostShapeMatches + 1)
        vectors.push_back(clipped_vector(16 * (first[i].x - x), 16 * (first[i].y - y)));
    }
  }
}

}  // namespace tiny
