#include "bitstream/codes.hpp"

#include <gtest/gtest.h>

#include <random>
#include <string>

#include "bitstream/bits.hpp"

namespace tiny {
namespace {

using Bytes = std::vector<std::uint8_t>;

std::string spelling(auto code) {
  BitWriter writer;
  code(writer);
  BitReader reader(writer.bytes());
  std::string text;
  while (reader.position() < writer.position()) text += reader.bits(0, 1) != 0 ? '1' : '0';
  return text;
}

TEST(Bits, TheMostSignificantComesFirst) {
  BitWriter writer;
  writer.bits(0b101, 3);
  writer.bits(0, 0);
  EXPECT_EQ(writer.bits(0xFFC3, 7), 0x43U);
  writer.bits(0x80000001, 32);
  EXPECT_EQ(writer.bytes(), (Bytes{0b10110000, 0b11100000, 0, 0, 0, 0b01000000}));
  EXPECT_EQ(writer.position(), 42U);
}

TEST(Bits, ZerosLieBeyondTheEnd) {
  const Bytes bytes{0xA5};
  BitReader reader(bytes);
  EXPECT_EQ(reader.bits(0, 8), 0xA5U);
  EXPECT_FALSE(reader.overrun());
  EXPECT_EQ(reader.bits(0, 1), 0U);
  EXPECT_TRUE(reader.overrun());
}

TEST(Codes, ExpGolombExamples) {
  const auto code = [](std::int64_t value, int order) {
    return spelling([&](auto& writer) { exp_golomb(writer, value, order); });
  };
  EXPECT_EQ(code(0, 0), "1");
  EXPECT_EQ(code(1, 0), "010");
  EXPECT_EQ(code(2, 0), "011");
  EXPECT_EQ(code(7, 0), "0001000");
  EXPECT_EQ(code(1, 1), "11");
  EXPECT_EQ(code(2, 1), "0100");
  EXPECT_EQ(code(13, 2), "0010001");
  EXPECT_EQ(code(UINT32_MAX, 0), std::string(32, '0') + "1" + std::string(32, '0'));
}

TEST(Codes, SignedExpGolombExamples) {
  const auto code = [](int value) { return spelling([&](auto& writer) { signed_exp_golomb(writer, value); }); };
  EXPECT_EQ(code(0), "1");
  EXPECT_EQ(code(1), "010");
  EXPECT_EQ(code(-1), "011");
  EXPECT_EQ(code(-3), "00111");
}

TEST(Codes, TruncatedBinaryExamples) {
  const auto code = [](int value, int max) {
    return spelling([&](auto& writer) { truncated_binary(writer, value, max); });
  };
  const std::vector<std::string> five{"00", "01", "10", "110", "111"};
  for (int value = 0; value < 5; ++value) EXPECT_EQ(code(value, 4), five[value]);
  EXPECT_EQ(code(31, 31), "11111");
  EXPECT_EQ(code(0, 0), "");
}

TEST(Codes, EndlessZerosEndInAValueBeyondEveryRange) {
  BitReader reader({});
  EXPECT_GT(exp_golomb(reader, 0), std::int64_t{1} << 33);
  EXPECT_EQ(reader.position(), 33U);
}

TEST(Codes, RandomValuesComeBack) {
  const auto run = [](auto& engine, bool gives_values) {
    std::mt19937 random(1);
    for (int i = 0; i < 5000; ++i) {
      const std::uint32_t all = random();
      const std::int64_t value = all >> random() % 32;
      const int order = static_cast<int>(random() % 8);
      const std::int64_t small = value % 1000;
      const std::uint32_t max = small + random() % 100;
      ASSERT_EQ(exp_golomb(engine, gives_values * value, order), value);
      ASSERT_EQ(signed_exp_golomb(engine, gives_values * (small - 500)), small - 500);
      ASSERT_EQ(truncated_binary(engine, gives_values * small, max), small);
    }
  };
  BitWriter writer;
  run(writer, true);
  BitReader reader(writer.bytes());
  run(reader, false);
  EXPECT_EQ(reader.position(), writer.position());
}

}  // namespace
}  // namespace tiny
