#include "libdec/intra/constrained_intra.hpp"

#include <gtest/gtest.h>

#include "libdec/intra/intra_prediction.hpp"
#include "libdec/intra/selective_dc.hpp"
#include "tests/libdec/scene.hpp"

namespace tiny {
namespace {

using Samples = std::vector<int>;
constexpr int kGap = -1;

Samples filled(const Samples& given, SubstitutionRule rule) {
  Samples samples = given;
  std::array<bool, 16> valid{};
  for (std::size_t i = 0; i < given.size(); ++i) valid[i] = given[i] != kGap;
  substitute(samples, valid, rule, 128);
  return samples;
}

TEST(Substitution, EachRuleOnAnInnerGapAndOnBothEnds) {
  const Samples given{kGap, 10, kGap, kGap, kGap, 51, kGap};
  EXPECT_EQ(filled(given, SubstitutionRule::Copy), (Samples{10, 10, 10, 10, 10, 51, 51}));
  EXPECT_EQ(filled(given, SubstitutionRule::Mean), (Samples{10, 10, 31, 31, 31, 51, 51}));
  EXPECT_EQ(filled(given, SubstitutionRule::Weighted), (Samples{10, 10, 20, 31, 41, 51, 51}));
  EXPECT_EQ(filled(given, SubstitutionRule::Constant), (Samples{128, 10, 128, 128, 128, 51, 128}));
}

TEST(Substitution, WithNoValidSampleAllAre128) {
  for (int rule = 0; rule < std::ssize(kWords<SubstitutionRule>); ++rule) {
    EXPECT_EQ(filled(Samples(9, kGap), static_cast<SubstitutionRule>(rule)), Samples(9, 128));
  }
}

TEST(Mean, EqualsRealDivisionForEveryCount) {
  for (int count = 1; count <= 128; ++count) {
    // The error grows with the sum, so the largest ones decide.
    for (int sum = 800 * count; sum <= 1023 * count; ++sum) {
      if (mean_of(sum, count) != (sum + count / 2) / count) FAIL() << sum << " / " << count;
    }
  }
}

/// A 16x16 block. Top samples 12..15, the corner and left samples 24..31 are inter.
class AmongInterBlocks : public testing::Test {
 protected:
  static constexpr Square kBlock{32, 32, 4};

  AmongInterBlocks() {
    scene.put_inter({44, 28, 4, 4});
    scene.put_inter({28, 28, 4, 4});
    scene.put_inter({28, 56, 4, 8});
    // Top sample i is 100 + i, left sample i is i, and the corner is 99.
    paint(scene.frame, [](int x, int y) { return y == 31 ? 68 + x : y - 32; });
  }

  [[nodiscard]] IntraNeighbours neighbours(IntraFlags flags) const {
    return intra_neighbours(scene.site(kBlock), kBlock, 0, flags);
  }
  IntraEdge samples(bool constrained) {
    return reference_samples(scene.frame.plane(0).at(32, 32), 16, neighbours({constrained, false}), constrained,
                             SubstitutionRule::Copy, buffer);
  }
  Samples predicted(int mode, IntraFlags flags) {
    std::array<std::uint8_t, 16 * 16> block{};
    IntraPredictor(scene.picture, scene.frame, 0, kBlock, neighbours(flags), flags).predict(mode, {block.data(), 16});
    return {block.begin(), block.end()};
  }
  Samples dc(DcRule rule, bool constrained = false) {
    scene.picture.sequence.dc_rule = rule;
    return predicted(kDc, {constrained, true});
  }
  static Samples flat(int value) { return Samples(16 * 16, value); }

