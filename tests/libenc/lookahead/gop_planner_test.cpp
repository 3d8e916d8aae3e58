#include "libenc/lookahead/gop_planner.hpp"

#include <gtest/gtest.h>

#include <random>

#include "syntax/dpb_state.hpp"

namespace tiny {
namespace {

struct Plan {
  /// `mark` may make a picture a cut or a flash.
  Plan(int count, const EncoderSettings& settings, auto mark) {
    for (int i = 0; i < count; ++i) {
      SourcePicture& picture = *window.emplace_back(std::make_unique<SourcePicture>(Frame({8, 8})));
      picture.number = i;
      picture.coded_size = {8, 8};
      mark(picture);
    }
    const Effort effort = effort_of(settings.preset);
    GopPlanner planner(settings, effort, window);
    while (planner.next() < count) {
      for (const SourcePicture* picture : planner.plan_group([](auto&, bool) {})) order.push_back(picture->number);
    }
  }
  PictureWindow window;
  std::vector<int> order;
};

TEST(GopPlanner, EightPicturesMakeAHierarchyOfHalves) {
  const Plan plan(9, {}, [](auto&) {});
  EXPECT_EQ(plan.order, (std::vector{0, 8, 4, 2, 1, 3, 6, 5, 7}));
  EXPECT_EQ(plan.window.find(6)->deltas[0][0], 2);
  EXPECT_EQ(plan.window.find(6)->deltas[1][0], -2);
  EXPECT_FALSE(plan.window.find(7)->is_reference);
}

TEST(GopPlanner, AFlashEndsNoGroupAndACutStartsOne) {
  const Plan plan(22, {}, [](SourcePicture& p) {
    p.is_flash = p.number == 16;
    p.starts_scene = p.number == 20;
  });
  EXPECT_EQ(plan.order[1], 15);
  EXPECT_EQ(plan.window.find(20)->type, PictureType::I);
}

TEST(GopPlanner, EveryPlanObeysTheRulesOfTheDecodedPictureBuffer) {
  std::mt19937 dice(1);
  for (int round = 0; round < 200; ++round) {
    const EncoderSettings settings{.preset = Preset(dice() % 3), .gop = GopKind(round % 4), .keyint = int(dice() % 70)};
    const Plan plan(1 + dice() % 100, settings, [&](SourcePicture& p) {
      p.is_flash = dice() % 15 == 0;
      p.starts_scene = dice() % 40 == 0;
    });
    ASSERT_EQ(plan.order.size(), plan.window.size());
    DpbState dpb;
    for (const int number : plan.order) {
      const SourcePicture& p = *plan.window.find(number);
      PictureHeader header;
      header.key = p.poc == 0;
      header.type = p.type;
      header.poc = p.poc;
      header.is_reference = p.is_reference;
      header.keep_for = p.keep_for;
      header.size = p.coded_size;
      for (int list = 0; list < 2; ++list) {
        for (const int delta : p.deltas[list])
          header.lists[list].entries[header.lists[list].count++] = {.delta = delta};
      }
      ASSERT_FALSE(header.key && number > 0 && std::exchange(dpb, {}).check_end());
      ASSERT_FALSE(dpb.check(header)) << "round " << round << ", picture " << number;
      ASSERT_TRUE(settings.keyint == 0 || p.poc < settings.keyint);
      dpb.add(header);
    }
  }
}

}  // namespace
}  // namespace tiny
