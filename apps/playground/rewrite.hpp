// Writes a stream anew with some elements changed. Every other element keeps its value where it still has a place, and
// one that the change brings in takes its default. So any change gives a stream, which a text would not.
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

/// Throws `Failure` if the stream has a fault, or if a value cannot be spelt. A value may be illegal.
std::vector<std::uint8_t> rewrite(std::span<const std::uint8_t> stream, std::span<const Change> changes,
                                  std::int64_t max_pixels);

}  // namespace tiny
