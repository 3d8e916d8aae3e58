#include "libdec/loop/deblocking.hpp"

#include <cstring>

namespace tiny {
namespace {

/// The threshold tc for each QP, as in ITU-T H.265.
constexpr std::array<std::uint8_t, 54> kTc{0, 0, 0, 0, 0, 0, 0, 0, 0, 0,  0,  0,  0,  0,  0,  0,  0,  0,
                                           1, 1, 1, 1, 1, 1, 1, 1, 1, 2,  2,  2,  2,  3,  3,  3,  3,  4,
                                           4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 22, 24};

/// The threshold beta: an edge whose two sides are at least this rough is not filtered.
std::uint8_t beta_at(int qp) { return qp < 16 ? 0 : std::max(qp - 10, 2 * qp - 38); }

}  // namespace

std::uint8_t tc_at(int qp) { return kTc[std::clamp(qp, 0, 53)]; }

void Deblocker::start(const PictureContext& picture) {
  picture_ = &picture;
  // One spare edge in each direction absorbs the marks on the picture's right and bottom borders.
  columns_ = round_up(picture.header.size.w, kMaxAreaSize) / 8 + 1;
  const std::size_t rows = round_up(picture.header.size.h, kMaxAreaSize) / 8 + 1;
  for (std::vector<Mark>& marks : marks_) marks.assign(2 * rows * columns_, 0);
  set_limits();
}

void Deblocker::set_limits() {
  const PictureContext& picture = *picture_;
  for (int mark = 1; mark < 4 * (kMaxQp + 1); ++mark) {
    const auto strength = static_cast<EdgeStrength>(mark % 4);
    const int qp = mark / 4 + picture.sequence.deblocking_offset + 2 * picture.header.deblocking_delta;
    const int tc_qp = qp + (strength == EdgeStrength::Intra ? 2 : 0);
    beta_[mark] = beta_at(qp);
    luma_tc_[mark] = tc_at(tc_qp);
    chroma_tc_[mark] = strength >= EdgeStrength::Residual ? tc_at(tc_qp + picture.sequence.chroma_qp_offset) : 0;
  }
}

void Deblocker::mark_prediction(const BlockMap& map, Rect area, const Cell& cell) {
  const auto judge = [&cell](Mark* marks, int count, const Cell* other, std::ptrdiff_t step) {
    for (int i = 0; i < count; ++i, other += step) {
      const int strength = std::max(marks[i] % 4, static_cast<int>(strength_between_fast(cell, *other)));
      marks[i] = (4 * ((cell.qp + other->qp + 1) >> 1) + strength) * int{strength != 0};
    }
  };
  if (area.x > 0 && area.x % 8 == 0) {
    judge(&marks_[0][index(0, area.x, area.y)], area.h / 4, &map.at(area.x - 1, area.y), map.stride());
  }
  if (area.y > 0 && area.y % 8 == 0)
    judge(&marks_[1][index(1, area.y, area.x)], area.w / 4, &map.at(area.x, area.y - 1), 1);
}

void Deblocker::mark_transform(const Square& block, EdgeStrength strength, int qp) {
  const Mark mark = 4 * qp + static_cast<int>(strength);
  // The first edge is rounded up to the 8x8 grid and the second down, so a 4x4 block marks one edge twice.
  const std::array edges{
      &marks_[0][index(0, block.x + 4, block.y)], &marks_[0][index(0, block.x + block.size(), block.y)],
      &marks_[1][index(1, block.y + 4, block.x)], &marks_[1][index(1, block.y + block.size(), block.x)]};
  const auto fill = [&](int count) {
    for (Mark* edge : edges) std::memset(edge, mark, count);
  };
  switch (block.log2) {
    case 2: return fill(1);
    case 3: return fill(2);
    case 4: return fill(4);
    default: return fill(8);
  }
}

/// Filters the edges from (x, y) rightwards, 16 luma samples at a time. 4:2:0 chroma is filtered at every second edge,
/// and 4:4:4 chroma like luma.
void Deblocker::filter_edges(Frame& frame, int direction, int x, int y) const {
  const int step = direction == 0 ? 8 : 16;
  const auto marks_at = [&](int at) { return &marks_[direction][direction == 0 ? index(0, at, y) : index(1, y, at)]; };

  // A branch on whether 16 samples need filtering would often be mispredicted, so list those that do, without one.
  std::array<std::uint16_t, kMaxPictureSide / 8 + 1> luma;
  std::array<std::uint16_t, kMaxPictureSide / 16 + 1> chroma;
  int luma_count = 0;
  int chroma_count = 0;
  for (; x < picture_->header.size.w; x += step) {
    std::uint32_t four = 0;
    std::memcpy(&four, marks_at(x), sizeof four);
    constexpr std::uint32_t kAtLeastResidual = 0x01010101 * static_cast<int>(EdgeStrength::Residual);
    luma[luma_count] = chroma[chroma_count] = x;
    luma_count += int{four != 0};
    chroma_count += int{(four & kAtLeastResidual) != 0} & int{(x | y) % 16 == 0};
  }

  // Store the four bytes as one word: the kernel's wide load would stall after four separate byte stores.
  const auto look_up = [&](const std::array<std::uint8_t, 256>& table, const Mark* marks) {
    std::uint32_t four = 0;
    for (int i = 0; i < 4; ++i)
      four |= std::uint32_t{table[marks[i]]} << 8 * (std::endian::native == std::endian::little ? i : 3 - i);
    return std::bit_cast<std::array<std::uint8_t, 4>>(four);
  };
  const Kernels& kernels = *picture_->kernels;
  const ChromaFormat format = frame.format().chroma;
  for (int plane = 0; plane < (format == ChromaFormat::Yuv444 ? kPlanes : 1); ++plane) {
    for (const int at : std::span(luma).first(luma_count)) {
      const Mark* marks = marks_at(at);
      kernels.deblock_luma[direction](frame.plane(plane).at(at, y), {look_up(luma_tc_, marks), look_up(beta_, marks)});
    }
  }
  if (format != ChromaFormat::Yuv420) return;
  for (const int at : std::span(chroma).first(chroma_count)) {
    kernels.deblock_chroma[direction](frame.plane(1).at(at / 2, y / 2), frame.plane(2).at(at / 2, y / 2),
                                      {look_up(chroma_tc_, marks_at(at))});
  }
}

void Deblocker::filter_band(Frame& frame, int top) const {
  filter_edges(frame, 0, 8, top);
  for (int y = std::max(top, 8); y < std::min(top + kBandHeight, picture_->header.size.h); y += 8) {
    filter_edges(frame, 1, 0, y);
  }
}

}  // namespace tiny
