#include "bitstream/unit.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "bitstream/stream_error.hpp"

namespace tiny {
namespace {

using Bytes = std::vector<std::uint8_t>;
using Events = std::vector<std::string>;

/// Units of types 1, 2, 3 with payloads of 0, 5 and 200 bytes, at offsets 0, 7 and 19.
Bytes three_units() {
  Bytes stream;
  append_unit(stream, 1, {});
  append_unit(stream, 2, Bytes{0xD4, 0xB1, 0, 1, 2});  // This looks like the start of a unit.
  append_unit(stream, 3, Bytes(200, 7));
  return stream;
}

/// "type:length@offset" for each unit, and "element@offset" for each error.
Events split(const Bytes& stream, std::size_t piece, bool check_crc = true) {
  UnitLimits limits;
  limits.fill(1000);
  NalUnitSplitter splitter(check_crc);
  Events events;
  for (std::size_t at = 0; !splitter.ended(); at += piece) {
    if (at < stream.size()) {
      splitter.append(std::span(stream).subspan(at, std::min(piece, stream.size() - at)));
    } else {
      splitter.end_input();
    }
    for (bool more = true; more;) {
      try {
        const auto unit = splitter.next(limits);
        more = unit.has_value();
        if (!unit) continue;
        events.push_back(std::to_string(unit->type) + ":" + std::to_string(unit->payload.size()) + "@" +
                         std::to_string(unit->offset));
        EXPECT_TRUE(
            std::ranges::equal(unit->payload, std::span(stream).subspan(unit->payload_offset, unit->payload.size())));
      } catch (const StreamError& error) {
        events.push_back(error.element + "@" + std::to_string(error.offset));
      }
    }
  }
  return events;
}

void expect_events(const Bytes& stream, const Events& expected) {
  for (std::size_t piece = 1; piece <= stream.size(); ++piece) ASSERT_EQ(split(stream, piece), expected) << piece;
}

TEST(Units, WorkedExample) {
  Bytes stream;
  append_unit(stream, 9, Bytes{'H', 'i'});
  EXPECT_EQ(stream, (Bytes{0xD4, 0xB9, 2, 'H', 'i', 0xD5, 0x67, 0xE7, 0x0B}));  // The CRC is Python's binascii.crc32.
  stream.clear();
  append_unit(stream, 3, Bytes(300));
  EXPECT_EQ(Bytes(stream.begin(), stream.begin() + 4), (Bytes{0xD4, 0xB3, 0x80 + 300 % 128, 300 / 128}));
}

TEST(Units, PiecesOfAnySizeGiveTheSameUnits) { expect_events(three_units(), {"1:0@0", "2:5@7", "3:200@19"}); }

TEST(Units, DamageIsReportedOnceAndTheNextUnitIsFound) {
  Bytes stream = three_units();
  stream[14] ^= 1;
  expect_events(stream, {"1:0@0", "unit_crc@7", "3:200@19"});
  EXPECT_EQ(split(stream, 10, false), (Events{"1:0@0", "2:5@7", "3:200@19"}));
}

TEST(Units, AStreamMayStartInsideAUnit) {
  Bytes stream = three_units();
  stream.erase(stream.begin(), stream.begin() + 8);
  expect_events(stream, {"sync_word@0", "3:200@11"});
}

TEST(Units, AFalseLengthDoesNotSwallowLaterUnits) {
  Bytes stream = three_units();
  stream.insert(stream.begin(), {0xD4, 0xB3, 0x80, 7});  // 896 bytes, more than there are.
  expect_events(stream, {"unit_payload@231", "1:0@4", "2:5@11", "3:200@23"});
}

TEST(Units, BadLengthsAreRefusedBeforeTheirPayload) {
  expect_events({0xD4, 0xB3, 0x80, 8}, {"unit_length@2"});
  expect_events({0xD4, 0xB3, 0x81, 0, 0, 0, 0, 0, 0}, {"unit_length@2"});
  expect_events({0xD4, 0xB3, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 1}, {"unit_length@2"});
}

TEST(Units, EveryFlippedBitAndEveryCutInsideAUnitIsReported) {
  const auto errors = [](const Bytes& stream) {
    return std::ranges::count_if(split(stream, 64), [](const std::string& event) { return event[1] != ':'; });
  };
  const Bytes intact = three_units();
  for (std::size_t bit = 0; bit < 8 * intact.size(); ++bit) {
    Bytes stream = intact;
    stream[bit / 8] ^= 1 << bit % 8;
    ASSERT_EQ(errors(stream), 1) << bit;
  }
  for (int size = 1; size < std::ssize(intact); ++size) {
    ASSERT_EQ(errors(Bytes(intact.begin(), intact.begin() + size)), size != 7 && size != 19) << size;
  }
}

}  // namespace
}  // namespace tiny
