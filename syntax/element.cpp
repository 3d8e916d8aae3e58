#include "syntax/element.hpp"

#include <utility>

namespace tiny {

std::string Element::spell(std::int64_t value) const {
  return value >= 0 && std::cmp_less(value, words.size()) ? std::string(words[value]) : std::to_string(value);
}

std::string Element::legal_values() const {
  std::string text = spell(range.min);
  if (range.min == range.max) return text;
  if (words.empty() && range.step > 1) {
    return text + (range.min + range.step == range.max ? " or " : ", " + spell(range.min + range.step) + " ... ") +
           spell(range.max);
  }
  if (words.empty()) return text + ".." + spell(range.max) + (range.nonzero ? " except 0" : "");
  for (std::int64_t value = range.min + 1; value <= range.max; ++value) text += ", " + spell(value);
  return text;
}

}  // namespace tiny
