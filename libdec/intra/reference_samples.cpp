#include "libdec/intra/reference_samples.hpp"

namespace tiny {
namespace {

[[gnu::noinline]] void fetch_and_fill(ConstPlaneView block, int size, const IntraNeighbours& neighbours,
                                      bool constrained, SubstitutionRule rule, PlaneView corner) {
  const int reach = 2 * size;
  std::array<int, 4 * kMaxTransformSize + 1> samples;
  std::array<bool, samples.size()> valid;
  for (int i = -reach; i <= reach; ++i) {
    valid[reach + i] = neighbours.valid(i, constrained);
    if (valid[reach + i]) samples[reach + i] = i > 0 ? block(i - 1, -1) : block(-1, -i - 1);
  }
  substitute(std::span(samples).first(2 * reach + 1), valid, rule, mid_grey(block.depth()));
  for (int i = -reach - 1; i <= reach + 1; ++i) corner.set(i, 0, samples[reach + std::clamp(i, -reach, reach)]);
}

}  // namespace

IntraEdge reference_samples(ConstPlaneView block, int size, const IntraNeighbours& neighbours, bool constrained,
                            SubstitutionRule rule, EdgeBuffer& buffer) {
  const PlaneView corner = buffer.corner(block.depth());
  const bool gaps_only_at_ends = neighbours.corner && !(constrained && neighbours.any_inter());
  if (gaps_only_at_ends && rule != SubstitutionRule::Constant &&
      (neighbours.top == size || neighbours.top == 2 * size)) {
    gather_usual_edge(block, size, neighbours.left, neighbours.top, corner);
  } else {
    fetch_and_fill(block, size, neighbours, constrained, rule, corner);
  }
  return corner;
}

}  // namespace tiny
