#include <gtest/gtest.h>

#include <random>
#include "libdec/loop/deblocking.hpp"
#include "libdec/loop/wiener.hpp"
#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

using Samples = std::vector<int>;

Cell moving(const Motion& motion) { return {{motion}, kDc, 35, {}}; }

/// The eight samples across the edge between two 16x16 blocks at QP 35, one of 100s and one of 108s.
Samples deblocked(const Cell& left, const Cell& right, int plane) {
  Scene scene({32, 16});
  paint(scene.frame, [&](int x, int) { return x < (plane == 0 ? 16 : 8) ? 100 : 108; });
  scene.put({0, 0, 16, 16}, left);
  Deblocker deblocker;
  deblocker.start(scene.picture);
  deblocker.mark_prediction(scene.map, {16, 0, 16, 16}, right);
  deblocker.filter_band(scene.frame, 0);
  return row_of(scene.frame.plane(plane).at(plane == 0 ? 12 : 4, 0), 8);
}

TEST(Deblocking, HalfASampleOfMotionOrAnotherReferenceFiltersLumaAlone) {
  const Samples untouched{100, 100, 100, 100, 108, 108, 108, 108};
  const Samples smooth{100, 101, 102, 103, 105, 106, 107, 108};
  const Cell still = moving(one_way(0, 0, {}));
  EXPECT_EQ(deblocked(still, moving(one_way(0, 0, {7, -7})), 0), untouched);
  EXPECT_EQ(deblocked(still, moving(one_way(0, 0, {0, -8})), 0), smooth);
  EXPECT_EQ(deblocked(still, moving(one_way(0, 1, {})), 0), smooth);
  EXPECT_EQ(deblocked(still, moving(one_way(0, 1, {})), 1), untouched);
}

TEST(Deblocking, AnIntraNeighbourFiltersChromaToo) {
  EXPECT_EQ(deblocked({{}, kDc, 35, {.intra = true}}, moving(one_way(0, 0, {})), 2),
            (Samples{100, 100, 100, 103, 105, 108, 108, 108}));
}

TEST(Deblocking, TheFastTwinsOfComparingMotionAgree) {
  std::mt19937 random(1);
  const auto any_cell = [&] {
    const auto part = [&] { return std::array<std::int16_t, 12>{-32768, -8, -7, 1, 8, 32767}[random() % 12]; };
    Cell cell = moving(both_ways({part(), part()}, {part(), part()}));
    cell.motion.ref_idx[random() % 2] = random() % 4 == 0 ? 1 : 0;
    cell.motion.filter_idx = random() % 8 == 0;
    cell.traits.intra = random() % 8 == 0;
    return cell;
  };
  int equal = 0;
  for (int i = 0; i < 20000; ++i) {
    const Cell a = any_cell();
    const Cell b = any_cell();
    ASSERT_EQ(strength_between_fast(a, b), strength_between(a, b));
    ASSERT_EQ(same_bits(a.motion, b.motion), a.motion == b.motion);
    equal += a.motion == b.motion;
  }
  EXPECT_GT(equal, 20);
}

TEST(Wiener, ClampsDifferencesAndCoordinatesAndNeverReadsItsOutput) {
  Scene scene({3, 1});
  paint(scene.frame, [](int x, int) { return std::array{110, 100, 140}[x]; });
  scene.picture.header.wiener[0] = {1, {WienerFilter{2, {32}}}};
  WienerStage stage;
  stage.start(scene.picture);
  stage.filter_band(scene.frame, 0, std::vector<WienerChoice>{{1, 0, 0}});
  EXPECT_EQ(row_of(scene.frame.plane(0), 3), (Samples{108, 106, 136}));
}

}  // namespace
}  // namespace tiny
