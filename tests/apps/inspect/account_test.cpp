// The views give the decoder's own account: on random streams of both versions, whole and damaged.
#include <gtest/gtest.h>

#include <random>

#include "apps/inspect/recorder.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/tinyasm/random_stream.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny {
namespace {

struct Account : Sink {
  void fault(const tinydec::Error& error) override { faults.push_back(error.text()); }
  void begin_unit(const TracedUnit& unit) override { position = unit.unit.offset * kTicksPerByte; }
  void element(const TracedElement& e) override {
    EXPECT_EQ(e.position, std::exchange(position, e.position + e.cost)) << e.name.text;
  }
  void picture(const std::shared_ptr<const PictureRecord>& record) override {
    const Size size = record->context.header.coded_size();
    std::int64_t area = 0;
    for (const BlockRecord& block : record->blocks) {
      area += block.area.w * block.area.h;
      EXPECT_EQ(block.area, partition_block(block.unit.block, block.unit.partition, block.index));
      for (const Rect& transform : block.transforms) EXPECT_TRUE(block.area.contains(transform.x, transform.y));
    }
    EXPECT_EQ(area < size.w * size.h, record->picture->concealed);
    concealed += record->picture->concealed;
  }
  std::vector<std::string> faults;
  Ticks position = 0;
  int concealed = 0;
};

/// Flips a few bits, and may lose or repeat a unit.
Bytes damaged(const Bytes& whole, std::mt19937& dice) {
  std::vector<LooseUnit> units = units_of(whole);
  if (dice() % 3 == 0) units.erase(units.begin() + 1 + dice() % (units.size() - 1));
  if (dice() % 3 == 0) units.insert(units.begin() + 1 + dice() % units.size(), LooseUnit(units[dice() % units.size()]));
  Bytes stream = stream_of(units);
  for (int flips = dice() % 5; flips > 0; --flips) stream[30 + dice() % (stream.size() - 30)] ^= 1 << dice() % 8;
  return stream;
}

TEST(Account, TheViewsHaveTheDecodersFaultsAndBlocks) {
  int faults = 0;
  int concealed = 0;
  for (int seed = 0; seed < 120; ++seed) {
    std::mt19937 dice(seed);
    const Bytes whole = random_stream(seed, 1 + seed % 2);
    const Bytes stream = seed < 10 ? whole : damaged(whole, dice);
    for (const bool conceal : {false, true}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", conceal " << conceal);
      const tinydec::Settings settings{
          .threads = 2, .conceal = conceal, .ignore_crc = seed % 5 != 0, .max_pixels = 1 << 18, .any_format = true};
      const Decoded plain = decoded(stream, settings);
      for (const bool records : {false, true}) {
        Account account;
        const WalkResult result = walk(stream, {.records = records, .decoder = settings}, account);
        EXPECT_EQ(account.faults, plain.errors);
        EXPECT_EQ(result.pictures, std::ssize(plain.pictures));
        concealed += account.concealed;
      }
      faults += std::ssize(plain.errors);
    }
  }
  EXPECT_GT(faults, 200);
  EXPECT_GT(concealed, 50);
}

}  // namespace
}  // namespace tiny
