// Random values for syntax elements, drawn from little more than each one's range. It uses integers only, so that a
// seed gives the same values on every machine.
#pragma once

#include <cstdint>
#include <map>
#include <string_view>

#include "syntax/element.hpp"

namespace tiny {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed), temperament_(static_cast<Temperament>(between(0, 2))) {}

  std::int64_t between(std::int64_t least, std::int64_t most);
  bool percent(std::int64_t probability) { return between(0, 99) < probability; }
  /// Any legal value of the element.
  std::int64_t roll(const Element& element, std::int64_t usual);
  /// Gives every element a new distribution.
  void change_habits() { habits_.clear(); }

 private:
  /// How large a stream's values get. Wild ones saturate the samples, which hides small errors, so not all are wild.
  enum class Temperament { Calm, Lively, Wild };

  /// One element's skewed distribution. Uniform ones would hardly ever give a large block, or a run of similar blocks.
  struct Habit {
    std::int64_t favourite = 0;
    std::int64_t loyalty = 0;   ///< The probability of the favourite, in percent.
    std::int64_t extremes = 0;  ///< The probability of an end of the range, in percent.
    std::int64_t digits = 0;    ///< The most binary digits of an ordinary magnitude.
  };

  Habit new_habit(const Element& element, std::int64_t usual);
  std::int64_t any_of_few(const Element& element);

  std::uint64_t state_;
  Temperament temperament_;
  std::map<std::string_view, Habit> habits_;
};

}  // namespace tiny
