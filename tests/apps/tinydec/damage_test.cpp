// Every cut, every flipped bit and every lost unit of a small stream, with and without concealment.
#include <gtest/gtest.h>

#include "apps/tinyasm/assembler.hpp"
#include "syntax/unit_syntax.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny {
namespace {

const tinydec::Settings kStrict{.threads = 1};
/// Four pictures of two slices, one of them reordered. No two pictures are alike.
constexpr std::string_view kPeriod = R"(
  sequence width=32 height=16 temporal_mv_enabled_flag=1 deblocking_enabled_flag=1
  picture slice_columns=2                  slice level[1,0]=30  slice level[0,1]=-12
  picture slice_columns=2 display_order=2  slice mvd_x=-6       slice mvd_y=9 level[0,0]=7
  picture slice_columns=2 picture_type=B   slice skip_flag=1    slice direction=bi level[2,0]=5
  picture slice_columns=2                  slice mvd_x=13       slice level[0,0]=-9
)";
constexpr std::size_t kPicturesPerPeriod = 4;
constexpr std::size_t kUnitsPerPeriod = 13;

class Damage : public testing::Test {
 protected:
  Damage() {
    for (std::size_t unit = 0; unit < units.size(); ++unit) {
      unit_at.resize(stream_of(std::span(units).first(unit + 1)).size(), unit);
    }
  }

  /// One error, after pictures that are all right, and at least those of the periods before the damaged unit.
  void expect_stop(const Bytes& damaged, std::size_t unit) const {
    const Decoded result = decoded(damaged, kStrict);
    EXPECT_EQ(result.errors.size(), 1U);
    ASSERT_LT(result.pictures.size(), whole.size());
    EXPECT_TRUE(std::ranges::equal(result.pictures, std::span(whole).first(result.pictures.size())));
    EXPECT_GE(result.pictures.size(), unit / kUnitsPerPeriod * kPicturesPerPeriod);
  }

  /// Every picture, and the right ones in the other period. Without the first sequence header, that period alone.
  void expect_concealment(const Bytes& damaged, std::size_t unit) const {
    const Decoded result = decoded(damaged, kConceal);
    EXPECT_FALSE(result.errors.empty());
    ASSERT_EQ(result.pictures.size(), unit == 0 ? kPicturesPerPeriod : whole.size());
    const auto other_period = [&](std::span<const Bytes> all) {
      return unit < kUnitsPerPeriod ? all.last(kPicturesPerPeriod) : all.first(kPicturesPerPeriod);
    };
    EXPECT_TRUE(std::ranges::equal(other_period(result.pictures), other_period(whole)));
  }

  const Bytes stream = assemble(std::string(kPeriod).append(kPeriod));
  const std::vector<LooseUnit> units = units_of(stream);
  const std::vector<Bytes> whole = decoded(stream, kStrict).pictures;
  std::vector<std::size_t> unit_at;  ///< For each byte.
};

TEST_F(Damage, EveryCutInsideAUnitIsReported) {
  ASSERT_EQ(whole.size(), 2 * kPicturesPerPeriod);
  for (std::size_t size = 1; size < stream.size(); ++size) {
    if (unit_at[size] != unit_at[size - 1]) continue;
    SCOPED_TRACE(size);
    const Bytes cut(stream.begin(), stream.begin() + size);
    expect_stop(cut, unit_at[size]);
    EXPECT_NE(decoded(cut, kConceal).errors.at(0).find("cut short"), std::string::npos);
  }
}

TEST_F(Damage, ACutBetweenUnitsPassesOnlyWhereNoPictureIsOutstanding) {
  std::vector<std::size_t> passing;
  for (std::size_t count = 0; count <= kUnitsPerPeriod; ++count) {
    if (decoded(stream_of(std::span(units).first(count)), kStrict).errors.empty()) passing.push_back(count);
  }
  EXPECT_EQ(passing, (std::vector<std::size_t>{4, 10, 13}));
}

TEST_F(Damage, EveryFlippedBitIsReportedAndConcealed) {
  for (std::size_t bit = 0; bit < 8 * stream.size(); ++bit) {
    SCOPED_TRACE(bit);
    Bytes damaged = stream;
    damaged[bit / 8] ^= 1 << bit % 8;
    expect_stop(damaged, unit_at[bit / 8]);
    expect_concealment(damaged, unit_at[bit / 8]);
  }
}

TEST_F(Damage, EveryLostUnitIsReportedAndConcealed) {
  for (std::size_t unit = 0; unit < units.size(); ++unit) {
    SCOPED_TRACE(unit);
    std::vector<LooseUnit> left = units;
    left.erase(left.begin() + unit);
    expect_stop(stream_of(left), unit);
    expect_concealment(stream_of(left), unit);
  }
}

TEST_F(Damage, ARepeatedSliceChangesNoPicture) {
  for (std::size_t unit = 0; unit < units.size(); ++unit) {
    if (units[unit].type != static_cast<int>(NalUnitType::Slice)) continue;
    std::vector<LooseUnit> more = units;
    more.insert(more.begin() + unit, units[unit]);
    const Decoded result = decoded(stream_of(more), kConceal);
    EXPECT_EQ(result.errors.size(), 1U) << unit;
    EXPECT_TRUE(result.pictures == whole) << unit << ": " << result.pictures.size();
  }
}

TEST_F(Damage, ALostLastPictureIsKnownFromThoseThatReferToIt) {
  // Pictures 0 and 1, of which the second refers to picture 2.
  const std::vector<LooseUnit> left{units[0], units[1], units[2], units[3], units[7], units[8], units[9]};
  EXPECT_EQ(decoded(stream_of(left), kConceal).pictures.size(), 3U);
}

std::size_t pictures_concealed_from(const std::string& text) {
  return decoded(assemble(text, {.checked = false}), kConceal).pictures.size();
}

TEST(Concealment, InventsAtMost64PicturesAndOneForEachPictureHeader) {
  const std::string key = "sequence picture slice ";
  EXPECT_EQ(pictures_concealed_from(key + "picture display_order=50 slice"), 51U);
  EXPECT_EQ(pictures_concealed_from(key + "picture display_order=1000000000 slice"), 2 + 64 + 2U);
  std::string gaps;
  std::string stray_slices;
  for (int i = 0; i < 100; ++i) {
    gaps += key + "picture display_order=200 slice ";
    stray_slices += "sequence unit unit_type=3 unit_payload=fc00 ";  // Its tag says that it is of picture 63.
  }
  EXPECT_EQ(pictures_concealed_from(gaps), 200 + 64 + 200U);
  EXPECT_EQ(pictures_concealed_from(stray_slices), 64U);
}

}  // namespace
}  // namespace tiny
