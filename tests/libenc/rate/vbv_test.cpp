#include "libenc/rate/vbv.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace tiny {
namespace {

// A buffer of 10 kbit, behind a link of 50 kbit/s at 25 pictures a second. It starts with 9000 bits.
constexpr Vbv kStart(10000, 2000);

TEST(Vbv, APictureDrainsItAndTheLinkRefillsIt) {
  Vbv vbv = kStart;
  EXPECT_TRUE(vbv.fits(9000));
  EXPECT_FALSE(vbv.fits(9001));
  vbv.take(8000);
  EXPECT_EQ(vbv.fullness(), 9000 - 8000 + 2000);
  vbv.take(500);
  EXPECT_EQ(vbv.fullness(), 3000 - 500 + 2000);
}

TEST(Vbv, StaysBetweenEmptyAndFull) {
  Vbv vbv = kStart;
  vbv.take(100);
  EXPECT_EQ(vbv.fullness(), 10000);
  vbv.take(50000);
  EXPECT_EQ(vbv.fullness(), 2000);
}

TEST(Vbv, APlanMustLeaveEnoughForALaterPicture) {
  // The first two pictures leave 9000 - 6000 + 2000 - 1000 + 2000 = 6000 bits, and 6000 / 1.15 is 5217.
  EXPECT_TRUE(kStart.allows(std::vector{6000.0, 1000.0, 5200.0}, false));
  EXPECT_FALSE(kStart.allows(std::vector{6000.0, 1000.0, 5300.0}, false));
}

TEST(Vbv, PicturesAfterAFullBufferDoNotHoldTheFirstOneBack) {
  // The buffer has 8000, 9500 and then 10000 bits, so saving on the first picture would not help the last.
  EXPECT_TRUE(kStart.allows(std::vector{3000.0, 500.0, 500.0, 20000.0}, false));
  EXPECT_FALSE(kStart.allows(std::vector{3000.0, 500.0, 20000.0}, false));
}

TEST(Vbv, APlanThatEndsBeforeTheVideoHeadsForHalfFull) {
  // One picture may go an eighth of the way from 9000 to 5000 bits, which is to 8500.
  EXPECT_TRUE(kStart.allows(std::vector{2500.0}, true));
  EXPECT_FALSE(kStart.allows(std::vector{2600.0}, true));
  EXPECT_TRUE(kStart.allows(std::vector{2600.0}, false));
}

}  // namespace
}  // namespace tiny
