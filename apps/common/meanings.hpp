// One line of help for each name in the syntax: elements, structures and the fields of a unit.
#pragma once

#include <span>
#include <string_view>

namespace tiny {

struct NameMeaning {
  std::string_view name;
  std::string_view meaning;
};

/// In stream order.
std::span<const NameMeaning> meanings();

/// Empty if the name is unknown.
std::string_view meaning_of(std::string_view name);

}  // namespace tiny
