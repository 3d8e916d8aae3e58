#include "apps/tinyasm/text_author.hpp"

#include <fmt/format.h>

#include "apps/common/meanings.hpp"
#include "apps/tinyasm/conditions.hpp"

namespace tiny {

TextAuthor::TextAuthor(Lexer& lexer, bool checked) : lexer_(lexer), checked_(checked) {
  crc_ = statements_.emplace_back(lexer, 0).take("unit_crc", {});
}

bool TextAuthor::is_named_next(const Structure& structure) const {
  const Item& item = lexer_.next();
  if (item.subscript != Subscript{} && item.subscript != Subscript{structure.name.index}) return false;
  if (!item.area) return true;
  const Rect area = structure.area;
  return *item.area == area || (area.w > 0 && *item.area == Rect{area.x, area.y});
}

void TextAuthor::enter(const Structure& structure) {
  open_.push_back(structure);
  const Item& next = lexer_.next();
  if (!is(structure.name, next.name)) return;
  if (!is_named_next(structure)) {
    if (!near_miss_ || (next.area && structure.area.contains(next.area->x, next.area->y))) near_miss_ = structure;
    return;
  }
  for (const Statement& statement : statements_) {
    if (statement.ended()) statement.check_all_taken();
  }
  std::erase_if(statements_, [](const Statement& statement) { return statement.ended(); });
  statements_.emplace_back(lexer_, open_.size());
  near_miss_.reset();
}

void TextAuthor::leave() noexcept {
  for (Statement& statement : statements_) statement.leave(open_);
  open_.pop_back();
}

std::int64_t TextAuthor::choose(const Element& element, std::int64_t usual) {
  const Subscript subscript = subscript_of(element.name, open_.back());
  chosen_.reset();
  for (auto statement = statements_.rbegin(); statement != statements_.rend() && !chosen_; ++statement) {
    if (statement->reaches(open_)) chosen_ = statement->take(element.name.text, subscript);
  }
  usual = element.range.nearest(implied(element.name, usual));
  if (!chosen_) return usual;
  places_[element.name.text] = chosen_->value_place;
  chosen_value_ = chosen_->value_for(element);
  if (checked_ && !element.range.admits(chosen_value_)) {
    const char* hint = version_ == 1 && grows_in_version_2(element.name.text) ? "; format_version=2 allows more" : "";
    throw TextError(chosen_->value_place, fmt::format("{} cannot be {:.64} here; expected {}{}", chosen_->name,
                                                      chosen_->value, element.legal_values(), hint));
  }
  if (std::string_view(element.name.text) == "format_version") version_ = chosen_value_;
  return chosen_value_;
}

void TextAuthor::written(const Element& element, std::int64_t value) {
  if (!chosen_ || value == chosen_value_) return;
  throw TextError(chosen_->value_place, fmt::format("the code of {} has no bits that spell {:.64}; expected {}",
                                                    chosen_->name, chosen_->value, element.legal_values()));
}

std::vector<Subscript> TextAuthor::levels_within(int side) const {
  std::vector<Subscript> positions;
  for (const Statement& statement : statements_) {
    if (statement.reaches(open_)) statement.find_levels(side, positions);
  }
  return positions;
}

bool TextAuthor::residual_follows() const {
  const Item& next = lexer_.next();
  const bool named =
      next.name.starts_with("transform_") && (!next.area || open_.back().area.contains(next.area->x, next.area->y));
  return named || !levels_within(kMaxTransformSize).empty();
}

std::int64_t TextAuthor::implied(Name name, std::int64_t usual) {
  if (is(name, "residual_flag")) return residual_follows();
  return by_levels_.value_of(name, open_.back(), [&](int side) { return levels_within(side); }).value_or(usual);
}

void TextAuthor::end_unit() {
  const Item& next = lexer_.next();
  const bool unmatched = !next.name.empty() && !next.is_keyword();
  for (const Statement& statement : statements_) statement.check_all_taken();
  if (unmatched) fail_at_unmatched_name();
}

void TextAuthor::fail_at_unmatched_name() const {
  const Item& item = lexer_.next();
  const std::string& unit = statements_.front().head().name;
  if (near_miss_) {
    throw TextError(item.place, fmt::format("no such {} follows in this {}; expected one such as {}", item.name, unit,
                                            label(*near_miss_)));
  }
  if (meaning_of(item.name).empty()) {
    throw TextError(item.place, fmt::format("unknown name {}; expected a unit, a structure or name=value{}", item.name,
                                            suggest(item.name, known_names())));
  }
  throw TextError(item.place, fmt::format("no structure {0} follows in this {1}; expected {0}=VALUE if it is an "
                                          "element, or else a new sequence, picture or slice",
                                          item.name, unit));
}

void TextAuthor::refuse(const Violation& violation) {
  if (checked_) throw error(violation);
}

TextError TextAuthor::error(const Violation& violation) const {
  const auto place = places_.find(violation.element);
  return {place != places_.end() ? place->second : statements_.back().head().place,
          fmt::format("{}: {}", violation.element, violation.cause)};
}

}  // namespace tiny
