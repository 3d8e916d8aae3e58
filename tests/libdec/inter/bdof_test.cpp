#include "libdec/inter/bdof.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "libdec/dsp/flow_solvers.hpp"
#include "libdec/inter/dmvr.hpp"
#include "libdec/inter/inter_prediction.hpp"
#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

/// A block that just meets every condition.
struct Block {
  BdofSettings settings{.enabled = true};
  Size size{16, 8};
  MotionSyntax modes;
  Motion motion = both_ways({}, {});
  std::array<ReferenceSyntax, 2> refs{{{.delta = 2}, {.delta = -2}}};
};

BdofFailures failures_after(void (*change)(Block&)) {
  Block b;
  change(b);
  return bdof_failures(b.settings, b.size, b.modes, b.motion, b.refs);
}

TEST(BdofConditions, EachFailsAlone) {
  const std::vector<std::pair<std::string_view, void (*)(Block&)>> cases{
      {"disabled", [](Block& b) { b.settings.enabled = false; }},
      {"not_bi", [](Block& b) { b.motion.ref_idx[0] = -1; }},
      {"not_bi", [](Block& b) { b.motion.ref_idx[1] = -1; }},
      {"same_side", [](Block& b) { b.refs[1].delta = 2; }},
      {"same_side", [](Block& b) { b.refs[0].delta = -2; }},
      {"unequal_distance", [](Block& b) { b.refs[1].delta = -1; }},
      {"affine", [](Block& b) { b.modes.affine = true; }},
      {"sbtmvp", [](Block& b) { b.modes.sbtmvp = true; }},
      {"ciip", [](Block& b) { b.modes.ciip = true; }},
      {"smvd", [](Block& b) { b.modes.smvd = true; }},
      {"bcw", [](Block& b) { b.motion.bcw_idx = 1; }},
      {"weighted", [](Block& b) { b.refs[0].weight_delta = 1; }},
      {"weighted", [](Block& b) { b.refs[1].offset = -1; }},
      {"scaled", [](Block& b) { b.refs[0].scaled = true; }},
      {"scaled", [](Block& b) { b.refs[1].scaled = true; }},
      {"too_small",
       [](Block& b) {
         b.size = {8, 8};
       }},
      {"too_small",
       [](Block& b) {
         b.size = {4, 64};
       }},
      {"too_small",
       [](Block& b) {
         b.size = {64, 4};
       }},
  };
  for (const auto& [name, change] : cases) {
    EXPECT_EQ(failures_after(change).count(), 1) << name;
    EXPECT_EQ(word(bdof_verdict(failures_after(change))), name);
  }
}

TEST(BdofConditions, WhatDoesNotFail) {
  EXPECT_EQ(bdof_verdict(failures_after([](Block&) {})), BdofVerdict::Applied);
  EXPECT_TRUE(failures_after([](Block& b) { std::swap(b.refs[0], b.refs[1]); }).none());
  EXPECT_TRUE(failures_after([](Block& b) { b.modes.merge = true; }).none());
  EXPECT_TRUE(failures_after([](Block& b) { b.refs[0].weighted = true; }).none());  // The weight is still 1.
  EXPECT_TRUE(failures_after([](Block& b) { b.size.w = 8, b.settings.min_area = 64; }).none());
}

TEST(BdofConditions, TheVerdictIsTheFirstFailure) {
  EXPECT_EQ(bdof_verdict(failures_after([](Block& b) { b.refs[1].delta = 1, b.size.w = 4; })), BdofVerdict::SameSide);
}

TEST(BdofSolvers, AllAgreeInTheOrdinaryCase) {
  for (int solver = 0; solver < std::ssize(kWords<BdofSolver>); ++solver) {
    EXPECT_EQ(solve_flow({1000, 200, -640, 300, 100}, static_cast<BdofSolver>(solver)), (Flow{10, -7}));
    EXPECT_EQ(solve_flow({}, static_cast<BdofSolver>(solver)), (Flow{0, 0}));
  }
}

TEST(BdofSolvers, CrossAndFullDifferWhereS2IsOverEightTimesS5) {
  const FlowSums sums{4000, -300, -2560, 30, 160};
  EXPECT_EQ(solve_flow(sums, BdofSolver::Basic), (Flow{10, 14}));  // -(-20480 >> 11), -((1280 - 1500) >> 4)
  EXPECT_EQ(solve_flow(sums, BdofSolver::Cross), (Flow{5, -32}));  // 1280 >> 8
  EXPECT_EQ(solve_flow(sums, BdofSolver::Full), (Flow{15, 32}));   // -(-230400 >> 14)
  EXPECT_EQ(solve_flow({4000, -240, -2560, 30, 160}, BdofSolver::Cross).vx, 10);
  EXPECT_EQ(solve_flow({3000, -300, -2560, 30, 160}, BdofSolver::Full).vx, 10);  // The determinant is 0.
}

TEST(BdofSolvers, UnclippedAndSaturatedDifferWhereVxIsClamped) {
  const FlowSums sums{1024, 64, -6400, 256, 0};  // vx would be 50.
  EXPECT_EQ(solve_flow(sums, BdofSolver::Basic), (Flow{32, -4}));
  EXPECT_EQ(solve_flow(sums, BdofSolver::Unclipped), (Flow{32, -6}));
  EXPECT_EQ(solve_flow(sums, BdofSolver::Saturated), (Flow{32, 0}));
}