  Scene scene;
  EdgeBuffer buffer;
};

TEST_F(AmongInterBlocks, CopyFillsEachGapFromTheSampleBeforeIt) {
  const IntraEdge found = samples(true);
  for (int i = 0; i < 32; ++i) {
    EXPECT_EQ(found[1 + i], i >= 12 && i <= 15 ? 111 : 100 + i);
    EXPECT_EQ(found[-1 - i], std::min(i, 23));
  }
  EXPECT_EQ(found[0], 0);
}

TEST_F(AmongInterBlocks, WithoutTheFlagInterSamplesAreValid) {
  const IntraEdge found = samples(false);
  EXPECT_EQ(found[13], 112);
  EXPECT_EQ(found[0], 99);
  EXPECT_EQ(found[-32], 31);
}

TEST_F(AmongInterBlocks, PlainDcIsTheMeanAfterFilling) {
  EXPECT_EQ(predicted(kDc, {false, false}), flat(58));  // (1720 + 120 + 16) / 32
  EXPECT_EQ(predicted(kDc, {true, false}), flat(57));   // (1710 + 120 + 16) / 32
}

TEST_F(AmongInterBlocks, SelectiveDcTakesIntraSamplesWhateverTheOtherFlagSays) {
  for (const bool constrained : {false, true}) {
    EXPECT_EQ(dc(DcRule::AllGroups, constrained), flat(68));  // (3242 + 276 + 26) / 52
    EXPECT_EQ(dc(DcRule::TopLeft, constrained), flat(50));    // (1266 + 120 + 14) / 28
    EXPECT_EQ(dc(DcRule::Single, constrained), flat(100));
    EXPECT_EQ(dc(DcRule::Constant, constrained), flat(128));
  }
}

TEST_F(AmongInterBlocks, SingleTriesTheTopAndThenTheLeft) {
  scene.put_inter({32, 28, 8, 4});
  EXPECT_EQ(dc(DcRule::Single), flat(108));
  scene.put_inter({32, 28, 16, 4});
  scene.put_inter({28, 32, 4, 4});
  EXPECT_EQ(dc(DcRule::Single), flat(4));
  scene.put_inter({28, 32, 4, 16});
  EXPECT_EQ(dc(DcRule::Single), flat(128));
  EXPECT_EQ(dc(DcRule::TopLeft), flat(128));
}

TEST_F(AmongInterBlocks, NoModeSeesDamageInThemUnderTheFlag) {
  const auto set_inter_samples = [&](std::uint8_t value) {
    for (const Rect area : {Rect{44, 28, 4, 4}, Rect{28, 28, 4, 4}, Rect{28, 56, 4, 8}}) {
      fill_block(scene.frame.plane(0).at(area.x, area.y), {area.w, area.h}, value);
    }
  };
  const auto harmed = [&](int mode, bool constrained) {
    set_inter_samples(0);
    const Samples before = predicted(mode, {constrained, false});
    set_inter_samples(255);
    return predicted(mode, {constrained, false}) != before;
  };
  for (int rule = 0; rule < std::ssize(kWords<SubstitutionRule>); ++rule) {
    scene.picture.sequence.substitution_rule = static_cast<SubstitutionRule>(rule);
    for (int mode = 0; mode < kIntraModes; ++mode) EXPECT_FALSE(harmed(mode, true)) << rule << ", mode " << mode;
    EXPECT_TRUE(harmed(kVertical, false));
  }
}

TEST_F(AmongInterBlocks, ChromaFollowsTheLumaAtItsPlace) {
  scene.put_inter({40, 24, 8, 8});
  const IntraNeighbours found =
      intra_neighbours(scene.site(kBlock), SampleFormat().in_plane(kBlock, 1), 1, {true, false});
  for (int i = -16; i <= 16; ++i) EXPECT_EQ(found.valid(i, true), i > -13 && i != 0 && (i < 5 || i > 8)) << i;
}

TEST(ReferenceSamples, TheShortcutForTheUsualBlockAgreesWithTheRule) {
  for (const int depth : {8, 10}) {
    Scene scene({128, 128}, {depth});
    paint(scene.frame, [&](int x, int y) { return (x * 37 + y * y * 11) % (1 << depth); });
    const ConstPlaneView block = scene.frame.plane(0).at(32, 32);
    for (int i = 0; i < 4 * 3 * 2 * 3; ++i) {
      const std::uint8_t size = 4 << i % 4;
      const IntraNeighbours near{std::array<std::uint8_t, 3>{3, size, std::uint8_t(2 * size)}[i / 4 % 3],
                                 std::uint8_t(size << i / 12 % 2), true};
      const auto rule = static_cast<SubstitutionRule>(i / 24);
      Samples expected;
      std::array<bool, 129> valid{};
      for (int k = -2 * size; k <= 2 * size; ++k) {
        valid[expected.size()] = near.available(k);
        expected.push_back(k > 0 ? block(k - 1, -1) : block(-1, -k - 1));
      }
      substitute(expected, valid, rule, mid_grey(depth));
      EdgeBuffer buffer;
      EXPECT_EQ(row_of(reference_samples(block, size, near, false, rule, buffer).at(-2 * size, 0), 4 * size + 1),
                expected);
    }
  }
}

TEST(ReferenceSamples, AvailabilityEndsAtTheTrueSize) {
  const Scene scene({37, 43});
  const IntraNeighbours luma = intra_neighbours(scene.site({32, 32, 3}), {32, 32, 3}, 0, {});
  const IntraNeighbours chroma = intra_neighbours(scene.site({32, 32, 3}), {16, 16, 2}, 1, {});
  for (int i = -16; i <= 16; ++i) EXPECT_EQ(luma.available(i), i >= -11 && i <= 5) << i;
  for (int i = -8; i <= 8; ++i) EXPECT_EQ(chroma.available(i), i >= -6 && i <= 3) << i;
}

TEST(ReferenceSamples, LargerLumaBlocksAreSmoothedForMoreModes) {
  for (int mode = 0; mode < kIntraModes; ++mode) {
    EXPECT_FALSE(wants_smoothing(0, 2, mode));
    EXPECT_EQ(wants_smoothing(0, 3, mode), mode == 0 || mode == 2 || mode == 18 || mode == 34);
    EXPECT_EQ(wants_smoothing(0, 4, mode), mode != 1 && std::abs(mode - 10) > 1 && std::abs(mode - 26) > 1);
    EXPECT_EQ(wants_smoothing(0, 5, mode), mode != 1 && mode != 10 && mode != 26);
    EXPECT_FALSE(wants_smoothing(1, 4, mode));
  }
}

}  // namespace
}  // namespace tiny
