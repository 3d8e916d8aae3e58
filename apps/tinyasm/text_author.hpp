// Supplies the values of one NAL unit from text. The syntax drives it: at each structure it checks whether the text
// names that next, and at each element whether a statement in force assigns it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "apps/tinyasm/implied.hpp"
#include "apps/tinyasm/statement.hpp"
#include "apps/tinyasm/stream_writer.hpp"

namespace tiny {

class TextAuthor : public Author {
 public:
  /// The lexer stands at the unit's keyword.
  TextAuthor(Lexer& lexer, bool checked);

  void enter(const Structure& structure) override;
  void leave() noexcept override;
  std::int64_t choose(const Element& element, std::int64_t usual) override;
  void written(const Element& element, std::int64_t value) override;
  void end_unit() override;
  void refuse(const Violation& violation) override;

  /// The unit's own assignment to `unit_crc`, if any.
  [[nodiscard]] const std::optional<Item>& crc() const { return crc_; }
  /// Blames the element's latest assignment, or else the latest statement.
  [[nodiscard]] TextError error(const Violation& violation) const;

 private:
  [[nodiscard]] bool is_named_next(const Structure& structure) const;
  [[nodiscard]] std::vector<Subscript> levels_within(int side) const;
  [[nodiscard]] bool residual_follows() const;
  std::int64_t implied(Name name, std::int64_t usual);
  [[noreturn]] void fail_at_unmatched_name() const;

  Lexer& lexer_;
  bool checked_;
  std::vector<Structure> open_;
  std::vector<Statement> statements_;  ///< Those whose structures are open, and the latest one. The unit's is first.
  std::optional<Item> crc_;
  std::optional<Item> chosen_;  ///< The assignment being written.
  std::int64_t chosen_value_ = 0;
  std::int64_t version_ = 1;                  ///< `format_version`, if this unit has given it.
  std::map<std::string_view, Place> places_;  ///< Of the latest value of each element.
  ImpliedByLevels by_levels_;
  std::optional<Structure> near_miss_;  ///< A structure of the name that is next in the text, but elsewhere.
};

}  // namespace tiny