TEST(BdofConditions, EachWaiverLiftsItsOwnCondition) {
  const auto with_waivers = [](std::array<bool, 4> waivers, int second_offset = 3) {
    Block b;
    b.settings.waivers = waivers;
    b.modes.smvd = b.modes.ciip = true;
    b.refs = {{{.delta = 2, .offset = 3}, {.delta = -1, .offset = second_offset}}};
    return word(bdof_verdict(bdof_failures(b.settings, b.size, b.modes, b.motion, b.refs)));
  };
  EXPECT_EQ(with_waivers({true, true, true, true}), "applied");
  EXPECT_EQ(with_waivers({false, true, true, true}), "unequal_distance");
  EXPECT_EQ(with_waivers({true, false, true, true}), "smvd");
  EXPECT_EQ(with_waivers({true, true, false, true}), "ciip");
  EXPECT_EQ(with_waivers({true, true, true, false}), "weighted");
  EXPECT_EQ(with_waivers({true, true, true, true}, 4), "weighted");
  EXPECT_EQ(bdof_verdict(failures_after([](Block& b) { b.settings.max_size = 8; })), BdofVerdict::TooLarge);
}

/// For the 2x2 sub-blocks of a 32x32 block, whose two predictions differ by these amounts in the even rows: F for the
/// flow, and - for the plain average.
std::string exits(BdofExitRule rule, int upper, std::array<int, 4> differences) {
  std::array<FinePrediction, 2> fine{};
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x)
      fine[x % 2].row(y)[x] = static_cast<std::int16_t>(64 * (y % 2 == 0 ? differences[y / 16 * 2 + x / 16] : 40));
  }
  const BdofSettings settings{.exit_rule = rule, .exit_threshold = 64 * 20, .upper_threshold = 64 * upper};
  SampleBuffer<32, 32> unused;
  const ConstPlaneView samples = unused.view(8);
  std::vector<FlowSubBlock> subs;
  test_sub_blocks(kernels_for("scalar"), settings, {{fine[0].row(0), fine[1].row(0)}, {samples, samples}, {32, 32}},
                  false, subs);
  std::string result;
  for (const FlowSubBlock& sub : subs) result += sub.plain ? '-' : 'F';
  return result;
}

TEST(BdofExits, SubBlockSkipsEachOneBelowTheThreshold) {
  EXPECT_EQ(exits(BdofExitRule::SubBlock, 0, {19, 20, 19, 90}), "-F-F");
}

TEST(BdofExits, RestOfBlockGivesUpAfterAnyTwo) {
  EXPECT_EQ(exits(BdofExitRule::RestOfBlock, 0, {19, 30, 19, 30}), "-F--");
  EXPECT_EQ(exits(BdofExitRule::RestOfBlock, 0, {19, 30, 30, 30}), "-FFF");
}

TEST(BdofExits, TheUpperThresholdSkipsButDoesNotCountTowardsGivingUp) {
  EXPECT_EQ(exits(BdofExitRule::SubBlock, 50, {51, 50, 19, 30}), "-F-F");
  EXPECT_EQ(exits(BdofExitRule::RestOfBlock, 50, {51, 51, 19, 30}), "---F");
}

TEST(BdofExits, NoneHasNoTest) { EXPECT_EQ(exits(BdofExitRule::None, 50, {19, 19, 51, 30}), "FFFF"); }

TEST(Refinement, FavoursTheCentreByAQuarterAndFitsAParabola) {
  MirroredDifferences differences;
  differences.fill({500, 500, 500, 500, 500});
  differences[2] = {500, 500, 132, 100, 300};
  EXPECT_EQ(best_offset(differences), (MotionVector{7, 0}));  // 99 at the centre; 8 * (500 - 100) / 402.
  differences[2][2] = 136;
  EXPECT_EQ(best_offset(differences), (MotionVector{16 - 7, 0}));  // 8 * (102 - 300) / 202.
  differences[0][4] = 0;
  EXPECT_EQ(best_offset(differences), (MotionVector{32, -32}));
}

TEST(Refinement, FindsAMirroredErrorThatIsTooLargeForTheFlow) {
  const auto texture = [](int x, int y) { return 128 + 60 * std::sin(0.9 * x) + 60 * std::sin(0.7 * y); };
  Scene scene;
  scene.add_reference(0, 1, {64, 64}, [&](int x, int y) { return texture(x - 2, y + 2); });
  scene.add_reference(1, -1, {64, 64}, [&](int x, int y) { return texture(x + 2, y - 2); });
  InterPredictor predictor(scene.picture);
  predictor.predict({{16, 16, 16, 16}, both_ways({}, {}), true, true}, scene.frame);
  EXPECT_EQ(predictor.flow_sub_blocks()[0].refinement, (MotionVector{32, -32}));
  for (int x = 16; x < 32; ++x) EXPECT_EQ(scene.frame.plane(0)(x, 20), static_cast<int>(texture(x, 20)));
}

TEST(Bdof, RemovesMostOfTheErrorOfALeftoverMotion) {
  const auto waves = [](double x, double y) { return 128.5 + 60 * std::sin(0.6 * x) + 60 * std::sin(0.5 * y); };
  Scene scene;
  scene.add_reference(0, 1, {64, 64}, [&](int x, int y) { return waves(x + 0.6, y - 0.5); });
  scene.add_reference(1, -1, {64, 64}, [&](int x, int y) { return waves(x - 0.6, y + 0.5); });
  const auto squared_error = [&](bool bdof) {
    InterPredictor(scene.picture).predict({{16, 16, 32, 32}, both_ways({}, {}), bdof}, scene.frame);
    double sum = 0;
    for (int y = 16; y < 48; ++y) {
      for (int x = 16; x < 48; ++x) sum += std::pow(scene.frame.plane(0)(x, y) + 0.5 - waves(x, y), 2);
    }
    return sum;
  };
  EXPECT_LT(squared_error(true), squared_error(false) / 2);
}

}  // namespace
}  // namespace tiny
