// How long a live decoder waits after damage, measured in the bytes that it has been sent.
#include <gtest/gtest.h>

#include <random>

#include "apps/tinyasm/assembler.hpp"
#include "bitstream/unit.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny {
namespace {

constexpr int kPictures = 24;

/// A low-delay stream, and where each of its pictures ends.
struct Link {
  Link() {
    std::string text = "sequence width=64 height=64 ";
    for (int i = 0; i < kPictures; ++i) {
      text += "picture slice level[1,0]=" + std::to_string(i + 1) + " ";
      stream = assemble(text);
      ends.push_back(std::ssize(stream));
    }
  }
  Bytes stream;
  std::vector<std::ptrdiff_t> ends;
};

/// How many pictures have come out after these bytes, on a pipe that stays open.
std::int64_t shown_after(std::span<const std::uint8_t> bytes, std::size_t piece) {
  tinydec::Decoder decoder({.threads = 1, .conceal = true});
  for (; !bytes.empty(); bytes = bytes.subspan(std::min(piece, bytes.size()))) {
    decoder.send(bytes.first(std::min(piece, bytes.size())));
    while (decoder.receive()) continue;
  }
  return decoder.position();
}

TEST(Live, TheNextIntactPictureEndsTheWait) {
  const Link link;
  std::mt19937 dice(1);
  for (int trial = 0; trial < 600; ++trial) {
    const int hit = 1 + dice() % 12;
    const int last_hit = hit + (trial % 3 == 0 ? dice() % 6 : 0);
    const auto within = [&](int picture) {
      return link.ends[picture - 1] + static_cast<int>(dice() % (link.ends[picture] - link.ends[picture - 1]));
    };
    Bytes bytes(link.stream.begin(), link.stream.begin() + link.ends[last_hit + 1]);
    const std::ptrdiff_t at = within(hit);
    if (trial % 3 == 0) {
      bytes.erase(bytes.begin() + at, bytes.begin() + std::max(at + 1, within(last_hit)));
    } else if (trial % 3 == 1) {
      bytes[at] ^= 1 << dice() % 8;
    } else {  // A chance sync word of any type, which claims 4 or 700 kB.
      const auto type = static_cast<std::uint8_t>(0xB0 + dice() % 16);
      bytes.insert(bytes.begin() + at, {0xD4, type, 0xE0, 0x9F});
      if (trial % 2 == 0) bytes.insert(bytes.begin() + at + 3, 0xDC);
    }
    ASSERT_EQ(shown_after(bytes, 1 + dice() % 40), last_hit + 2) << "trial " << trial;
  }
}

TEST(Live, AStreamInsideASkippedUnitIsStillSkipped) {
  const Link link;
  Bytes bytes(link.stream.begin(), link.stream.begin() + link.ends[2]);
  append_unit(bytes, 9, link.stream);
  bytes.insert(bytes.end(), link.stream.begin() + link.ends[2], link.stream.begin() + link.ends[4]);
  EXPECT_EQ(shown_after(bytes, 5), 5);
}

TEST(Live, FalseSyncWordsWithoutEndTakeLinearTime) {
  UnitLimits limits;
  limits.fill(1 << 30);
  NalUnitSplitter splitter;
  splitter.append(Bytes{0xD4, 0xB3, 0xFF, 0xFF, 0xFF, 0x7F});
  Bytes piece;
  for (int i = 0; i < 200; ++i) piece.insert(piece.end(), {0xD4, 0xB9, 0x80, 0x80, 0x01});  // Each claims 16 kB.
  for (int i = 0; i < 1000; ++i) {
    splitter.append(piece);
    ASSERT_FALSE(splitter.next(limits) || splitter.stop_waiting(limits));
  }
  Bytes unit;
  append_unit(unit, 2, Bytes{1, 2, 3});
  splitter.append(Bytes(40'000));
  EXPECT_FALSE(splitter.stop_waiting(limits));
  splitter.append(unit);
  EXPECT_TRUE(splitter.stop_waiting(limits));
}

}  // namespace
}  // namespace tiny
