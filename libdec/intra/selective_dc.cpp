#include "libdec/intra/selective_dc.hpp"

namespace tiny {
namespace {

/// How far along the top, and then down the left, a rule looks.
int reach_of(DcRule rule, int size) {
  switch (rule) {
    case DcRule::AllGroups: return 2 * size;
    case DcRule::TopLeft:
    case DcRule::Single: return size;
    case DcRule::Constant: break;
  }
  return 0;
}

/// With this many bits, the rounded-up reciprocals give every quotient exactly.
constexpr int kDivisionBits = 25;
constexpr auto kReciprocals = [] {
  std::array<std::int64_t, 4 * kMaxTransformSize + 1> table{};
  for (int n = 1; n < std::ssize(table); ++n) table[n] = ceil_div(1 << kDivisionBits, n);
  return table;
}();

}  // namespace

int plain_dc(IntraEdge corner, int size) { return mean_of(edge_sum(corner, size), 2 * size); }

int selective_dc(IntraEdge corner, int size, const IntraNeighbours& neighbours, DcRule rule) {
  int sum = 0;
  int count = 0;
  for (const int side : {1, -1}) {  // The top, then the left. The corner never counts.
    for (int i = 1; i <= reach_of(rule, size); ++i) {
      if (!neighbours.available(side * i) || neighbours.inter(side * i)) continue;
      if (rule == DcRule::Single) return corner[side * i];
      sum += corner[side * i];
      ++count;
    }
  }
  return count > 0 ? mean_of(sum, count) : mid_grey(corner.depth());
}

int mean_of(int sum, int count) { return static_cast<int>((sum + count / 2) * kReciprocals[count] >> kDivisionBits); }

}  // namespace tiny
