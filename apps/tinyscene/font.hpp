// A stroke font of capitals and digits, sharp at any size.
#pragma once

#include <string_view>

#include "apps/tinyscene/fixed.hpp"

namespace tiny::scene {

/// A letter is 4 wide and 6 high, and the next one starts this far to its right.
constexpr int kLetterAdvance = 6;

/// The distance to the nearest stroke of a line of text whose top-left corner is the origin. It is exact up to 1.
Fixed distance_to_text(Point p, std::string_view text);

}  // namespace tiny::scene
