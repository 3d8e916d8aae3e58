#include "libdec/inter/inter_prediction.hpp"

#include <gtest/gtest.h>

#include "libdec/block/block_motion.hpp"
#include "libdec/dsp/phase_tables.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "syntax/prediction_syntax.hpp"
#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

constexpr Size kSize{16, 16};

int predicted(Scene& scene, const Motion& motion, int x, int y, int plane = 0) {
  InterPredictor(scene.picture).predict({{0, 0, 16, 16}, motion}, scene.frame);
  return scene.frame.plane(plane)(x, y);
}

/// Sample 3 is the 80.
int slope(int i) { return std::array{10, 20, 40, 80, 160, 200, 220, 230}[std::min(i, 7)]; }
int slope_across(int x, int /*y*/) { return slope(x); }
int slope_down(int /*x*/, int y) { return slope(y); }

TEST(Interpolation, TheSixPositionsWithOnePass) {
  Scene scene(kSize);
  scene.add_reference(0, 1, kSize, slope_across);
  scene.add_reference(0, 2, kSize, slope_down);
  for (std::int16_t phase = 0; const int expected : {80, 99, 120, 141}) {
    EXPECT_EQ(predicted(scene, one_way(0, 0, {phase, 0}), 3, 3), expected);
    EXPECT_EQ(predicted(scene, one_way(0, 1, {0, phase}), 3, 3), expected);
    phase += 4;
  }
}

TEST(Interpolation, BiPredictionWithOneVectorOfEachKind) {
  Scene scene(kSize);
  scene.add_reference(0, 1, kSize, slope_across);
  scene.add_reference(1, -1, kSize, slope_down);
  for (const std::string& target : kernel_targets()) {
    scene.kernels = kernels_for(target);
    // Position a gives 25300 >> 2 and position j gives 30720 >> 2. Rounding each first would give 110.
    EXPECT_EQ(predicted(scene, both_ways({4, 0}, {8, 8}), 3, 3), 109) << target;
  }
}

TEST(Interpolation, TheFirstOfTwoPassesIsClippedAndTheLastIsNot) {
  Scene scene(kSize);
  scene.add_reference(0, 1, kSize, [](int x, int) { return x == 3 || x == 4 ? 255 : 0; });
  scene.add_reference(1, -1);
  EXPECT_EQ(predicted(scene, both_ways({8, 0}, {}), 3, 3), 207);  // (316 * 255 / 4 + 6400 + 64) >> 7
  EXPECT_EQ(predicted(scene, both_ways({8, 8}, {}), 3, 3), 178);  // (255 * 64 + 6400 + 64) >> 7
}

TEST(Interpolation, CoordinatesClampToTheTrueSize) {
  Scene scene({13, 11});
  scene.add_reference(0, 1, {13, 11}, [](int x, int y) { return 1 + x + 16 * y; });
  EXPECT_EQ(predicted(scene, one_way(0, 0, {-32768, -32768}), 5, 5), 1);
  EXPECT_EQ(predicted(scene, one_way(0, 0, {32767, 32767}), 5, 5), 173);
  EXPECT_EQ(predicted(scene, one_way(0, 0, {32767, 32767}), 2, 2, 1), 87);
  EXPECT_EQ(predicted(scene, one_way(0, 0, {160, 0}), 5, 0), 13);
}

TEST(Weights, OfAReferenceScaleChromaAbout128AndOffsetOnlyLuma) {
  Scene scene(kSize);
  scene.add_reference(0, 1);
  scene.picture.references[0][0].weight_delta = -32;
  scene.picture.references[0][0].offset = 10;
  EXPECT_EQ(predicted(scene, one_way(0, 0, {}), 0, 0), 60);
  EXPECT_EQ(predicted(scene, one_way(0, 0, {}), 0, 0, 1), 114);
}

TEST(Interpolation, TenBitsKeepTheirPrecisionAndFullChromaMovesLikeLuma) {
  Scene scene(kSize, {10, ChromaFormat::Yuv444});
  scene.add_reference(0, 1, kSize, [](int x, int) { return 4 * slope(x) + 1; });
  EXPECT_EQ(predicted(scene, one_way(0, 0, {4, 0}), 3, 3), 396);  // 4 * 25300 / 256 + 1
  EXPECT_EQ(predicted(scene, one_way(0, 0, {24, 0}), 2, 3, 1),
            481);  // 4 * (-4 * 40 + 36 * 80 + 36 * 160 - 4 * 200) / 64 + 1
}

