// Rewrites a stream with some elements changed. Every other element keeps its value if it still exists, and one that
// the change brings in takes its default. So every change gives a stream, which editing assembler text would not.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tiny {

/// An element, by the offset of its unit and its number among that unit's elements, framing included.
struct ElementPlace {
  std::uint64_t unit = 0;
  std::int64_t ordinal = 0;
  auto operator<=>(const ElementPlace&) const = default;
};

struct Change {
  std::string name;
  std::string value;
  std::optional<ElementPlace> place{};  ///< Without one, all elements of that name change.
};

/// Throws `Failure` if the stream has a fault or an element's code cannot express a value. Illegal values may pass.
std::vector<std::uint8_t> rewrite(std::span<const std::uint8_t> stream, std::span<const Change> changes,
                                  std::int64_t max_pixels);

}  // namespace tiny
