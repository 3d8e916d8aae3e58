// What the tools that show or write syntax share about structures and the names inside them.
#pragma once

#include <string_view>

#include "syntax/contexts.hpp"
#include "syntax/element.hpp"
#include "syntax/geometry.hpp"

namespace tiny {

/// A syntax structure, as a coder's hooks see it begin.
struct Structure {
  Name name;
  Rect area;  ///< In luma samples; empty for headers.
};

inline bool is(Name name, std::string_view text) { return name.text == text; }

/// The side of a transform block, in samples of its own plane.
inline int transform_side(const Structure& block) { return block.area.w >> block.name.shift; }

/// An element's index as it is printed. A level has a column and a row; for any other element `y` is -1.
struct Subscript {
  int x = -1;
  int y = -1;
  auto operator<=>(const Subscript&) const = default;
};

inline Subscript subscript_of(Name element, const Structure& within) {
  if (!is(element, "level")) return {element.index};
  return {element.index % transform_side(within), element.index / transform_side(within)};
}

/// "qp", "ref_delta[1]" or "level[2,0]".
inline std::string label(std::string_view name, Subscript at) {
  std::string text(name);
  if (at.x >= 0) text += '[' + std::to_string(at.x) + (at.y >= 0 ? ',' + std::to_string(at.y) : "") + ']';
  return text;
}

/// "reference_list[0]" or "coding_unit(16,0,8x8)".
inline std::string label(const Structure& structure) {
  const std::string name = label(structure.name.text, {structure.name.index});
  const auto [x, y, w, h] = structure.area;
  using std::to_string;
  return w == 0 ? name : name + '(' + to_string(x) + ',' + to_string(y) + ',' + to_string(w) + 'x' + to_string(h) + ')';
}

/// Such as "SplitFlag+4".
inline std::string context_name(Context context) {
  const ContextSet& set = *std::prev(std::ranges::upper_bound(kContextSets, context, {}, &ContextSet::first));
  return std::string(set.name) + '+' + std::to_string(static_cast<int>(context) - static_cast<int>(set.first));
}

/// The words for `unit_type`. A type that this version does not know has none.
inline constexpr auto kUnitWords = words("", "sequence", "picture", "slice");
inline std::string_view unit_word(int type) { return type < std::ssize(kUnitWords) ? kUnitWords[type] : ""; }

}  // namespace tiny
