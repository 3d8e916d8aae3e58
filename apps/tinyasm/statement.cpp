#include "apps/tinyasm/statement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "apps/common/meanings.hpp"
#include "apps/tinyasm/conditions.hpp"
#include "syntax/blocks.hpp"

namespace tiny {
namespace {

bool has(Words names, std::string_view name) { return std::ranges::find(names, name) != names.end(); }

}  // namespace

std::vector<std::string_view> known_names() {
  std::vector<std::string_view> names(kKeywords.begin(), kKeywords.end());
  for (const NameMeaning& entry : meanings()) names.push_back(entry.name);
  return names;
}

void StatementSize::add(const Item& assignment) {
  constexpr std::size_t kMostAssignments = 500'000;
  constexpr std::size_t kMostCharacters = 32'000'000;
  characters_ += assignment.name.size() + assignment.value.size();
  if (++assignments_ <= kMostAssignments && characters_ <= kMostCharacters) return;
  throw TextError(assignment.place,
                  fmt::format("the statement is too long: the limit is {} assignments of {} characters in all; "
                              "name the blocks that they belong to",
                              kMostAssignments, kMostCharacters));
}

Statement::Statement(Lexer& lexer, std::size_t depth) : head_(lexer.take()), depth_(depth) {
  for (StatementSize size; lexer.next().is_assignment();) {
    Item item = lexer.take();
    size.add(item);
    if (item.name == "level" && item.subscript.y < 0)
      throw TextError(item.place, "expected a column and a row, as in level[0,0]");
    const Subscript subscript = item.subscript;
    auto& of_name = assignments_[item.name];
    of_name.emplace(subscript, std::move(item));
  }
}

void Statement::leave(std::span<const Structure> open) {
  if (open.size() != depth_) return;
  ended_.emplace_back(open.back().name.text);
  --depth_;
}

bool Statement::reaches(std::span<const Structure> open) const {
  const auto has_ended = [&](const Structure& s) { return has(ended_, s.name.text); };
  return !assignments_.empty() && std::ranges::none_of(open.subspan(depth_), has_ended);
}

std::optional<Item> Statement::take(std::string_view name, Subscript subscript) {
  if (!has(asked_, name)) asked_.push_back(name);
  const auto of_name = assignments_.find(name);
  if (of_name == assignments_.end()) return std::nullopt;
  auto& items = of_name->second;
  auto found = items.lower_bound(subscript);
  if (found == items.end() || found->first != subscript) found = items.begin();
  if (found->first != subscript && found->first != Subscript{}) return std::nullopt;
  Item item = std::move(items.extract(found).mapped());
  if (items.empty()) assignments_.erase(of_name);
  return item;
}

void Statement::find_levels(int side, std::vector<Subscript>& positions) const {
  const auto of_name = assignments_.find("level");
  if (of_name == assignments_.end()) return;
  const auto& items = of_name->second;
  const Element level{"level", {-kMaxMagnitude, kMaxMagnitude}, {}};
  for (auto at = items.begin(); at != items.end() && at->first.x < side;) {
    const bool inside = at->first.y < side;
    if (inside && at->second.value_for(level) != 0) positions.push_back(at->first);
    at = items.upper_bound(inside ? at->first : Subscript{at->first.x, INT32_MAX});
  }
}

void Statement::check_all_taken() const {
  const Item* first = nullptr;
  for (const auto& [name, items] : assignments_) {
    for (const auto& [subscript, item] : items) {
      // A level of zero says nothing, wherever it lies.
      if (name == "level" && item.value == "0") continue;
      if (first == nullptr || item.place < first->place) first = &item;
    }
  }
  if (first == nullptr) return;
  const std::string name = label(first->name, first->subscript);
  const std::string expected = asked_.empty() ? "no element" : fmt::format("one of {}", fmt::join(asked_, ", "));
  if (has(asked_, first->name) || first->name == "level") {
    throw TextError(first->place, fmt::format("this {} has no place left for {}; expected each element once, with an "
                                              "index that exists here",
                                              head_.name, name));
  }
  if (meaning_of(first->name).empty()) {
    throw TextError(first->place, fmt::format("unknown name {}; expected an element of this {}{}", name, head_.name,
                                              suggest(first->name, known_names())));
  }
  if (const std::string_view home = statement_for(first->name); !home.empty() && home != head_.name) {
    throw TextError(first->place,
                    fmt::format("{} belongs to a {}, not to a {}; expected {}", name, home, head_.name, expected));
  }
  if (const std::string_view condition = condition_for(first->name); !condition.empty()) {
    throw TextError(first->place, fmt::format("{} is not coded in this {}: it needs {}; expected {}", name, head_.name,
                                              condition, expected));
  }
  throw TextError(first->place, fmt::format("{} is not coded in this {}, as its other values stand; expected {}{}",
                                            name, head_.name, expected, suggest(first->name, asked_)));
}

}  // namespace tiny
