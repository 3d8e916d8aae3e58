#include "apps/tinyasm/dice.hpp"

#include <algorithm>

#include "apps/inspect/structure.hpp"

namespace tiny {
namespace {

/// Whether the values are a short list of choices, and not magnitudes.
bool is_few(Range range) { return range.min >= 0 && range.max <= 128; }

/// The probability of a 1, in percent: low for flags that switch much syntax off, and high for those that enable it.
int probability_of_flag(std::string_view name) {
  constexpr auto kRare = words("skip_flag", "intra_flag", "sbtmvp_flag", "affine_flag", "ciip_flag", "smvd_flag",
                               "ref_weighted_flag", "window_flag", "size_override_flag", "transform_skip_flag");
  if (name == "lossless_flag") return 10;
  if (name.ends_with("_enabled_flag")) return 70;
  return std::ranges::find(kRare, name) != kRare.end() ? 25 : 50;
}

}  // namespace

std::int64_t Dice::between(std::int64_t least, std::int64_t most) {
  // SplitMix64.
  std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
  mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
  mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
  return least + static_cast<std::int64_t>((mixed ^ mixed >> 31) % static_cast<std::uint64_t>(most - least + 1));
}

std::int64_t Dice::any_of_few(const Element& element) {
  const Range range = element.range;
  if (range.min == 0 && range.max == 1) return percent(probability_of_flag(element.name.text));
  const bool quantiser = is(element.name, "qp") || is(element.name, "slice_qp");
  const std::int64_t most = quantiser && temperament_ == Temperament::Calm ? 30 : range.max;
  return range.min + range.step * between(0, (most - range.min) / range.step);
}

Dice::Habit Dice::new_habit(const Element& element, std::int64_t usual) {
  Habit habit;
  if (is_few(element.range)) {
    habit.favourite = percent(25) ? usual : any_of_few(element);
    habit.loyalty = percent(50) ? 0 : between(0, 90);
    return habit;
  }
  const std::int64_t all_digits = floor_log2(std::max(-element.range.min, element.range.max)) + 1;
  habit.favourite = usual;
  habit.loyalty = between(0, 90);
  if (temperament_ == Temperament::Wild) {
    habit.extremes = percent(20) ? 100 : between(0, 30);
    habit.digits = percent(50) ? all_digits : between(1, all_digits);
  } else {
    habit.extremes = temperament_ == Temperament::Lively && percent(20);
    habit.digits = std::min(all_digits, between(1, temperament_ == Temperament::Lively ? 9 : 5));
  }
  return habit;
}

std::int64_t Dice::roll(const Element& element, std::int64_t usual) {
  auto known = habits_.find(element.name.text);
  if (known == habits_.end()) known = habits_.emplace(element.name.text, new_habit(element, usual)).first;
  const Habit& habit = known->second;
  const Range range = element.range;
  if (percent(habit.loyalty)) return range.nearest(habit.favourite);
  if (is_few(range)) return any_of_few(element);
  if (percent(habit.extremes)) return percent(50) ? range.min : range.max;
  const std::int64_t magnitude = between(0, std::int64_t{1} << between(0, habit.digits));
  return range.nearest(range.min < 0 && percent(50) ? -magnitude : magnitude);
}

}  // namespace tiny
