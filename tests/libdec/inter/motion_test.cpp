#include <gtest/gtest.h>

#include "libdec/block/block_motion.hpp"
#include "libdec/inter/affine.hpp"
#include "libdec/inter/amvp.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/inter/tmvp.hpp"
#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

/// A 16x16 unit in a B picture. List 0 reaches 1 and 3 pictures back, and list 1 reaches 1 ahead.
class MotionDerivation : public testing::Test {
 protected:
  static constexpr Square kUnit{32, 32, 4};
  static constexpr Rect kLeft{24, 40, 8, 8};
  static constexpr Rect kAbove{40, 24, 8, 8};
  static constexpr Rect kAboveRight{48, 24, 8, 8};

  MotionDerivation() : collocated(scene.add_reference(0, 1)) {
    scene.add_reference(0, 3);
    scene.add_reference(1, -1);
    scene.picture.sequence.temporal_mv_enabled = collocated->has_motion = true;
    collocated->motion.resize(8 * 8);
  }
  void keep(int x, int y, StoredVector vector) { collocated->motion[y / 8 * 8 + x / 8] = vector; }
  Motion derived(const MotionSyntax& syntax) {
    areas.clear();
    return derive_motion(scene.site(kUnit), syntax, areas).motion;
  }
  [[nodiscard]] Motion at(int x, int y) const {
    return std::ranges::find_if(areas, [&](const InterBlock& block) { return block.area.contains(x, y); })->motion;
  }

  Scene scene;
  std::shared_ptr<DecodedPicture> collocated;
  std::vector<InterBlock> areas;
};

TEST(Vectors, RoundAlikeInBothDirectionsAndSaturate) {
  EXPECT_EQ(stretched({100, -100}, 3, -1), (MotionVector{-33, 33}));
  EXPECT_EQ(stretched({32767, -32768}, 1, 255), (MotionVector{32767, -32768}));
  EXPECT_EQ(add_difference({-20, 20}, {1, -1}, MvResolution::Half), (MotionVector{-16, 16}));
  EXPECT_EQ(add_difference({}, {32767, -32767}, MvResolution::Integer), (MotionVector{32767, -32768}));
}

TEST_F(MotionDerivation, MergeListsNeighboursThenTemporalThenTheMeanThenZeros) {
  scene.put_inter(kLeft, one_way(0, 0, {4, -4}));
  scene.put_inter(kAbove, one_way(0, 0, {4, -4}));
  scene.put_inter(kAboveRight, both_ways({9, -9}, {2, 2}));
  keep(48, 48, {{20, 0}, 2});
  const MergeList list = merge_candidates(scene.site(kUnit), 7);
  EXPECT_EQ(list[0], one_way(0, 0, {4, -4}));
  EXPECT_EQ(list[1], both_ways({9, -9}, {2, 2}));
  EXPECT_EQ(list[2], both_ways({10, 0}, {-10, 0}));
  EXPECT_EQ(list[3], both_ways({7, -7}, {2, 2}));
  EXPECT_EQ(list[4], both_ways({}, {}));
  EXPECT_EQ(list[5], (Motion{{}, {1, 0}}));
  EXPECT_EQ(list[6], both_ways({}, {}));
  for (int count = 1; count < 7; ++count) {
    EXPECT_EQ(merge_candidates(scene.site(kUnit), count)[count - 1], list[count - 1]);
  }
}

TEST_F(MotionDerivation, TheSecondOfTwoBlocksDoesNotMergeWithTheFirst) {
  scene.put_inter({32, 32, 8, 16}, one_way(0, 0, {4, 4}));
  EXPECT_EQ(merge_candidates(scene.site(kUnit, Partition::Columns, 1), 1)[0], both_ways({}, {}));
  EXPECT_EQ(merge_candidates(scene.site(kUnit, Partition::Quarters, 1), 1)[0], one_way(0, 0, {4, 4}));
}

TEST_F(MotionDerivation, HalfResolutionSetsTheFilterIndexAndMergeInheritsIt) {
  EXPECT_EQ(derived({.resolution = MvResolution::Half}).filter_idx, 0);
  scene.picture.sequence.half_pel_filter_enabled = true;
  EXPECT_EQ(derived({.resolution = MvResolution::Eighth}).filter_idx, 0);
  scene.put(kLeft, inter_cell(scene.picture, derived({.resolution = MvResolution::Half}), {}, {}, 0));
  EXPECT_EQ(derived({.merge = true}).filter_idx, 1);
}

TEST_F(MotionDerivation, PredictorsAreStretchedToTheWantedReference) {
  scene.put_inter(kLeft, one_way(1, 0, {-4, 8}));
  scene.put_inter(kAbove, one_way(0, 1, {12, -24}));  // The same again, once stretched.
  keep(40, 40, {{2, 2}, 1});
  const AmvpList predictors = amvp_candidates(scene.site(kUnit), 0, 1);
  EXPECT_EQ((std::array{predictors[0], predictors[1]}), (std::array<MotionVector, 2>{{{12, -24}, {6, 6}}}));
}

TEST_F(MotionDerivation, SmvdMirrorsTheDifference) {
  EXPECT_EQ(derived({.smvd = true, .direction = Direction::Bi, .mvd = {{{3, -1}}}}), both_ways({12, -4}, {-12, 4}));
}

TEST_F(MotionDerivation, AScaledPictureGivesNoTemporalVector) {
  keep(40, 40, {{2, 2}, 1});
  EXPECT_TRUE(tmvp_vector(scene.site(kUnit)));
  scene.picture.references[0][0].scaled = true;
  EXPECT_FALSE(tmvp_vector(scene.site(kUnit)));
}

TEST_F(MotionDerivation, SbtmvpLooksWhereTheLeftNeighbourPointsAndFallsBackOnIt) {
  scene.put_inter(kLeft, one_way(0, 0, {16 * 8, 0}));
  keep(48, 32, {{6, 0}, 1});
  derived({.merge = true, .sbtmvp = true});
  EXPECT_EQ(at(40, 32), both_ways({6, 0}, {-6, 0}));
  EXPECT_EQ(at(32, 32), one_way(0, 0, {16 * 8, 0}));
}

TEST_F(MotionDerivation, ACornerDifferenceZoomsOrTurns) {
  derived({.affine = true, .corner_mvd = {{{16, 0}}}});
  EXPECT_EQ(at(32, 32).mv[0], (MotionVector{-4, -4}));
  EXPECT_EQ(at(40, 32).mv[0], (MotionVector{4, -4}));
  EXPECT_EQ(at(32, 40).mv[0], (MotionVector{-4, 4}));
  derived({.affine = true, .corner_mvd = {{{0, 16}}}});
  EXPECT_EQ(at(40, 32).mv[0], (MotionVector{4, 4}));
  EXPECT_EQ(at(32, 40).mv[0], (MotionVector{-4, -4}));
}

TEST_F(MotionDerivation, AffineMergeContinuesTheNeighboursField) {
  scene.put(kLeft, {{one_way(0, 0, {100, 0}), {{{128, 0}}}}, kDc, 0, {.affine = true}});
  derived({.merge = true, .affine = true});
  EXPECT_EQ(at(32, 40).mv[0], (MotionVector{108, 0}));
  EXPECT_EQ(at(40, 32).mv[0], (MotionVector{116, -8}));
}

}  // namespace
}  // namespace tiny
