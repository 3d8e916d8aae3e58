// What the format promises when pictures are lost, tried on random streams.
#include <gtest/gtest.h>

#include "apps/inspect/recorder.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/tinyasm/assembler.hpp"
#include "apps/tinyasm/random_stream.hpp"
#include "syntax/unit_syntax.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny {
namespace {

using Units = std::vector<LooseUnit>;
using Record = std::shared_ptr<const PictureRecord>;

/// The first period of a stream, in decoding order.
struct Period {
  explicit Period(const Bytes& stream) {
    for (const LooseUnit& unit : units_of(stream)) {
      const auto type = static_cast<NalUnitType>(unit.type);
      if (type == NalUnitType::Sequence && !pictures.empty()) break;
      if (type == NalUnitType::Sequence) header = unit;
      if (type == NalUnitType::Picture) pictures.push_back({unit});
      if (type == NalUnitType::Slice) pictures.back().push_back(unit);
    }
  }

  [[nodiscard]] Bytes stream(auto keeps_picture) const {
    Units units{header};
    for (std::size_t i = 0; i < pictures.size(); ++i) {
      if (keeps_picture(i)) units.insert(units.end(), pictures[i].begin(), pictures[i].end());
    }
    return stream_of(units);
  }

  LooseUnit header;
  std::vector<Units> pictures;
};

/// The decoded pictures, in decoding order.
std::vector<Record> records_of(const Bytes& stream) {
  struct Collector : Sink {
    void picture(const Record& record) override { records.push_back(record); }
    std::vector<Record> records;
  } collector;
  walk(stream, {.records = true, .stages = true, .decoder = kConceal}, collector);
  return collector.records;
}

bool same_before_loop_filters(const PictureRecord& a, const PictureRecord& b, const TransformBlock& t) {
  const ConstPlaneView first = a.picture->stages->unfiltered.plane(t.plane);
  const ConstPlaneView second = b.picture->stages->unfiltered.plane(t.plane);
  const Rect area = cut_to({t.block.x, t.block.y, t.block.size(), t.block.size()}, a.picture->frame.size(t.plane));
  for (int y = area.y; y < area.bottom(); ++y) {
    for (int x = area.x; x < area.right(); ++x) {
      if (first(x, y) != second(x, y)) return false;
    }
  }
  return true;
}

TEST(Loss, AnIntraBlockBesideADamagedOneIsIntactOnlyUnderConstrainedIntra) {
  // At QP 4, picture 1 adds 160 / 16 to the left block. In picture 2, the right block is intra.
  const auto right_block = [](const std::string& flag, bool lose_picture_1) {
    const Period period(assemble("sequence width=32 constrained_intra_flag=" + flag +
                                 " picture slice picture qp=4 slice level[0,0]=160"
                                 " picture slice coding_unit skip_flag=1 coding_unit intra_flag=1"));
    return decoded(period.stream([&](int i) { return i != 1 || !lose_picture_1; }), kConceal).pictures.at(2).at(16);
  };
  EXPECT_EQ(right_block("0", false), 138);
  EXPECT_EQ(right_block("0", true), 128);
  EXPECT_EQ(right_block("1", false), 128);
  EXPECT_EQ(right_block("1", true), 128);
}

TEST(Loss, OfTheKeyPictureDamagesNoConstrainedIntraBlock) {
  struct Count {
    int blocks = 0;
    int damaged = 0;
  } constrained, unconstrained;
  for (int seed = 0; seed < 60; ++seed) {
    const Period period(random_stream(seed));
    const auto whole = records_of(period.stream([](int) { return true; }));
    const auto lossy = records_of(period.stream([](int i) { return i > 0; }));
    ASSERT_EQ(lossy.size() + 1, whole.size()) << seed;
    for (std::size_t i = 0; i < lossy.size(); ++i) {
      if (lossy[i]->context.header.type == PictureType::I) continue;
      for (const TransformStep& step : lossy[i]->steps) {
        if (step.prediction != TransformStep::Prediction::Intra) continue;
        Count& count = step.flags.constrained ? constrained : unconstrained;
        ++count.blocks;
        count.damaged += !same_before_loop_filters(*whole[i + 1], *lossy[i], step.transform);
      }
    }
  }
  EXPECT_GT(constrained.blocks, 1000);
  EXPECT_EQ(constrained.damaged, 0);
  EXPECT_GT(unconstrained.damaged, 100);
}

TEST(Loss, EverySliceParsesWithAllOtherPicturesMissing) {
  const auto levels = [](const PictureRecord& record) {
    std::vector<int> values;
    for (const Coefficient& coefficient : record.coefficients) values.push_back(coefficient.level);
    return values;
  };
  for (int seed = 100; seed < 140; ++seed) {
    const Period period(random_stream(seed));
    const auto whole = records_of(period.stream([](int) { return true; }));
    for (int i = 0; i < std::ssize(whole); ++i) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", picture " << i);
      const auto alone = records_of(period.stream([&](int picture) { return picture == i; }));
      ASSERT_EQ(alone.size(), 1U);
      EXPECT_FALSE(alone[0]->picture->concealed);
      EXPECT_EQ(alone[0]->blocks.size(), whole[i]->blocks.size());
      EXPECT_EQ(levels(*alone[0]), levels(*whole[i]));
    }
  }
}

TEST(Loss, OfAnyOneSliceStillYieldsEveryPicture) {
  for (int seed = 200; seed < 220; ++seed) {
    const Units units = units_of(random_stream(seed));
    if (units.size() > 40) continue;  // The work grows with the square of this.
    const std::size_t pictures = decoded(stream_of(units), kConceal).pictures.size();
    for (std::size_t i = 0; i < units.size(); ++i) {
      if (units[i].type != static_cast<int>(NalUnitType::Slice)) continue;
      Units left = units;
      left.erase(left.begin() + i);
      const Decoded result = decoded(stream_of(left), kConceal);
      EXPECT_EQ(result.pictures.size(), pictures) << "seed " << seed << ", unit " << i;
      EXPECT_EQ(result.errors.size(), 1U) << "seed " << seed << ", unit " << i;
    }
  }
}

}  // namespace
}  // namespace tiny
