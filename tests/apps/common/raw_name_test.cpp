// What is taken from the name of a raw file, and from a rate as people type it.
#include <gtest/gtest.h>

#include "apps/common/parse.hpp"
#include "apps/common/video/raw_name.hpp"

namespace tiny {
namespace {

std::string text_of(std::optional<tinydec::Ratio> ratio) {
  return ratio ? std::to_string(ratio->numerator) + "/" + std::to_string(ratio->denominator) : "";
}

TEST(RawName, SizeRateAndFormatAsTestSetsSpellThem) {
  const std::array<std::array<const char*, 3>, 22> names{{
      {"c_64x48.yuv", "", ""},
      {"10bit_50fps/c_64x48.yuv", "", ""},
      {"c64x48_50.yuv", "50/1", ""},
      {"box_64x48x30.yuv", "30/1", ""},
      {"c_64x48p60.yuv", "60/1", ""},
      {"c_64x48_29.97.yuv", "2997/100", ""},
      {"c_5fps_64x48.yuv", "5/1", ""},
      {"c_64x48_300.yuv", "", ""},
      {"c_64x48_100_frames.yuv", "", ""},
      {"c_64x48_yuv420p10le.yuv", "", "yuv420p10le"},
      {"c_64x48_10bit.yuv.gz", "", "yuv420p10le"},
      {"c_64x48_12_bit.yuv", "", "yuv420p12le"},
      {"c_64x48_60fps_10bit_420.yuv", "60/1", "yuv420p10le"},
      {"c_64x48_50Hz_8b_P420.yuv", "50/1", "yuv420p"},
      {"c_64x48_P422.yuv", "", "yuv422p"},
      {"c_64x48_24_444p10.yuv", "24/1", "yuv444p10le"},
      {"c_64x48_yuv444p_10bit.yuv", "", "yuv444p10le"},
      {"c_64x48.NV12", "", "nv12"},
      {"c_64x48_yuy2.raw", "", "yuyv422"},
      {"c_64x48_gray.yuv", "", "gray"},
      {"gray_cat_64x48.yuv", "", ""},
      {"c_64x48_rgb24.raw", "", "rgb24"},
  }};
  for (const auto& [name, rate, format] : names) {
    const RawName found = read_raw_name(name);
    EXPECT_EQ(found.size, (Size{64, 48})) << name;
    EXPECT_EQ(text_of(found.frame_rate), rate) << name;
    EXPECT_EQ(found.pixel_format, format) << name;
  }
  EXPECT_EQ(read_raw_name("c_420x444.yuv").pixel_format, "");
}

TEST(Ratios, LongDecimalsBecomeTheRatiosThatTheyCameFrom) {
  const std::array<std::array<const char*, 2>, 8> rates{{{"29.97002997", "30000/1001"},
                                                         {"29.970029970029969", "30000/1001"},
                                                         {"23.976024", "24000/1001"},
                                                         {"59.9401", "60000/1001"},
                                                         {"29.97", "2997/100"},
                                                         {"25.000000", "25/1"},
                                                         {"33.333333333333336", "100/3"},
                                                         {"1.2.3", ""}}};
  for (const auto& [text, ratio] : rates) EXPECT_EQ(text_of(parse_ratio(text)), ratio);
}

TEST(Ratios, NoneForY4mPasses31Bits) {
  EXPECT_EQ(text_of(within_31_bits({4000000000, 160000000})), "25/1");
  EXPECT_EQ(text_of(within_31_bits({4294967295, 4294967294})), "1/1");
  EXPECT_EQ(text_of(within_31_bits({4294967295, 1})), "2147483647/1");
  EXPECT_EQ(text_of(within_31_bits({1, 4294967295})), "1/2147483647");
}

}  // namespace
}  // namespace tiny
