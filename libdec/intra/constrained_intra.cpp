#include "libdec/intra/constrained_intra.hpp"

#include <algorithm>
#include <cstring>

namespace tiny {
namespace {

constexpr int kMostSamples = 4 * kMaxTransformSize + 1;

/// For `weighted`: the weight, in 1/64, of the valid sample after a gap, by the gap's length and the place in it.
constexpr auto kGapWeights = [] {
  std::array<std::array<std::uint8_t, kMostSamples - 2>, kMostSamples - 1> weights{};
  for (int length = 1; length < std::ssize(weights); ++length) {
    for (int i = 0; i < length; ++i) weights[length][i] = (64 * (i + 1) + (length + 1) / 2) / (length + 1);
  }
  return weights;
}();

/// `a` is the valid sample before the gap and `b` the one after. A gap with one valid end has that one as both.
void fill_gap(std::span<std::uint8_t> gap, int a, int b, SubstitutionRule rule) {
  if (rule == SubstitutionRule::Weighted && a != b) {
    for (std::size_t i = 0; i < gap.size(); ++i) {
      const int weight = kGapWeights[gap.size()][i];
      gap[i] = ((64 - weight) * a + weight * b + 32) >> 6;
    }
    return;
  }
  const int value = rule == SubstitutionRule::Constant ? kMidGrey
                    : rule == SubstitutionRule::Mean   ? (a + b + 1) >> 1
                                                       : a;
  std::ranges::fill(gap, static_cast<std::uint8_t>(value));
}

/// The usual case, in short: only the two ends can be missing, and the top one only as a whole.
template <int kSize>
void gather_usual(ConstPlaneView block, const IntraNeighbours& neighbours, std::uint8_t* corner) {
  const std::uint8_t* left = &block(-1, -1);
  const int available = neighbours.left;
  for (int i = 1; i <= 2 * kSize; ++i) corner[-i] = left[std::min(i, available) * block.stride];
  corner[0] = block(-1, -1);
  std::memcpy(corner + 1, block.row(-1), kSize);
  if (neighbours.top > kSize) {
    std::memcpy(corner + 1 + kSize, block.row(-1) + kSize, kSize);
  } else {
    std::memset(corner + 1 + kSize, block(kSize - 1, -1), kSize);
  }
}

}  // namespace

IntraNeighbours with_inter_noted(const BlockSite& site, Square block, int plane, IntraNeighbours near) {
  const int shift = plane_shift(plane);
  const auto inter_at = [&](int x, int y) {
    return !site.unit.rect().contains(x << shift, y << shift) &&
           !site.map.at(((x + 1) << shift) - 1, ((y + 1) << shift) - 1).traits.intra;
  };
  near.corner_inter = near.corner && inter_at(block.x - 1, block.y - 1);
  for (int i = 0; i < near.left; i += 4) near.left_inter |= inter_at(block.x - 1, block.y + i) << i / 4;
  for (int i = 0; i < near.top; i += 4) near.top_inter |= inter_at(block.x + i, block.y - 1) << i / 4;
  return near;
}

void substitute(std::span<std::uint8_t> samples, std::span<const bool> valid, SubstitutionRule rule) {
  for (std::size_t start = 0, end = 0; start < samples.size(); start = end + 1) {
    end = start;
    while (end < samples.size() && !valid[end]) ++end;
    const int a = start > 0 ? samples[start - 1] : end < samples.size() ? samples[end] : kMidGrey;
    fill_gap(samples.subspan(start, end - start), a, end < samples.size() ? samples[end] : a, rule);
  }
}

ReferenceSamples::ReferenceSamples(ConstPlaneView block, int size, const IntraNeighbours& neighbours, bool constrained,
                                   SubstitutionRule rule)
    : size_(size) {
  std::uint8_t* corner = &samples_[kCorner];
  const int reach = 2 * size;
  if (neighbours.corner && !(constrained && neighbours.any_inter()) && rule != SubstitutionRule::Constant &&
      (neighbours.top == size || neighbours.top == reach)) {
    static constexpr std::array kBySize{gather_usual<4>, gather_usual<8>, gather_usual<16>, gather_usual<32>};
    kBySize[floor_log2(size) - 2](block, neighbours, corner);
  } else {
    for (int i = 0; i < neighbours.left; ++i) corner[-1 - i] = block(-1, i);
    if (neighbours.corner) corner[0] = block(-1, -1);
    std::copy_n(block.row(-1), neighbours.top, corner + 1);
    std::array<bool, kMostSamples> valid{};
    for (int i = -reach; i <= reach; ++i) valid[reach + i] = neighbours.valid(i, constrained);
    substitute(std::span(corner - reach, corner + reach + 1), valid, rule);
  }
  corner[-reach - 1] = corner[-reach];
  corner[reach + 1] = corner[reach];
}

ReferenceSamples ReferenceSamples::smoothed() const {
  ReferenceSamples result(size_);
  const int reach = 2 * size_;
  for (int i = kCorner - reach; i < kCorner + reach; ++i) {
    result.samples_[i] = (samples_[i - 1] + 2 * samples_[i] + samples_[i + 1] + 2) >> 2;
  }
  for (const int end : {-reach - 1, -reach, reach, reach + 1}) result.samples_[kCorner + end] = samples_[kCorner + end];
  return result;
}

}  // namespace tiny
