#include "bitstream/arithmetic_fast.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <random>

namespace tiny {
namespace {

using Bytes = std::vector<std::uint8_t>;

struct Step {
  int bypass_bits = 0;  ///< 0 for a bin.
  int context = 0;
  std::uint32_t value = 0;
  bool operator==(const Step&) const = default;
};
using Steps = std::vector<Step>;

/// The steps, with the values that the engine returns.
Steps run(auto& engine, Steps steps) {
  std::array<Probability, 4> contexts;
  for (Step& step : steps) {
    step.value = step.bypass_bits > 0 ? engine.bits(step.value, step.bypass_bits)
                                      : engine.bin(step.value != 0, contexts[step.context]);
  }
  return steps;
}

Bytes encode(const Steps& steps) {
  ArithmeticEncoder encoder;
  run(encoder, steps);
  return encoder.finish();
}

Steps random_steps(std::mt19937& random, int count) {
  constexpr std::array<unsigned, 4> kOnesInThousand{500, 100, 3, 999};
  Steps steps(count);
  for (Step& step : steps) {
    step.bypass_bits = random() % 8 == 0 ? static_cast<int>(1 + random() % 32) : 0;
    step.context = static_cast<int>(random() % 4);
    step.value =
        step.bypass_bits > 0 ? random() >> (32 - step.bypass_bits) : random() % 1000 < kOnesInThousand[step.context];
  }
  return steps;
}

TEST(Probability, StaysWithinBoundsAndLearns) {
  for (const bool bin : {false, true}) {
    Probability probability;
    for (int i = 0; i < 5000; ++i) probability.update(bin);
    for (const std::uint32_t range : {kFullRange / 2, kFullRange}) {
      EXPECT_GT(probability.split(range), 0U);
      EXPECT_LT(probability.split(range), range);
    }
    EXPECT_NEAR(probability.of_one() / 32768.0, bin, 0.005);
  }
}

TEST(Arithmetic, WorkedExamples) {
  // The ending is the lowest fraction in the interval with one more bit. For [0, 1) that is 0.0.
  EXPECT_EQ(encode({}), Bytes{0});
  // In the whole range, bypass bits are plain bits.
  EXPECT_EQ(encode({{8, 0, 0xA7}, {3, 0, 0b101}}), (Bytes{0xA7, 0xA0}));
  // A 1 at even odds keeps [1/2, 1), and two bypass bits 01 its second quarter: [5/8, 3/4).
  EXPECT_EQ(encode({{0, 0, 1}, {2, 0, 0b01}}), Bytes{0b10100000});
}

TEST(Arithmetic, RandomStepsComeBack) {
  std::mt19937 random(2);
  for (int round = 0; round < 400; ++round) {
    const Steps steps = random_steps(random, round);
    ArithmeticEncoder encoder;
    ASSERT_EQ(run(encoder, steps), steps);
    const std::uint64_t position = encoder.position();
    const Bytes bytes = encoder.finish();
    ArithmeticDecoder decoder(bytes);
    ASSERT_EQ(run(decoder, steps), steps);
    EXPECT_EQ(decoder.position(), position);
    EXPECT_FALSE(decoder.overrun());
    EXPECT_TRUE(ends_properly(decoder, bytes));
  }
}

TEST(Arithmetic, ACarryRipplesThroughManyBytes) {
  // The steps that these bytes decode to have intervals that close in on 0.81 (hexadecimal) from both sides. So the
  // encoder writes 80 ff ff ff ... until the last few steps show that the fraction lies above.
  Bytes bytes(40, 0);
  bytes[0] = 0x81;
  bytes[30] = 0x40;
  std::mt19937 random(3);
  Steps steps = random_steps(random, 130);
  for (Step& step : steps) step = {step.bypass_bits > 0 ? 0 : 3, step.context};
  steps.insert(steps.begin(), 3, Step{});
  ArithmeticDecoder decoder(bytes);
  steps = run(decoder, steps);
  ASSERT_GT(decoder.position(), 8U * 33);

  const Bytes all = encode(steps);
  EXPECT_EQ(Bytes(all.begin(), all.begin() + 30), Bytes(bytes.begin(), bytes.begin() + 30));
}

TEST(Arithmetic, OnlyTheEncodersSpellingEndsProperly) {
  std::mt19937 random(4);
  int proper = 0;
  for (int round = 0; round < 30; ++round) {
    const Steps shape = random_steps(random, 1 + round % 12);
    const Bytes written = encode(shape);
    for (int last = 0; last < 3 * 256; ++last) {
      Bytes bytes = written;
      bytes.resize(std::max<std::size_t>(1, bytes.size() + last / 256 - 1));
      bytes.back() = last % 256;
      ArithmeticDecoder decoder(bytes);
      const Steps steps = run(decoder, shape);
      ASSERT_EQ(ends_properly(decoder, bytes), encode(steps) == bytes);
      proper += ends_properly(decoder, bytes);
    }
  }
  EXPECT_GE(proper, 30);
}

TEST(Arithmetic, ComesCloseToTheEntropy) {
  std::mt19937 random(5);
  Steps steps(40000);
  for (Step& step : steps) step.value = random() % 10 == 0;
  const double entropy = -0.1 * std::log2(0.1) - 0.9 * std::log2(0.9);
  EXPECT_NEAR(8.0 * encode(steps).size() / steps.size(), entropy, 0.02);
}

TEST(Arithmetic, NoDataIsAnOverrun) {
  const ArithmeticDecoder decoder({});
  EXPECT_TRUE(decoder.overrun());
  EXPECT_FALSE(ends_properly(decoder, {}));
}

TEST(Arithmetic, TheFastTwinAgreesOnAnyBytes) {
  std::mt19937 random(6);
  for (int round = 0; round < 400; ++round) {
    Bytes bytes(round % 50);
    for (std::uint8_t& byte : bytes) byte = random();
    const Steps shape = random_steps(random, round);
    ArithmeticDecoder plain(bytes);
    FastArithmeticDecoder fast(bytes);
    ASSERT_EQ(run(fast, shape), run(plain, shape));
    EXPECT_EQ(fast.position(), plain.position());
    EXPECT_EQ(fast.offset(), plain.offset());
    EXPECT_EQ(fast.overrun(), plain.overrun());
  }
}

}  // namespace
}  // namespace tiny
