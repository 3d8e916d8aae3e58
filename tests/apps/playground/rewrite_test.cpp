#include "apps/playground/rewrite.hpp"

#include <gtest/gtest.h>

#include "apps/common/failure.hpp"
#include "apps/tinyasm/assembler.hpp"
#include "apps/tinyasm/random_stream.hpp"

namespace tiny {
namespace {

std::vector<std::uint8_t> with(const std::vector<std::uint8_t>& stream, const std::vector<Change>& changes) {
  return rewrite(stream, changes, 1 << 16);
}

TEST(Rewrite, WithNoChangeGivesTheSameBytes) {
  for (int seed = 0; seed < 12; ++seed) {
    const auto stream = random_stream(seed, 1 + seed % 2);
    EXPECT_EQ(with(stream, {}), stream) << seed;
  }
}

TEST(Rewrite, ChangesOneElementOrAllOfAName) {
  const auto stream = assemble("sequence picture slice level[1,0]=9 picture slice mvd_x=3");
  // The first picture's unit starts at byte 22: three elements of framing, then four before its QP.
  EXPECT_EQ(with(stream, {{"qp", "30", ElementPlace{22, 7}}}),
            assemble("sequence picture qp=30 slice level[1,0]=9 picture slice mvd_x=3"));
  EXPECT_EQ(with(stream, {{"qp", "30"}, {"mpm_rule", "table"}}),
            assemble("sequence mpm_rule=table picture qp=30 slice level[1,0]=9 picture qp=30 slice mvd_x=3"));
}

TEST(Rewrite, WhatLosesItsPlaceGoesAndWhatIsNewTakesItsDefault) {
  const auto stream = assemble("sequence picture slice picture slice mvd_x=3");
  EXPECT_EQ(with(stream, {{"skip_flag", "1"}}), assemble("sequence picture slice picture slice skip_flag=1"));
  EXPECT_EQ(with(stream, {{"format_version", "2"}, {"wiener_enabled_flag", "1"}}),
            assemble("sequence format_version=2 wiener_enabled_flag=1 picture slice picture slice mvd_x=3"));
}

TEST(Rewrite, WritesAnIllegalValueButNotOneThatHasNoCode) {
  const auto stream = assemble("sequence picture slice");
  const auto illegal = with(stream, {{"qp", "60"}});
  EXPECT_EQ(illegal, assemble("sequence picture qp=60 slice", {.checked = false}));
  EXPECT_THROW(with(stream, {{"qp", "64"}}), Failure);
  EXPECT_THROW(with(stream, {{"width", "16000"}}), Failure);
  EXPECT_THROW(with(illegal, {}), Failure);
}

}  // namespace
}  // namespace tiny
