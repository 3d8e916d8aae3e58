// A statement: the name of a unit or a structure, and the assignments that follow it, in any order.
// The syntax takes them out as it comes to their elements. Any that it never takes is an error.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "apps/tinyasm/lexer.hpp"

namespace tiny {

/// A statement is held in memory until it ends, so its size has limits.
class StatementSize {
 public:
  /// Throws `TextError` at the assignment that exceeds a limit.
  void add(const Item& assignment);

 private:
  std::size_t assignments_ = 0;
  std::size_t characters_ = 0;
};

class Statement {
 public:
  /// Takes the lexer's next item and its assignments. `depth` structures are open, the one that it names included.
  Statement(Lexer& lexer, std::size_t depth);

  [[nodiscard]] const Item& head() const { return head_; }
  [[nodiscard]] bool ended() const { return !ended_.empty(); }

  /// Called when the innermost of the `open` structures ends.
  void leave(std::span<const Structure> open);
  /// Whether it has assignments that apply here. What one block leaves over never applies to another of its kind.
  [[nodiscard]] bool reaches(std::span<const Structure> open) const;

  /// Removes the first assignment to this element, with this subscript or none.
  std::optional<Item> take(std::string_view name, Subscript subscript);
  /// Adds the positions of the levels other than zero that a transform block of this side would take.
  void find_levels(int side, std::vector<Subscript>& positions) const;

  /// Throws `TextError` at the first assignment that was not taken.
  void check_all_taken() const;

 private:
  Item head_;
  std::map<std::string, std::multimap<Subscript, Item>, std::less<>> assignments_;
  std::size_t depth_;                    ///< How many of the structures that were open at its start still are.
  std::vector<std::string_view> ended_;  ///< The names of the others.
  std::vector<std::string_view> asked_;  ///< The elements that it could have given, for messages.
};

/// Every name in the glossary, and the keywords.
std::vector<std::string_view> known_names();

}  // namespace tiny
