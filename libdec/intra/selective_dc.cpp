#include "libdec/intra/selective_dc.hpp"

#include <array>

namespace tiny {
namespace {

constexpr int kDivisionBits = 23;

struct Reciprocal {
  std::uint32_t scale = 0;
  std::uint32_t offset = kMidGrey << kDivisionBits;
};

constexpr auto kReciprocals = [] {
  std::array<Reciprocal, 4 * kMaxTransformSize + 1> table{};
  for (int n = 1; n < std::ssize(table); ++n) {
    table[n].scale = ceil_div(1 << kDivisionBits, n);
    table[n].offset = n / 2 * table[n].scale;
  }
  return table;
}();

}  // namespace

int mean_of(std::uint32_t sum, int count) {
  return static_cast<int>((sum * kReciprocals[count].scale + kReciprocals[count].offset) >> kDivisionBits);
}

int plain_dc(IntraEdge corner, int size) {
  std::uint32_t sum = 0;
  for (int i = -size; i <= size; ++i) sum += corner[i];
  return mean_of(sum - corner[0], 2 * size);
}

int selective_dc(IntraEdge corner, int size, const IntraNeighbours& neighbours, DcRule rule) {
  const int reach = rule == DcRule::AllGroups ? 2 * size : rule == DcRule::Constant ? 0 : size;
  std::uint32_t sum = 0;
  int count = 0;
  for (const int side : {1, -1}) {
    for (int i = 1; i <= reach; ++i) {
      if (!neighbours.valid(side * i, true)) continue;
      if (rule == DcRule::Single) return corner[side * i];
      sum += corner[side * i];
      ++count;
    }
  }
  return mean_of(sum, count);
}

}  // namespace tiny
