// A picture in the middle of being decoded, for tests to set up by hand.
#pragma once

#include <memory>
#include <vector>

#include "libdec/inter/switched_filters.hpp"
#include "libdec/picture/block_map.hpp"

namespace tiny {

inline void paint(Frame& frame, auto pattern) {
  for (int p = 0; p < frame.planes(); ++p) {
    for (int y = 0; y < frame.size(p).h; ++y) {
      for (int x = 0; x < frame.size(p).w; ++x) frame.plane(p).set(x, y, static_cast<int>(pattern(x, y)));
    }
  }
  frame.extend_edges();
}

inline std::vector<int> row_of(ConstPlaneView samples, int count) {
  std::vector<int> row(count);
  for (int x = 0; x < count; ++x) row[x] = samples[x];
  return row;
}

inline Motion one_way(int list, int ref_idx, MotionVector mv) {
  Motion motion;
  motion.ref_idx[list] = static_cast<std::int8_t>(ref_idx);
  motion.mv[list] = mv;
  return motion;
}

inline Motion both_ways(MotionVector mv0, MotionVector mv1) { return {{mv0, mv1}, {0, 0}}; }

/// One slice with coding tree units of 64. Until a test says otherwise, all of it is intra, with mode DC.
struct Scene {
  explicit Scene(Size size = {64, 64}, SampleFormat format = {})
      : region{0, 0, Region::kNowhere, size.w, size.h}, frame(size, format) {
    picture.sequence.samples = format;
    picture.kernels = &kernels;
    picture.sequence.log2_ctu_size = 6;
    picture.sequence.size = picture.header.size = size;
    picture.filters = fixed_filters();
    map.reset(size.w, 128);
    put_intra({0, 0, round_up(size.w, 8), round_up(size.h, 8)}, kDc);
  }

  void put(Rect area, const Cell& cell) {
    for (int y = area.y; y < area.bottom(); y += 4) map.store({area.x, y, area.w, 4}, cell);
  }
  void put_intra(Rect area, std::uint8_t mode) { put(area, {{}, mode, 0, {.intra = true}}); }
  void put_inter(Rect area, const Motion& motion = one_way(0, 0, {})) { put(area, {{motion}, kDc, 0, {}}); }

  /// Appends a reference to a list.
  std::shared_ptr<DecodedPicture> add_reference(int list, int delta, Size size, auto pattern) {
    auto stored = std::make_shared<DecodedPicture>(size, frame.format());
    stored->window = {0, 0, size.w, size.h};
    paint(stored->frame, pattern);
    const ReferenceSyntax syntax{.delta = delta, .scaled = size != picture.header.size};
    picture.sequence.scaled_references_enabled |= syntax.scaled;
    const int index = picture.header.lists[list].count++;
    picture.header.lists[list].entries[index] = syntax;
    picture.header.type = picture.header.lists[1].count > 0 ? PictureType::B : PictureType::P;
    picture.references[list][index] = {syntax, stored};
    return stored;
  }
  std::shared_ptr<DecodedPicture> add_reference(int list, int delta) {
    return add_reference(list, delta, picture.header.size, [](int, int) { return 100; });
  }

  [[nodiscard]] BlockSite site(Square unit, Partition partition = Partition::Whole, int block = 0) const {
    return {picture, map, region, unit, partition_block(unit, partition, block)};
  }

  Kernels kernels = kernels_for("scalar");
  PictureContext picture;
  BlockMap map;
  Region region;
  Frame frame;
};

}  // namespace tiny
