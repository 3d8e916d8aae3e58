#include "libdec/loop/deblocking.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace tiny {
namespace {

/// By QP: the most that filtering may move a sample. As in ITU-T H.265.
constexpr std::array<std::uint8_t, 54> kTc{0, 0, 0, 0, 0, 0, 0, 0, 0, 0,  0,  0,  0,  0,  0,  0,  0,  0,
                                           1, 1, 1, 1, 1, 1, 1, 1, 1, 2,  2,  2,  2,  3,  3,  3,  3,  4,
                                           4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 22, 24};

std::uint8_t tc_at(int qp) { return kTc[std::clamp(qp, 0, 53)]; }
/// The roughness from which on an edge is left alone.
std::uint8_t beta_at(int qp) { return qp < 16 ? 0 : std::max(qp - 10, 2 * qp - 38); }

}  // namespace

EdgeStrength strength_between(const Cell& a, const Cell& b) {
  if (a.traits.intra || b.traits.intra) return EdgeStrength::Intra;
  for (int list = 0; list < 2; ++list) {
    const MotionVector p = a.motion.mv[list];
    const MotionVector q = b.motion.mv[list];
    if (a.motion.ref_idx[list] != b.motion.ref_idx[list] || std::abs(p.x - q.x) >= 8 || std::abs(p.y - q.y) >= 8) {
      return EdgeStrength::Motion;
    }
  }
  return EdgeStrength::None;
}

void Deblocker::start(const PictureContext& picture) {
  picture_ = &picture;
  // One spare column and band take the marks of edges that lie on the picture's own.
  columns_ = round_up(picture.header.size.w, kBandHeight) / 8 + 1;
  const std::size_t bands = ceil_div(picture.header.size.h, kBandHeight) + 1;
  for (std::vector<Mark>& marks : marks_) marks.assign(4 * bands * columns_, 0);
  for (int mark = 1; mark < 4 * (kMaxQp + 1); ++mark) {
    const auto strength = static_cast<EdgeStrength>(mark % 4);
    const int qp = mark / 4 + picture.sequence.deblocking_offset;
    const int tc_qp = qp + (strength == EdgeStrength::Intra ? 2 : 0);
    beta_[mark] = beta_at(qp);
    luma_tc_[mark] = tc_at(tc_qp);
    chroma_tc_[mark] = strength >= EdgeStrength::Residual ? tc_at(tc_qp + picture.sequence.chroma_qp_offset) : 0;
  }
}

void Deblocker::mark_prediction(const BlockMap& map, Rect area, const Cell& cell) {
  const auto judge = [&](Mark& mark, const Cell& other) {
    const int strength = std::max(mark % 4, static_cast<int>(strength_between(cell, other)));
    mark = strength == 0 ? 0 : 4 * ((cell.qp + other.qp + 1) / 2) + strength;
  };
  if (area.x > 0 && area.x % 8 == 0) {
    for (int y = area.y; y < area.bottom(); y += 4) judge(marks_[0][index(0, area.x, y)], map.at(area.x - 1, y));
  }
  if (area.y > 0 && area.y % 8 == 0) {
    for (int x = area.x; x < area.right(); x += 4) judge(marks_[1][index(1, area.y, x)], map.at(x, area.y - 1));
  }
}

void Deblocker::mark_transform(Square block, EdgeStrength strength, int qp) {
  for (int direction = 0; direction < 2; ++direction) {
    const int first_edge = direction == 0 ? block.x : block.y;
    const int start = direction == 0 ? block.y : block.x;
    for (const int edge : {first_edge, first_edge + block.size()}) {
      if (edge % 8 != 0) continue;
      for (int along = start; along < start + block.size(); along += 4) {
        marks_[direction][index(direction, edge, along)] = 4 * qp + static_cast<int>(strength);
      }
    }
  }
}

/// Filters 16 luma samples of an edge, from (x, y) on. Chroma has every second edge.
void Deblocker::filter_edge(Frame& frame, int direction, int x, int y) const {
  const Mark* marks = &marks_[direction][direction == 0 ? index(0, x, y) : index(1, y, x)];
  if ((marks[0] | marks[1] | marks[2] | marks[3]) == 0) return;
  EdgeLimits luma;
  EdgeLimits chroma;
  for (int i = 0; i < 4; ++i) {
    luma.tc[i] = luma_tc_[marks[i]];
    luma.beta[i] = beta_[marks[i]];
    chroma.tc[i] = chroma_tc_[marks[i]];
  }
  const Kernels& kernels = *picture_->kernels;
  constexpr EdgeLimits kOff;
  if (luma.tc != kOff.tc) kernels.deblock_luma[direction](frame.plane(0).at(x, y), luma);
  if ((x | y) % 16 == 0 && chroma.tc != kOff.tc) {
    kernels.deblock_chroma[direction](frame.plane(1).at(x / 2, y / 2), frame.plane(2).at(x / 2, y / 2), chroma);
  }
}

void Deblocker::filter_band(Frame& frame, int top) const {
  const Size size = picture_->header.size;
  for (int x = 8; x < size.w; x += 8) filter_edge(frame, 0, x, top);
  for (int y = std::max(top, 8); y < std::min(top + kBandHeight, size.h); y += 8) {
    for (int x = 0; x < size.w; x += 16) filter_edge(frame, 1, x, y);
  }
}

}  // namespace tiny
