#include "libdec/intra/constrained_intra.hpp"

namespace tiny {
namespace {

/// Sample `i` of a gap of `length`, between the valid samples `before`, towards below-left, and `after`.
int filling(SubstitutionRule rule, int before, int after, int i, int length, int grey) {
  switch (rule) {
    case SubstitutionRule::Copy: return before;
    case SubstitutionRule::Mean: return (before + after + 1) >> 1;
    case SubstitutionRule::Weighted: {
      const int share_of_after = (64 * (i + 1) + (length + 1) / 2) / (length + 1);
      return ((64 - share_of_after) * before + share_of_after * after + 32) >> 6;
    }
    case SubstitutionRule::Constant: break;
  }
  return grey;
}

}  // namespace

void substitute(std::span<int> samples, std::span<const bool> valid, SubstitutionRule rule, int grey) {
  const auto count = static_cast<int>(samples.size());
  for (int start = 0, end = 0; start < count; start = end + 1) {
    end = start;
    while (end < count && !valid[end]) ++end;
    // The gap is [start, end). If only one end is valid, it serves as both ends; if neither is, both are mid-grey.
    const int before = start > 0 ? samples[start - 1] : end < count ? samples[end] : grey;
    const int after = end < count ? samples[end] : before;
    for (int i = start; i < end; ++i) samples[i] = filling(rule, before, after, i - start, end - start, grey);
  }
}

IntraNeighbours with_inter_marked(const BlockSite& site, Square block, int plane, IntraNeighbours near) {
  const int shift = site.picture.sequence.samples.shift(plane);
  // A 4:2:0 chroma sample is judged by the last of its four luma samples. The block's own CU counts as intra.
  const auto inter_at = [&](int x, int y) {
    const Point luma{((x + 1) << shift) - 1, ((y + 1) << shift) - 1};
    return !site.unit.rect().contains(luma.x, luma.y) && !site.map.at(luma.x, luma.y).traits.intra;
  };
  near.corner_inter = near.corner && inter_at(block.x - 1, block.y - 1);
  for (int i = 0; i < near.left; i += 4) near.left_inter |= inter_at(block.x - 1, block.y + i) << i / 4;
  for (int i = 0; i < near.top; i += 4) near.top_inter |= inter_at(block.x + i, block.y - 1) << i / 4;
  return near;
}

}  // namespace tiny
