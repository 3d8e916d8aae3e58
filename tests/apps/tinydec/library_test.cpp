// What the library promises about time and state: latency, seeking, and calls out of turn.
#include <gtest/gtest.h>
#include <sched.h>

#include <filesystem>
#include <fstream>

#include "apps/tinyasm/assembler.hpp"
#include "libdec/stream/cores.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny {
namespace {

const char* const kThreePictures = "sequence picture slice level[0,0]=9 picture slice picture slice ";

TEST(Library, APictureComesOutWithoutMoreInputAtAnyThreadCount) {
  for (const int threads : {1, 2, 16}) {
    tinydec::Decoder decoder({.threads = threads});
    for (const LooseUnit& unit : units_of(assemble(kThreePictures))) {
      decoder.send(stream_of({&unit, 1}));
      EXPECT_EQ(decoder.receive().has_value(), unit.type == 3) << threads;
    }
  }
}

TEST(Library, InBulkItAsksForMoreWhileThreadsAreFree) {
  tinydec::Decoder decoder({.threads = 4});
  decoder.send(assemble(kThreePictures));
  EXPECT_FALSE(decoder.receive_in_bulk());
  decoder.flush();
  for (int i = 0; i < 3; ++i) EXPECT_EQ(decoder.receive_in_bulk().value().number, i);
}

TEST(Library, SeeksForwardsAtAnyTimeAndCountsWhatItPasses) {
  std::string text;
  for (int i = 0; i < 5; ++i) text += kThreePictures;
  tinydec::Decoder decoder;
  decoder.send(assemble(text));
  decoder.flush();
  EXPECT_EQ(decoder.receive().value().number, 0);
  decoder.skip_to(10);
  EXPECT_EQ(decoder.receive().value().number, 10);
  decoder.skip_to(INT64_MAX);
  EXPECT_FALSE(decoder.receive());
  EXPECT_EQ(decoder.position(), 15);
  EXPECT_EQ(decoder.first_format().value().width, 16);
  EXPECT_FALSE(decoder.take_error());
}

TEST(Library, BytesAfterFlushAreIgnoredWithAnError) {
  tinydec::Decoder decoder;
  decoder.send(assemble(kThreePictures));
  decoder.flush();
  decoder.send(assemble(kThreePictures));
  while (decoder.receive()) continue;
  EXPECT_EQ(decoder.position(), 3);
  EXPECT_EQ(decoder.take_error().value().message, "bytes sent after flush are ignored");
}

TEST(Library, AMovedFromDecoderIsStopped) {
  std::array<tinydec::Decoder, 2> decoders;
  decoders[1] = std::move(decoders[0]);
  for (tinydec::Decoder& decoder : decoders) {
    decoder.send(assemble(kThreePictures));
    decoder.flush();
  }
  EXPECT_TRUE(decoders[0].stopped());
  EXPECT_FALSE(decoders[0].receive() || decoders[0].take_error());
  EXPECT_TRUE(decoders[1].receive());
}

TEST(Cores, FollowTheAffinityMask) {
  cpu_set_t before;
  cpu_set_t one{};
  ASSERT_EQ(sched_getaffinity(0, sizeof before, &before), 0);
  CPU_SET(sched_getcpu(), &one);
  ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
  EXPECT_EQ(thread_count(0), 1);
  EXPECT_EQ(thread_count(3), 3);
  sched_setaffinity(0, sizeof before, &before);
}

TEST(Cores, FollowTheTightestQuotaOfAnyGroupAbove) {
  const std::string root = testing::TempDir() + "quota" + std::to_string(getpid());
  const auto put = [&](const std::string& name, const char* text) {
    std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
    std::ofstream(root + name) << text;
  };
  put("/proc/self/cgroup", "0::/pod/box\n");
  put("/sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota(root), 0);
  put("/sys/fs/cgroup/cpu.max", "800000 100000\n");
  put("/sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota(root), 3);
  put("/proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/elsewhere\n");
  put("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  put("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cpu_quota(root), 1);
  std::filesystem::remove_all(root);
}

TEST(Library, RefusesOtherSamplesUntilTheCallerKnowsOfThem) {
  for (const std::string element : {"bit_depth=10", "chroma_format=yuv444", "chroma_format=yuv400"}) {
    const Bytes stream =
        assemble("sequence format_version=2 picture slice sequence format_version=2 " + element + " picture slice");
    for (const bool conceal : {false, true}) {
      const Decoded unaware = decoded(stream, {.conceal = conceal});
      EXPECT_EQ(unaware.pictures, std::vector<Bytes>(1, Bytes(384, 128)));
      EXPECT_NE(unaware.errors.at(0).find(element.substr(0, element.find('='))), std::string::npos);
    }
    EXPECT_EQ(decoded(stream, {.any_format = true}).pictures.size(), 2);
  }
}

}  // namespace
}  // namespace tiny
