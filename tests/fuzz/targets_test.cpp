// Keeps the fuzz targets in working order, on a few damaged inputs each.
#include "tests/fuzz/targets.hpp"

#include <gtest/gtest.h>

#include <random>

#include "apps/common/files/byte_source.hpp"
#include "apps/common/files/gzip.hpp"
#include "apps/tinyasm/assembler.hpp"
#include "apps/tinyasm/random_stream.hpp"
#include "syntax/unit_syntax.hpp"
#include "tests/streams_in_memory.hpp"
#include "transport/writer.hpp"

namespace tiny::fuzz {
namespace {

/// The input as it is, and then with one more byte changed each time.
void try_with_damage(void (*target)(Input), Input input, int changes) {
  std::minstd_rand random(input.size());
  Bytes bytes(input.begin(), input.end());
  for (int i = 0; i <= changes; ++i) {
    EXPECT_NO_THROW(target(bytes)) << "after " << i << " changes";
    bytes[random() % bytes.size()] ^= 1 << random() % 8;
  }
}

TEST(FuzzTargets, Decoder) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    if (const Bytes stream = random_stream(seed); stream.size() < 4000) try_with_damage(decoder, stream, 4);
  }
}

TEST(FuzzTargets, Report) {
  try_with_damage(report, assemble("sequence picture slice level[1,0]=30 picture slice mvd_x=-6"), 20);
}

TEST(FuzzTargets, Gzip) {
  Bytes packed;
  GzipWriter writer([&](Input bytes) { packed.insert(packed.end(), bytes.begin(), bytes.end()); });
  writer.write(as_bytes("one and one and one"));
  writer.finish();
  try_with_damage(gzip, packed, 10);
}

TEST(FuzzTargets, Md5List) {
  try_with_damage(md5_list,
                  as_bytes("0123456789abcdef0123456789abcdef  picture 7\nMD5 (a.yuv) = " + std::string(32, 'F')), 10);
}

TEST(FuzzTargets, Assembler) {
  try_with_damage(assembler, as_bytes("sequence picture slice level[1,0]=30 picture qp=9 slice mvd_x=-6"), 10);
}

TEST(FuzzTargets, Transport) {
  Bytes file;
  ts::Writer writer([&](Input bytes) { file.insert(file.end(), bytes.begin(), bytes.end()); }, 0);
  NalUnitSplitter units;
  units.append(assemble("sequence picture slice picture slice"));
  while (const auto unit = units.next(unit_limits({16, 16}))) writer.add(*unit);
  writer.finish();
  try_with_damage(transport, file, 200);
}

TEST(FuzzTargets, Y4m) { try_with_damage(y4m, as_bytes("YUV4MPEG2 W2 H1 C444\nFRAME\nyyuuvvFRAME\nyyuuvv"), 10); }

}  // namespace
}  // namespace tiny::fuzz
