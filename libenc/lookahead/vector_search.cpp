#include "libenc/lookahead/vector_search.hpp"

#include <algorithm>

namespace tiny {
namespace {

constexpr std::array<std::array<int, 2>, 8> kAround{
    {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, 1}, {1, -1}, {-1, 1}}};
constexpr int kLongestVector = 1000;
constexpr MotionVector kNoIntegerVector{1, 1};

}  // namespace

void VectorSearch::try_integer(int x, int y, FoundVector& best) {
  // Further outside the picture than this, a block holds only repeated edge samples.
  x = std::clamp(x, std::max(-block_.right() - 4, -kLongestVector),
                 std::min(reference_.size().w - block_.x + 12, kLongestVector));
  y = std::clamp(y, std::max(-block_.bottom() - 4, -kLongestVector),
                 std::min(reference_.size().h - block_.y + 12, kLongestVector));
  const MotionVector mv = clipped_vector(16 * x, 16 * y);
  MotionVector& tried = tried_[(y & 7) * 8 + (x & 7)];
  if (tried == mv) return;
  tried = mv;
  int cost = vector_cost(mv);
  if (cost >= best.cost) return;
  const ConstPlaneView found = area_.fetch(reference_, 0, {block_.x + x, block_.y + y, block_.w, block_.h});
  cost += tools_.measures.sad(target_, found, {block_.w, block_.h});
  if (cost < best.cost) best = {mv, cost};
}

FoundVector VectorSearch::integer_search(std::span<const MotionVector> seeds, int reach) {
  FoundVector best;
  tried_.fill(kNoIntegerVector);
  for (const MotionVector seed : seeds) try_integer((seed.x + 8) >> 4, (seed.y + 8) >> 4, best);
  const MotionVector start = best.mv;
  for (int distance = 2; distance <= reach; distance *= 2) {
    for (const auto [dx, dy] : kAround) try_integer(start.x / 16 + dx * distance, start.y / 16 + dy * distance, best);
  }
  for (int round = 0; round < 32; ++round) {
    const MotionVector centre = best.mv;
    for (int i = 0; i < (best.mv == centre ? 8 : 4); ++i)
      try_integer(centre.x / 16 + kAround[i][0], centre.y / 16 + kAround[i][1], best);
    if (best.mv == centre) break;
  }
  return best;
}

FoundVector VectorSearch::full_search(int reach) {
  FoundVector best;
  tried_.fill(kNoIntegerVector);
  for (int y = -reach; y <= reach; ++y) {
    for (int x = -reach; x <= reach; ++x) try_integer(x, y, best);
  }
  return best;
}

FoundVector VectorSearch::cross_search(FoundVector best, int reach) {
  for (int i = -reach; i <= reach; ++i) {
    try_integer(0, i, best);
    if (2 * std::abs(i) <= reach) try_integer(i, 0, best);
  }
  return best;
}

void VectorSearch::predict(MotionVector mv, PlaneView to) {
  const FilterPointers passes = luma_filters_fast(filters_, mv, 0);
  const ConstPlaneView from =
      area_.fetch(reference_, 0, {block_.x + (mv.x >> 4), block_.y + (mv.y >> 4), block_.w, block_.h});
  tools_.kernels.interpolate_round({from, passes.horizontal, passes.vertical}, {block_.w, block_.h}, to);
}

FoundVector VectorSearch::measure(MotionVector mv) {
  predict(mv, prediction_.view(target_.depth()));
  return {mv, tools_.measures.satd(target_, prediction_.view(target_.depth()), {block_.w, block_.h}) + vector_cost(mv)};
}

FoundVector VectorSearch::subpel_search(FoundVector from, int step, int finest, int rounds) {
  FoundVector best = from;
  for (; step >= finest; step /= 2) {
    for (int round = 0; round < rounds; ++round) {
      const MotionVector centre = best.mv;
      const auto look = [&](int dx, int dy) {
        const FoundVector found = measure(centre + clipped_vector(dx, dy));
        if (found.cost < best.cost) best = found;
        return found.cost;
      };
      // Try the four sides, and then the one corner between the better of each pair.
      const int left = look(-step, 0);
      const int dx = look(step, 0) < left ? step : -step;
      const int up = look(0, -step);
      const int dy = look(0, step) < up ? step : -step;
      look(dx, dy);
      if (best.mv == centre) break;
    }
  }
  return best;
}

}  // namespace tiny
