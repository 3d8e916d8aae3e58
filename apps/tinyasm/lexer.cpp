#include "apps/tinyasm/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <utility>
#include <vector>

#include "apps/common/parse.hpp"

namespace tiny {
namespace {

constexpr std::size_t kLongestName = 64;
/// Numbers are capped at this, which no code can express and which is far from overflow.
constexpr std::uint64_t kHuge = std::uint64_t{1} << 36;

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

int edit_distance(std::string_view from, std::string_view to) {
  std::vector<int> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : from) {
    int diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i)
      diagonal = std::exchange(row[i], std::min({row[i] + 1, row[i - 1] + 1, diagonal + (c != to[i - 1])}));
  }
  return row.back();
}

std::optional<std::int64_t> parse_number(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const int base = text.starts_with("0x") ? 16 : text.starts_with("0b") ? 2 : 10;
  if (base != 10) text.remove_prefix(2);
  std::uint64_t magnitude = kHuge;
  const char* end = text.data() + text.size();
  if (text.empty() || std::from_chars(text.data(), end, magnitude, base).ptr != end) return std::nullopt;
  const auto value = static_cast<std::int64_t>(std::min(magnitude, kHuge));
  return negative ? -value : value;
}

}  // namespace

TextError::TextError(Place place, const std::string& cause)
    : Failure(ExitStatus::BadInput, fmt::format("line {}, column {}: {}", place.line, place.column, cause)) {}

std::string suggest(std::string_view wrong, Words valid) {
  if (valid.empty()) return "";
  const std::string typed = lower_case(wrong.substr(0, kLongestName));
  // A name that contains what was typed counts as nearer than its edit distance says.
  const auto distance = [&](std::string_view name) {
    const int edits = edit_distance(typed, lower_case(name));
    return typed.size() >= 3 && name.find(typed) != name.npos ? std::min(edits * 10, 15 + edits) : edits * 10;
  };
  return fmt::format("; the nearest valid name is {}", *std::ranges::min_element(valid, {}, distance));
}

bool Item::is_keyword() const { return !is_assignment() && std::ranges::find(kKeywords, name) != kKeywords.end(); }

std::int64_t Item::value_for(const Element& element) const {
  const std::string text = lower_case(value);
  for (std::size_t i = 0; i < element.words.size(); ++i) {
    if (lower_case(element.words[i]) == text) return static_cast<std::int64_t>(i);
  }
  if (const auto number = parse_number(text)) return *number;
  throw TextError(value_place, fmt::format("{} cannot be {:.64}; expected {}{}", name, value, element.legal_values(),
                                           suggest(value, element.words)));
}

Item Lexer::take() { return std::exchange(next_, scan()); }

Item Lexer::scan() {
  Item item;
  const bool found = find_item();
  item.place = here();
  if (!found) return item;
  if (!is_letter(line_[at_])) fail("a name");
  item.name = word();
  if (item.name.size() > kLongestName) throw TextError(item.place, "expected a name, but this is too long for one");
  if (accept('[')) {
    item.subscript.x = small_number();
    if (accept(',')) item.subscript.y = small_number();
    expect(']');
  }
  if (accept('=')) {
    skip_blanks();
    item.value_place = here();
    item.value = word();
    if (item.value.empty()) fail("a value for " + item.name);
  } else if (accept('(')) {
    Rect& area = item.area.emplace();
    area.x = small_number();
    expect(',');
    area.y = small_number();
    if (accept(',')) {
      area.w = small_number();
      area.h = accept('x') || accept('X') ? small_number() : area.w;
    }
    expect(')');
  } else if (line_[at_] == ':') {
    fail("'='");
  }
  return item;
}

bool Lexer::find_item() {
  for (skip_blanks(); at_ == line_.size() || line_[at_] == '#'; skip_blanks()) {
    auto line = reader_.next_line();
    if (!line) return false;
    line_ = std::move(*line);
    at_ = 0;
    column_shift_ = 0;
  }
  return true;
}

bool Lexer::accept(char wanted) {
  skip_blanks();
  const bool found = line_[at_] == wanted;
  at_ += found;
  return found;
}

void Lexer::expect(char wanted) {
  if (!accept(wanted)) fail(fmt::format("'{}'", wanted));
}

int Lexer::small_number() {
  skip_blanks();
  if (!is_digit(line_[at_])) fail("a number from 0 up");
  const Place start = here();
  int number = 0;
  while (is_digit(line_[at_])) {
    number = 10 * number + line_[at_++] - '0';
    if (number > UINT16_MAX) throw TextError(start, "expected a number up to 65535");
  }
  return number;
}

std::string Lexer::word() {
  const std::size_t start = at_;
  if (line_[at_] == '-' || line_[at_] == '+') ++at_;
  while (is_letter(line_[at_]) || is_digit(line_[at_]) || line_[at_] == '_') ++at_;
  return line_.substr(start, at_ - start);
}

void Lexer::skip_blanks() {
  // Text pasted from a web page has no-break spaces, and old editors end a file with Ctrl-Z.
  constexpr std::string_view kBlanks = " \t\f\v\x1a";
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  while (at_ < line_.size()) {
    if (std::string_view(line_).substr(at_).starts_with(kNoBreakSpace)) {
      line_[at_] = line_[at_ + 1] = ' ';
      --column_shift_;
    }
    if (kBlanks.find(line_[at_]) == kBlanks.npos) return;
    ++at_;
  }
}

Place Lexer::here() const {
  return {std::max<std::int64_t>(reader_.line_number(), 1), static_cast<std::int64_t>(at_) + 1 + column_shift_};
}

void Lexer::fail(const std::string& expected) const {
  const auto c = static_cast<unsigned char>(line_[at_]);
  const std::string found = at_ == line_.size()  ? "the end of the line"
                            : c < ' ' || c > '~' ? fmt::format("the byte 0x{:02x}", c)
                                                 : fmt::format("'{}'", line_[at_]);
  throw TextError(here(), fmt::format("expected {}, not {}", expected, found));
}

}  // namespace tiny
