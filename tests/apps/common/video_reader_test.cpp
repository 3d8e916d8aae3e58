#include "apps/common/video/video_reader.hpp"

#include <gtest/gtest.h>

#include "apps/common/failure.hpp"
#include "tests/apps/common/trickle.hpp"

namespace tiny {
namespace {

using Samples = std::vector<int>;

std::string stored(const Samples& samples, int bytes_each = 1) {
  std::string bytes;
  for (const int sample : samples)
    for (int i = 0; i < bytes_each; ++i) bytes += static_cast<char>(sample >> 8 * i);
  return bytes;
}

Samples all_samples(const std::string& file, const VideoHints& hints = {}) {
  Trickle source(file);
  VideoReader reader(source, hints);
  Samples samples;
  while (const auto frame = reader.read())
    for (int p = 0; p < kPlanes; ++p)
      for (int y = 0; y < frame->size(p).h; ++y)
        for (int x = 0; x < frame->size(p).w; ++x) samples.push_back(frame->plane(p)(x, y));
  return samples;
}

Samples converted(const std::string& tags, const Samples& samples, int bytes_each = 1) {
  return all_samples("YUV4MPEG2 " + tags + "\nFRAME\n" + stored(samples, bytes_each));
}

TEST(Conversion, TheOldTagCountsWhereThereIsNoOther) {
  EXPECT_EQ(converted("W2 H1 XYSCSS=444", {1, 2, 10, 20, 30, 50}), (Samples{1, 2, 15, 40}));
  EXPECT_EQ(converted("W2 H1 C420 XYSCSS=444", {1, 2, 10, 20}), (Samples{1, 2, 10, 20}));
}

TEST(Conversion, InterlacedChromaIsReducedFieldByField) {
  EXPECT_EQ(converted("W1 H4 It C422", {0, 0, 0, 0, 40, 200, 44, 204, 1, 2, 3, 4}),
            (Samples{0, 0, 0, 0, 42, 202, 2, 3}));
  EXPECT_EQ(converted("W1 H3 Ib C444", {0, 0, 0, 40, 200, 44, 1, 2, 3}), (Samples{0, 0, 0, 42, 200, 2, 2}));
}

TEST(Conversion, FullRangeChromaIsScaledAboutItsCentre) {
  EXPECT_EQ(converted("W1 H1 C420p10 XCOLORRANGE=FULL", {1023, 1018, 512}, 2), (Samples{255, 254, 128}));
}

TEST(Conversion, EveryPackingGivesTheSamePicture) {
  const auto read = [](const char* format, const std::string& bytes) {
    return all_samples(bytes, {.size = Size{4, 1}, .pixel_format = pixel_format_named(format)});
  };
  const Samples planar{1, 2, 3, 4, 10, 11, 20, 21};
  EXPECT_EQ(read("yv12", stored({1, 2, 3, 4, 20, 21, 10, 11})), planar);
  EXPECT_EQ(read("nv12", stored({1, 2, 3, 4, 10, 20, 11, 21})), planar);
  EXPECT_EQ(read("nv21", stored({1, 2, 3, 4, 20, 10, 21, 11})), planar);
  EXPECT_EQ(read("yuyv422", stored({1, 10, 2, 20, 3, 11, 4, 21})), planar);
  EXPECT_EQ(read("uyvy422", stored({10, 1, 20, 2, 11, 3, 21, 4})), planar);
  EXPECT_EQ(read("p010le", stored({256, 512, 768, 1024, 2560, 5120, 2816, 5376}, 2)), planar);
  EXPECT_EQ(read("yuv420p16be", stored(planar, 2)), planar);
}

void expect_refusal(const std::string& file, const std::string& cause) {
  try {
    all_samples(file);
    ADD_FAILURE() << "accepted: " << file;
  } catch (const Failure& failure) {
    EXPECT_NE(std::string(failure.what()).find(cause), std::string::npos) << failure.what();
  }
}

TEST(VideoReader, ChromaIsAveragedDown) {
  EXPECT_EQ(converted("W2 H2 C444", {1, 2, 3, 4, 10, 20, 30, 41, 0, 0, 255, 255}), (Samples{1, 2, 3, 4, 25, 128}));
  EXPECT_EQ(converted("W3 H1 C444", {1, 2, 3, 10, 20, 90, 4, 6, 8}), (Samples{1, 2, 3, 15, 90, 5, 8}));
  EXPECT_EQ(converted("W1 H3 C422", {1, 2, 3, 10, 20, 90, 4, 6, 8}), (Samples{1, 2, 3, 15, 90, 5, 8}));
  EXPECT_EQ(converted("W1 H1 C444alpha", {1, 2, 3, 255}), (Samples{1, 2, 3}));
}

TEST(VideoReader, MissingChromaIsFilledIn) {
  EXPECT_EQ(converted("W5 H1 C411", {1, 2, 3, 4, 5, 10, 30, 8, 4}), (Samples{1, 2, 3, 4, 5, 10, 20, 30, 8, 6, 4}));
  EXPECT_EQ(converted("W2 H1 Cmono", {7, 9}), (Samples{7, 9, 128, 128}));
}

TEST(VideoReader, DeepSamplesAreRounded) {
  EXPECT_EQ(converted("W2 H2 C420p10", {64, 940, 2, 1023, 512, 65535}, 2), (Samples{16, 235, 1, 255, 128, 255}));
  EXPECT_EQ(converted("W1 H1 C444p12", {3760, 2048, 7}, 2), (Samples{235, 128, 0}));
  EXPECT_EQ(converted("W2 H1 Cmono16 XCOLORRANGE=FULL", {200 * 257, 65535}, 2), (Samples{200, 255, 128, 128}));
}

TEST(VideoReader, JoinedFilesAreOneVideo) {
  const std::string file = "YUV4MPEG2 W1 H1\nFRAME\n\1\2\3";
  EXPECT_EQ(all_samples(file + file + "\n"), (Samples{1, 2, 3, 1, 2, 3}));
  expect_refusal(file + "YUV4MPEG2 W2 H1\n", "changes the size");
}

TEST(VideoReader, FaultsAreNamed) {
  expect_refusal("YUV4MPEG2 W1 H1", "header is cut short");
  expect_refusal("YUV4MPEG2 H1\n", "no width");
  expect_refusal("YUV4MPEG2 W-4 H1\n", "'W-4'");
  expect_refusal("YUV4MPEG2 W1 H1 Ffast\n", "'Ffast'");
  expect_refusal("YUV4MPEG2 W1 H1 C420p17\n", "'C420p17'");
  expect_refusal("YUV4MPEG2 W2147483647 H2147483647\n", "too large");
  expect_refusal("YUV4MPEG2 W16384 H16384\n", "too large");
  expect_refusal("YUV4MPEG2 W1 H1\nFRAME\nabcdefghi", "picture 1 does not start with FRAME, at byte 25");
  expect_refusal("YUV4MPEG2 W1 H1\nFRAME\nabcFRA", "picture 1 is cut short");
  expect_refusal("YUV4MPEG2 W1 H1\nFRAME\nab", "picture 0 is cut short at byte 24: it has 2 of 3 bytes");
}

TEST(VideoReader, RawSizeComesFromTheName) {
  for (const char* name : {"a_4x2.yuv", "1x1/BOX_4X2_30.yuv.gz", "x264_4x2x30.yuv", "4x2"}) {
    MemorySource source("\1\2\3");
    const VideoReader reader(source, {.name = name});
    EXPECT_EQ(reader.format().width, 4) << name;
    EXPECT_EQ(reader.format().height, 2) << name;
  }
}

TEST(VideoReader, RawVideoMayLookLikeAStartCode) {
  const Samples dark{0, 0, 0, 1, 7, 9};
  EXPECT_EQ(all_samples(stored(dark), {.size = Size{2, 2}}), dark);
  expect_refusal(stored(dark), "H.264");
}

}  // namespace
}  // namespace tiny
