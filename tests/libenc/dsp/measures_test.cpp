// The encoder's kernels: the scalar ones against their definitions, and those of every target against the scalar ones.
#include "libenc/dsp/measures.hpp"

#include "libdec/picture/frame.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

namespace tiny {
namespace {

constexpr int kStride = 160;

/// Two planes of noise, or of the largest differences that there can be.
struct Pair {
  explicit Pair(int seed, int depth = 8) : first({kStride, 128}, {depth}), second({kStride, 128}, {depth}) {
    std::mt19937 random(seed);
    const int white = (1 << depth) - 1;
    for (int i = 0; i < kStride * 128; ++i) {
      const int value = static_cast<int>(seed % 3 == 0   ? random() & white
                                         : seed % 3 == 1 ? white * (random() % 2)
                                                         : white);
      first.plane(0).set(i % kStride, i / kStride, value);
      second.plane(0).set(i % kStride, i / kStride, seed % 3 == 0 ? static_cast<int>(random() & white) : white - value);
    }
  }
  [[nodiscard]] ConstPlaneView a() const { return first.plane(0).at(3, 0); }
  [[nodiscard]] ConstPlaneView b() const { return second.plane(0).at(3, 0); }

  Frame first;
  Frame second;
};

TEST(Measures, OfOneWrongSample) {
  std::vector<std::uint8_t> flat(kStride * 9, 100);
  std::vector<std::uint8_t> spike = flat;
  spike[kStride + 2] = 110;
  const ConstPlaneView a{flat.data(), kStride};
  const ConstPlaneView b{spike.data(), kStride};
  const Measures measures = scalar_measures();
  EXPECT_EQ(measures.sad(a, b, {8, 8}), 10);
  EXPECT_EQ(measures.sse(a, b, {8, 8}), 100);
  // It spreads over all N x N frequencies, as 10 / N each at the orthonormal scale.
  EXPECT_EQ(measures.satd(a, b, {8, 8}), 2 * 80);
  EXPECT_EQ(measures.satd(a, b, {4, 4}), 2 * 40);
}

TEST(Measures, ForwardTransformIsTheCosineTransform) {
  const Pair pair(0);
  alignas(64) Matrix found{};
  scalar_measures().forward_transform(pair.a(), pair.b(), 3, TransformType::Dct, found);
  const auto wave = [](int frequency, int at) {
    return std::sqrt(frequency == 0 ? 0.125 : 0.25) * std::cos((2 * at + 1) * frequency * std::numbers::pi / 16);
  };
  for (int i = 0; i < 64; ++i) {
    double exact = 0;
    for (int j = 0; j < 64; ++j)
      exact += (pair.a()(j % 8, j / 8) - pair.b()(j % 8, j / 8)) * wave(i % 8, j % 8) * wave(i / 8, j / 8);
    EXPECT_NEAR(found[i] / 16.0, exact, 8) << "coefficient " << i;
  }
}

class Measure : public testing::TestWithParam<std::string> {
 protected:
  Measures scalar_ = scalar_measures();
  Measures vector_ = measures_for(GetParam());
};

TEST_P(Measure, Differences) {
  for (int seed = 0; seed < 6; ++seed) {
    const Pair p(seed, seed < 3 ? 8 : 10);
    for (const int w : {4, 8, 12, 16, 24, 32, 48, 64, 128}) {
      for (const int h : {4, 8, 12, 24, 64, 128}) {
        EXPECT_EQ(vector_.sad(p.a(), p.b(), {w, h}), scalar_.sad(p.a(), p.b(), {w, h})) << w << "x" << h;
        EXPECT_EQ(vector_.sse(p.a(), p.b(), {w, h}), scalar_.sse(p.a(), p.b(), {w, h})) << w << "x" << h;
        EXPECT_EQ(vector_.satd(p.a(), p.b(), {w, h}), scalar_.satd(p.a(), p.b(), {w, h})) << w << "x" << h;
      }
    }
  }
}

TEST_P(Measure, TransformAndSurvey) {
  for (int seed = 0; seed < 12; ++seed) {
    const Pair p(seed, seed < 6 ? 8 : 10);
    for (int log2 = 2; log2 <= 5; ++log2) {
      const TransformType basis = seed % 6 < 3 || log2 == 5 ? TransformType::Dct : TransformType::Dst;
      alignas(64) Matrix expected{};
      alignas(64) Matrix found{};
      scalar_.forward_transform(p.a(), p.b(), log2, basis, expected);
      vector_.forward_transform(p.a(), p.b(), log2, basis, found);
      ASSERT_EQ(found, expected) << "seed " << seed << ", log2 " << log2;
      for (const int threshold : {1, 900, 3000, 32767, 40000}) {
        const CoefficientSurvey survey = vector_.survey(found, log2, threshold);
        EXPECT_EQ(survey.groups, scalar_.survey(found, log2, threshold).groups);
        EXPECT_EQ(survey.magnitudes, scalar_.survey(found, log2, threshold).magnitudes);
      }
    }
  }
}

TEST_P(Measure, Dot) {
  std::mt19937 random(1);
  std::array<std::int16_t, 512> values{};
  for (std::int16_t& value : values) value = static_cast<std::int16_t>(random() % 1021 - 510);
  EXPECT_EQ(vector_.dot(values.data(), &values[255], 256), scalar_.dot(values.data(), &values[255], 256));
}

INSTANTIATE_TEST_SUITE_P(Targets, Measure, testing::ValuesIn(kernel_targets()));

}  // namespace
}  // namespace tiny
