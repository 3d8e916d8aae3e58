#include "syntax/dpb_state.hpp"

#include <gtest/gtest.h>

namespace tiny {
namespace {

PictureHeader picture(int order, int keep_for = 0, const std::vector<int>& references = {}, Size size = {64, 64}) {
  PictureHeader header;
  header.key = order == 0;
  header.poc = order;
  header.keep_for = keep_for;
  header.size = size;
  for (const int reference : references) header.lists[0].entries[header.lists[0].count++].delta = order - reference;
  return header;
}

class DpbRules : public testing::Test {
 protected:
  /// The element to blame, or "" if the picture may come next.
  [[nodiscard]] std::string fault(const PictureHeader& header) const {
    const auto violation = order.check(header);
    return violation ? violation->element : "";
  }
  void add(const PictureHeader& header) {
    EXPECT_EQ(fault(header), "") << header.poc;
    order.add(header);
  }

  DpbState order;
};

TEST_F(DpbRules, APictureIsShownOnceAllBeforeItHaveCome) {
  for (const auto& [poc, next] : {std::pair{0, 1}, {4, 1}, {2, 1}, {1, 3}, {3, 5}}) {
    EXPECT_EQ(order.check_end().has_value(), poc != 4) << "before " << poc;
    add(picture(poc));
    EXPECT_EQ(order.next_shown(), next);
  }
  EXPECT_FALSE(order.check_end());
  EXPECT_TRUE(order.entries().empty());
}

TEST_F(DpbRules, TheFirstPictureAndNoOtherIsAKeyPicture) {
  EXPECT_EQ(fault(picture(1)), "key_picture_flag");
  add(picture(0));
  EXPECT_EQ(fault(picture(0)), "key_picture_flag");
}

TEST_F(DpbRules, NoOrderComesTwiceOrTooEarly) {
  for (const int poc : {0, 1, 5}) add(picture(poc));
  EXPECT_EQ(fault(picture(1)), "display_order");
  EXPECT_EQ(fault(picture(5)), "display_order");
  EXPECT_EQ(fault(picture(2 + 255)), "");
  EXPECT_EQ(fault(picture(2 + 256)), "display_order");
}

TEST_F(DpbRules, AReferenceLastsUntilKeepForMoreHaveBeenShown) {
  add(picture(0, 2));
  add(picture(1, 0, {0}));
  add(picture(9, 0, {0}));
  EXPECT_EQ(fault(picture(2, 0, {1})), "ref_delta");
  add(picture(2, 0, {0, 9}));
  EXPECT_EQ(fault(picture(3, 0, {9, 0})), "ref_delta");
}

TEST_F(DpbRules, APictureThatOnlyWaitsIsNoReference) {
  add(picture(0));
  PictureHeader waiting = picture(2);
  waiting.is_reference = false;
  add(waiting);
  EXPECT_EQ(fault(picture(1, 0, {2})), "ref_delta");
}

TEST_F(DpbRules, SixteenAreHeldAtMost) {
  for (int poc = 0; poc < 16; ++poc) add(picture(poc, 255));
  EXPECT_EQ(fault(picture(16)), "display_order");
}

TEST_F(DpbRules, AReferenceIsAnEighthToTwiceAsLargeOnEachAxis) {
  add(picture(0, 1));
  const auto scaled = [](Size size) {
    PictureHeader header = picture(1, 0, {0}, size);
    header.lists[0].entries[0].scaled = true;
    return header;
  };
  for (const Size size : {Size{32, 512}, Size{512, 32}, Size{64, 65}}) EXPECT_EQ(fault(scaled(size)), "");
  for (const Size size : {Size{31, 64}, Size{64, 31}, Size{513, 64}, Size{64, 513}}) {
    const std::string cause = order.check(scaled(size)).value().cause;
    EXPECT_TRUE(cause.find("64x64") != std::string::npos && cause.find(size_text(size)) != std::string::npos) << cause;
  }
}

TEST_F(DpbRules, TheScaledFlagFollowsTheWindowsAndNotThePictures) {
  add(picture(0, 1));
  PictureHeader wider = picture(1, 0, {0}, {80, 64});
  EXPECT_EQ(fault(wider), "ref_scaled_flag");
  wider.window_offsets.left = 16;
  EXPECT_EQ(fault(wider), "");
  wider.lists[0].entries[0].scaled = true;
  EXPECT_EQ(fault(wider), "ref_scaled_flag");
}

}  // namespace
}  // namespace tiny
