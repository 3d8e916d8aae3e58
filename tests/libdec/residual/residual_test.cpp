#include "libdec/residual/residual.hpp"

#include <gtest/gtest.h>

#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

/// The first row of a block of 100s, after one level at its top-left.
std::vector<int> after(std::int16_t level, int qp, const TransformBlock& block,
                       TransformType basis = TransformType::Dct) {
  Scene scene;
  paint(scene.frame, [](int, int) { return 100; });
  ResidualAdder(scene.kernels).add(block, std::array{Coefficient{0, 0, level}}, qp, basis, scene.frame.plane(0));
  return row_of(scene.frame.plane(0), 4);
}

TEST(Residual, TheStepIsOneAtQp4AndDoublesEverySix) {
  EXPECT_EQ(quantiser_step(4), 64);
  for (int qp = 6; qp <= kMaxQp; ++qp) EXPECT_EQ(quantiser_step(qp), 2 * quantiser_step(qp - 6));
}

TEST(Residual, ADcLevelAddsLevelTimesStepOverTheSide) {
  EXPECT_EQ(after(3, 22, {{0, 0, 2}}), std::vector(4, 106));
  EXPECT_EQ(after(-20, 22, {{0, 0, 5}}), std::vector(4, 95));
  EXPECT_EQ(after(32767, 51, {{0, 0, 2}}), std::vector(4, 255));
}

TEST(Residual, TheFirstSineGrowsAwayFromTheEdge) {
  // 200 times 117 / 512, times 117, 219, 296 and 336 / 512.
  EXPECT_EQ(after(200, 4, {{0, 0, 2}}, TransformType::Dst), (std::vector{110, 120, 126, 130}));
}

TEST(Residual, ASkippedTransformScalesEachSampleAlone) {
  EXPECT_EQ(after(-7, 4, {.block = {0, 0, 3}, .transform_skip = true}), (std::vector{93, 100, 100, 100}));
  EXPECT_EQ(after(-4, 0, {.block = {0, 0, 3}, .transform_skip = true})[0], 97);  // -2.5, away from zero.
}

}  // namespace
}  // namespace tiny
