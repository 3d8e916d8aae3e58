#include "libenc/settings/pins.hpp"

#include <gtest/gtest.h>

namespace tiny {
namespace {

TEST(Pins, EachNameThatTheEncoderAsksForCanBePinned) {
  const std::vector<Element> known = pinnable_elements();
  for (const std::string_view name : PinName::kAll)
    EXPECT_TRUE(std::ranges::any_of(known, [&](const Element& e) { return e.name.text == name; })) << name;
}

}  // namespace
}  // namespace tiny
