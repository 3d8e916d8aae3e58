#include <gtest/gtest.h>

#include <random>

#include "syntax/level_contexts_fast.hpp"

namespace tiny {
namespace {

TEST(LevelContexts, TheFastTwinAgreesWithTheRule) {
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    const TransformBlock block{{0, 0, 2 + round % 4}, static_cast<std::uint8_t>(round / 4 % 3), round % 5 == 0};
    LevelContexts fast(block);
    int levels[34][34] = {};
    for (int y = block.block.size() - 1; y >= 0; --y) {
      for (int x = block.block.size() - 1; x >= 0; --x) {
        const NearLevels near{levels[y][x + 1], levels[y][x + 2], levels[y + 1][x], levels[y + 1][x + 1],
                              levels[y + 2][x]};
        ASSERT_EQ(fast.level(x, y), level_contexts(block, x, y, near));
        ASSERT_EQ(fast.escape_order(x, y), escape_order(near));
        levels[y][x] = static_cast<int>(random() % std::array{2, 5, 60, kMaxMagnitude}[random() % (1 + round / 15)]);
        if (levels[y][x] != 0) fast.record(x, y, levels[y][x]);
      }
    }
  }
}

}  // namespace
}  // namespace tiny
