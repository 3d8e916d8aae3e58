#include "libdec/intra/mpm.hpp"

#include <gtest/gtest.h>

#include <set>

#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

using Modes = std::vector<int>;

class Mpm : public testing::Test {
 protected:
  /// The list of a 16x16 block at (32, 32), all of whose neighbours are decoded.
  Modes list(MpmRule rule, int count, int left, int above) {
    scene.put_intra({28, 32, 4, 4}, left);
    scene.put_intra({32, 28, 4, 4}, above);
    scene.picture.sequence.mpm_rule = rule;
    const MpmList found = derive_mpm(scene.site({32, 32, 4}), count, history).list;
    return {found.view().begin(), found.view().end()};
  }

  Scene scene;
  ModeHistory history{};
};

TEST_F(Mpm, Adjacent) {
  EXPECT_EQ(list(MpmRule::Adjacent, 3, 26, 26), (Modes{26, 25, 27}));
  EXPECT_EQ(list(MpmRule::Adjacent, 3, 1, 1), (Modes{1, 0, 26}));
  EXPECT_EQ(list(MpmRule::Adjacent, 3, 10, 0), (Modes{10, 0, 1}));
  EXPECT_EQ(list(MpmRule::Adjacent, 4, 2, 2), (Modes{2, 34, 3, 0}));
  EXPECT_EQ(list(MpmRule::Adjacent, 4, 34, 34), (Modes{34, 33, 2, 0}));
  EXPECT_EQ(list(MpmRule::Adjacent, 4, 0, 0), (Modes{0, 1, 26, 10}));
}

TEST_F(Mpm, OnlyAListOfTwoIsSorted) {
  EXPECT_EQ(list(MpmRule::Adjacent, 2, 26, 26), (Modes{25, 26}));
  EXPECT_EQ(list(MpmRule::Adjacent, 2, 30, 5), (Modes{5, 30}));
  EXPECT_EQ(list(MpmRule::Adjacent, 3, 30, 5), (Modes{30, 5, 0}));
}

TEST_F(Mpm, DefaultProposesDcBeforePlanarAndOnlyWhenBothAgree) {
  EXPECT_EQ(list(MpmRule::Default, 4, 7, 7), (Modes{7, 1, 0, 26}));
  EXPECT_EQ(list(MpmRule::Default, 4, 7, 8), (Modes{7, 8, 0, 1}));
}

TEST_F(Mpm, NeighboursGoFromAboveRightRoundToTheLeftEdge) {
  scene.put_inter({0, 0, 64, 64});
  // Each place comes before those that were filled earlier, so it takes the front of the proposals.
  const std::vector<Rect> places{{28, 36, 4, 4}, {28, 44, 4, 4}, {28, 48, 4, 4}, {28, 28, 4, 4},
                                 {36, 28, 4, 4}, {44, 28, 4, 4}, {48, 28, 4, 4}};
  int previous = kPlanar;
  for (int mode = 11; const Rect place : places) {
    scene.put_intra(place, mode);
    EXPECT_EQ(list(MpmRule::Neighbours, 3, 5, 5), (Modes{5, mode, previous}));
    previous = mode++;
  }
}

TEST_F(Mpm, TableProposesTheRowOfTheSharedMode) {
  const std::vector<Modes> rows{
#include "libdec/intra/trained_mpm_table.inc"
  };
  for (int mode = 0; mode < kIntraModes; ++mode) {
    EXPECT_EQ(list(MpmRule::Table, 4, mode, mode), (Modes{mode, rows[mode][0], rows[mode][1], rows[mode][2]}));
  }
}

TEST_F(Mpm, HistoryGoesByCountAndThenByTheLowerMode) {
  EXPECT_EQ(list(MpmRule::History, 4, 5, 5), (Modes{5, 0, 1, 26}));
  history[30] = 4;
  history[5] = 3;
  history[20] = history[12] = 2;
  history[3] = 1;
  EXPECT_EQ(list(MpmRule::History, 4, 5, 5), (Modes{5, 30, 12, 20}));
}

TEST_F(Mpm, AdjacentDirectionsWrapAroundAtAnyStep) {
  EXPECT_TRUE(std::ranges::equal(adjacent_proposals(26, 3).view(), std::array{23, 29}));
  EXPECT_TRUE(std::ranges::equal(adjacent_proposals(3, 4).view(), std::array{32, 7}));
  EXPECT_TRUE(std::ranges::equal(adjacent_proposals(34, 16).view(), std::array{18, 17}));
}

TEST_F(Mpm, NeighboursThatAreInterOrInAnotherSliceCountAsDc) {
  scene.put_intra({0, 0, 64, 64}, 20);
  scene.put_inter({32, 16, 16, 16});
  scene.region.left = 32;
  const MpmDerivation found = derive_mpm(scene.site({32, 32, 4}), 3, history);
  EXPECT_EQ(found.offers[0].mode, kDc);
  EXPECT_EQ(found.offers[1].mode, kDc);
}

TEST_F(Mpm, EveryListIsFullAndDistinct) {
  for (int rule = 0; rule < std::ssize(kWords<MpmRule>); ++rule) {
    for (int count = 2; count <= 4; ++count) {
      for (int pair = 0; pair < kIntraModes * kIntraModes; ++pair) {
        const Modes modes = list(static_cast<MpmRule>(rule), count, pair / kIntraModes, pair % kIntraModes);
        ASSERT_EQ(std::ssize(std::set(modes.begin(), modes.end())), count);
      }
    }
  }
}

TEST(MpmMiss, RelativeRanksTheOtherModesAndDirectNamesOne) {
  const MpmList list{3, {10, 0, 1}};
  EXPECT_EQ(luma_mode({.mpm_flag = true, .mpm_idx = 0}, list, MpmMissRule::Relative), 10);
  for (std::uint8_t rank = 0; rank < 32; ++rank) {
    const IntraModeSyntax miss{.mpm_flag = false, .rem_mode = rank};
    EXPECT_EQ(luma_mode(miss, list, MpmMissRule::Relative), rank < 8 ? rank + 2 : rank + 3);
    EXPECT_EQ(luma_mode(miss, list, MpmMissRule::Direct), rank);
  }
}

}  // namespace
}  // namespace tiny
