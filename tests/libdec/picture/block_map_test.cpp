#include "libdec/picture/block_map.hpp"

#include <gtest/gtest.h>

#include <tuple>

#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

/// The row and column of the coding tree unit, and then the bits of x and y, interleaved.
std::tuple<int, int, int> place_in_order(int x, int y, int log2_ctu_size) {
  int morton = 0;
  for (int bit = 0; bit < log2_ctu_size; ++bit) morton |= (x >> bit & 1) << 2 * bit | (y >> bit & 1) << (2 * bit + 1);
  return {y >> log2_ctu_size, x >> log2_ctu_size, morton};
}

TEST(Availability, ComesBeforeAgreesWithMortonOrder) {
  for (int log2 = 4; log2 <= 6; ++log2) {
    const int side = 3 << log2;
    for (int own = 0; own < side * side / 16; ++own) {
      const int own_x = own % (side / 4) * 4;
      const int own_y = own / (side / 4) * 4;
      const auto own_place = place_in_order(own_x, own_y, log2);
      // An odd stride meets every place within a 4x4.
      for (int other = own % 37; other < side * side; other += 37) {
        const int x = other % side;
        const int y = other / side;
        if (comes_before(x, y, own_x, own_y, log2) == (place_in_order(x, y, log2) < own_place)) continue;
        FAIL() << x << "," << y << " against " << own_x << "," << own_y << " in units of " << (1 << log2);
      }
    }
  }
}

TEST(Availability, OnlyEarlierBlocksOfTheSameUnitCount) {
  const Scene scene;
  const Square unit{32, 32, 4};
  EXPECT_NE(scene.site(unit, Partition::Quarters, 1).neighbour(39, 39), nullptr);
  EXPECT_EQ(scene.site(unit, Partition::Quarters, 1).neighbour(39, 40), nullptr);
  EXPECT_NE(scene.site(unit, Partition::Quarters, 2).neighbour(40, 39), nullptr);
  EXPECT_EQ(scene.site(unit, Partition::Quarters, 3).neighbour(48, 39), nullptr);
}

TEST(Availability, EndsAtTheSliceAndAtTheTrueSize) {
  Scene scene({45, 64});
  EXPECT_NE(scene.site({32, 32, 3}).neighbour(44, 31), nullptr);
  EXPECT_EQ(scene.site({32, 32, 3}).neighbour(45, 31), nullptr);
  scene.region.left = 32;
  EXPECT_EQ(scene.site({32, 32, 3}).neighbour(31, 32), nullptr);
}

}  // namespace
}  // namespace tiny
