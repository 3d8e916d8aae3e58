#include "apps/report/syntax_columns.hpp"

#include "apps/common/meanings.hpp"

namespace tiny::report {
namespace {

/// Positions are rounded, and costs are their differences, so that the costs still add up to the size of the unit.
std::int64_t in_hundredths(Ticks position) {
  constexpr Ticks kHundredth = kTicksPerBit / 100;
  return (position + kHundredth / 2) / kHundredth;
}

}  // namespace

void SyntaxColumns::write_term(const Term& term, int index) {
  const auto [entry, is_new] = term_numbers_.try_emplace({term.name, term.role, term.words.size()}, terms_.size() + 1);
  if (is_new) terms_.push_back(term);
  for (; ends_due_ > 0; --ends_due_) term_column_.write_number(0);
  term_column_.write_number(entry->second);
  term_column_.write_number(index);
}

void SyntaxColumns::enter(const Structure& structure) {
  write_term({structure.name.text, "structure", {}}, structure.name.index);
  const Rect area = structure.area;
  const Rect outer = open_.back();
  for (const int number : {area.x - outer.x, area.y - outer.y, area.w, area.h, structure.name.shift})
    area_column_.write_number(number);
  open_.push_back(area);
}

void SyntaxColumns::element(const TracedElement& element) {
  const std::string_view role = element.quantiser_state >= 0 ? "dependent" : element.arithmetic ? "arithmetic" : "bits";
  write_term({element.name.text, role, element.words}, element.name.index);
  value_column_.write_number(element.value);
  const std::int64_t cost = in_hundredths(element.position + element.cost) - in_hundredths(element.position);
  fine_cost_column_.write(std::array{static_cast<std::uint8_t>(cost & 255)});
  coarse_cost_column_.write_number(cost >> 8);
  const std::size_t owner = element.within.area.w > 0 ? element.block : owner_;
  owner_column_.write_number(static_cast<std::int64_t>(owner - owner_));
  owner_ = owner;
  if (element.quantiser_state >= 0) state_column_.write_number(element.quantiser_state);
}

void SyntaxColumns::leave() noexcept {
  ++ends_due_;
  open_.pop_back();
}

void SyntaxColumns::move_to(OutputFile& output, const std::string& prefix) {
  term_column_.move_to(output, prefix + "-terms");
  area_column_.move_to(output, prefix + "-areas");
  value_column_.move_to(output, prefix + "-values");
  fine_cost_column_.move_to(output, prefix + "-fine-costs");
  coarse_cost_column_.move_to(output, prefix + "-coarse-costs");
  owner_column_.move_to(output, prefix + "-owners");
  state_column_.move_to(output, prefix + "-states");
  ends_due_ = 0;
  owner_ = 0;
}

void SyntaxColumns::write_terms(JsonWriter& json) const {
  json.key("terms").open('[');
  for (const Term& term : terms_) {
    json.open('{').field("name", term.name).field("role", term.role).list("words", term.words);
    json.field("help", AnyText{meaning_of(term.name)}).close('}');
  }
  json.close(']');
}

}  // namespace tiny::report
