// The clock wraps after 26.5 hours, which no test of the programs can wait for.
#include "transport/writer.hpp"

#include <gtest/gtest.h>

#include "syntax/unit_syntax.hpp"
#include "transport/unwrapper.hpp"

namespace tiny::ts {
namespace {

TEST(TransportWriter, TheCrcHasItsPublishedCheckValue) {
  const std::array<std::uint8_t, 9> digits{'1', '2', '3', '4', '5', '6', '7', '8', '9'};
  EXPECT_EQ(section_crc(digits), 0x0376E6E7U);
}

TEST(TransportWriter, TimesWrapAt33Bits) {
  constexpr std::uint64_t kWrap = std::uint64_t{1} << 33;
  std::vector<std::uint8_t> stream;
  std::vector<std::uint8_t> file;
  Writer writer([&](Bytes bytes) { file.insert(file.end(), bytes.begin(), bytes.end()); }, 0, kWrap - 6 * 3600 - 18000);
  const auto add = [&](NalUnitType type, auto header) {
    BasicCoder c{BitWriter()};
    header(c);
    writer.add({.type = static_cast<int>(type), .payload = c.engine.bytes()});
    append_unit(stream, static_cast<int>(type), c.engine.bytes());
  };
  SequenceHeader sequence;
  for (int i = 0; i < 20; ++i) {
    PictureHeader picture;
    picture.size = sequence.size;
    add(NalUnitType::Sequence, [&](auto& c) { sequence_header(c, sequence); });
    add(NalUnitType::Picture, [&](auto& c) { picture_header(c, sequence, picture); });
  }
  writer.finish();

  // Read by the byte positions of the standard, not by the syntax that wrote them.
  std::uint64_t due = kWrap - 6 * 3600;
  for (const std::uint8_t* p = file.data(); p < file.data() + file.size(); p += kPacketSize) {
    if (p[1] != 0x41 || p[2] != 0) continue;
    const std::uint8_t* t = p + 5 + p[4] + 9;
    EXPECT_EQ(std::uint64_t{t[0] >> 1 & 7U} << 30 | t[1] << 22 | t[2] >> 1 << 15 | t[3] << 7 | t[4] >> 1, due % kWrap);
    EXPECT_EQ(std::uint64_t{p[6]} << 25 | p[7] << 17 | p[8] << 9 | p[9] << 1 | p[10] >> 7, (due - 18000) % kWrap);
    due += 3600;
  }
  EXPECT_EQ(due, kWrap + 14 * 3600);
  Unwrapper unwrapper(false);
  EXPECT_TRUE(std::ranges::equal(unwrapper.unwrap(file), stream));
}

}  // namespace
}  // namespace tiny::ts
