// Cuts assembler text into items: `name=value`, or the bare name of a unit or a structure (docs/assembler.md).
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "apps/common/failure.hpp"
#include "apps/common/files/text_reader.hpp"
#include "apps/inspect/structure.hpp"

namespace tiny {

inline constexpr int kTextVersion = 1;  ///< The version of the text format.

struct Place {
  std::int64_t line = 1;
  std::int64_t column = 1;
  auto operator<=>(const Place&) const = default;
};

struct TextError : Failure {
  TextError(Place place, const std::string& cause);
};

struct Item {
  std::string name;  ///< Empty at the end of the text.
  Subscript subscript;
  std::optional<Rect> area;  ///< Its size is 0 if only a position is given.
  std::string value;         ///< Empty unless this is an assignment.
  Place place;
  Place value_place;

  [[nodiscard]] bool is_assignment() const { return !value.empty(); }
  /// Whether it starts a unit or is the version line.
  [[nodiscard]] bool is_keyword() const;
  /// The value as a word of the element or a number, in range or not. Throws `TextError` if it is neither.
  [[nodiscard]] std::int64_t value_for(const Element& element) const;
};

inline constexpr auto kKeywords = words("sequence", "picture", "slice", "unit", "tinyasm");

/// "; the nearest valid name is ...", to end a message with.
std::string suggest(std::string_view wrong, Words valid);

class Lexer {
 public:
  explicit Lexer(ByteSource& text) : reader_(text) { take(); }

  [[nodiscard]] const Item& next() const { return next_; }
  Item take();

 private:
  Item scan();
  bool find_item();
  bool accept(char wanted);
  void expect(char wanted);
  int small_number();
  std::string word();
  void skip_blanks();
  [[nodiscard]] Place here() const;
  [[noreturn]] void fail(const std::string& expected) const;

  TextReader reader_;
  std::string line_;
  std::size_t at_ = 0;
  std::int64_t column_shift_ = 0;  ///< Columns count characters, and `at_` counts bytes.
  Item next_;
};

}  // namespace tiny