TEST(Weights, OfABlockAreInEighths) {
  Scene scene(kSize);
  scene.add_reference(0, 1);
  scene.add_reference(1, -1, kSize, [](int, int) { return 180; });
  for (Motion motion = both_ways({}, {}); const int expected : {140, 150, 130, 200, 80}) {
    EXPECT_EQ(predicted(scene, motion, 0, 0), expected);
    ++motion.bcw_idx;
  }
}

TEST(ScaledAxis, From352To240) {
  const ScaledAxis axis{0, 352, 0, 240};
  EXPECT_EQ(axis.scale(), 24030);
  EXPECT_EQ(axis.step(), 1502);
  for (int q = axis.start(16, -20, 0, 0); const auto& expected : {std::pair{21, 10}, {23, 2}, {24, 9}}) {
    EXPECT_EQ(std::pair(q >> 10, q >> 6 & 15), expected);
    q += axis.step();
  }
  EXPECT_EQ(axis.start(8, -20, 1, 1), 11076 + 16);  // (236 * 24030 + 256) >> 9
  EXPECT_EQ(axis.start(0, -20, 0, 0), -1877 + 32);  // -((20 * 24030 + 128) >> 8)
}

TEST(ScaledAxis, WindowOffsetsMoveBothOriginsAndAreHalvedForChroma) {
  const ScaledAxis axis{6, 200, 4, 100};
  EXPECT_EQ(axis.start(16, 0, 0, 0), (2 * (16 - 4) + 6) * 1024 + 32);
  EXPECT_EQ(axis.start(8, 0, 1, 1), (2 * (8 - 2) + 3) * 1024 + 16);
}

/// Reference 0 is 1.5 times as wide, so column 5 falls on 7.5. Its column 7 is 128, so that shows half the middle tap.
class ScaledFilterRules : public testing::Test {
 protected:
  static constexpr int kSharp = 80;
  static constexpr int kSmooth = 40;

  ScaledFilterRules() {
    scene.add_reference(0, 1, {24, 16}, [](int x, int) { return x == 7 ? 128 : 0; });
    scene.add_reference(1, -1, kSize, [](int x, int) { return x == 5 ? 128 : 0; });
  }
  void use(ScaledFilterRule rule, int default_idx) {
    scene.picture.sequence.scaled_filter_rule = rule;
    scene.picture.sequence.default_filter_idx = default_idx;
  }
  static Motion with_index(int own_idx, Motion motion = one_way(0, 0, {})) {
    motion.filter_idx = own_idx;
    return motion;
  }
  int sample(const Motion& motion) { return predicted(scene, motion, 5, 0); }
  int stored(const Motion& motion) { return inter_cell(scene.picture, motion, {}, {}, 0).motion.filter_idx; }
  MvResolution last(Direction direction) {
    return last_resolution({scene.picture.sequence, scene.picture.header, {}}, {.direction = direction});
  }

  Scene scene{kSize};
};

TEST_F(ScaledFilterRules, AllButSecondSetPredictWithTheDefaultIndex) {
  for (const auto rule : {ScaledFilterRule::Ignore, ScaledFilterRule::Reset, ScaledFilterRule::Unsignalled}) {
    use(rule, 0);
    EXPECT_EQ(sample(with_index(1)), kSharp);
    EXPECT_EQ(sample(with_index(1, both_ways({}, {8, 0}))), (kSharp + kSmooth) / 2);  // List 1 keeps its own.
    use(rule, 1);
    EXPECT_EQ(sample(with_index(0)), kSmooth);
  }
}

TEST_F(ScaledFilterRules, SecondSetPredictsWithTheBlocksOwnIndex) {
  use(ScaledFilterRule::SecondSet, 1);
  EXPECT_EQ(sample(with_index(0)), kSharp);
  EXPECT_EQ(sample(with_index(1)), kLowPassPhases[8].taps[kCentreTap] / 2);
}

TEST_F(ScaledFilterRules, ResetChangesTheStoredIndexUnsignalledTheSyntaxAndSubsetBoth) {
  for (int i = 0; i < std::ssize(kWords<ScaledFilterRule>); ++i) {
    const auto rule = static_cast<ScaledFilterRule>(i);
    use(rule, 0);
    EXPECT_EQ(stored(with_index(1, both_ways({}, {}))),
              rule == ScaledFilterRule::Reset || rule == ScaledFilterRule::Subset ? 0 : 1);
    EXPECT_EQ(stored(with_index(1, one_way(1, 0, {}))), 1);
    EXPECT_EQ(last(Direction::Bi), rule == ScaledFilterRule::Unsignalled || rule == ScaledFilterRule::Subset
                                       ? MvResolution::Eighth
                                       : MvResolution::Half);
    EXPECT_EQ(last(Direction::List1), MvResolution::Half);
  }
}

}  // namespace
}  // namespace tiny
