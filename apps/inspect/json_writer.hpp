// Writes JSON piece by piece, with no tree in memory: a trace has hundreds of millions of lines.
#pragma once

#include <charconv>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>

#include "apps/inspect/sink.hpp"

namespace tiny {

/// A cost, to be written as a number of bits.
struct Bits {
  Ticks ticks;
};

/// Text that may need escaping. A plain string is taken to be one of our own names, and is not escaped.
struct AnyText {
  std::string_view text;
};

class JsonWriter {
 public:
  /// `bracket` is one of { [ ] }.
  JsonWriter& open(char bracket) {
    separate();
    text_ += bracket;
    after_value_ = false;
    return *this;
  }
  JsonWriter& close(char bracket) {
    text_ += bracket;
    after_value_ = true;
    return *this;
  }
  JsonWriter& key(std::string_view name) {
    value(name);
    text_ += ':';
    after_value_ = false;
    return *this;
  }
  JsonWriter& field(std::string_view name, const auto& content) { return key(name).value(content); }

  JsonWriter& value(std::integral auto number) {
    separate();
    if constexpr (std::same_as<decltype(number), bool>) {
      text_ += number ? "true" : "false";
    } else {
      char digits[24];
      text_.append(digits, std::to_chars(digits, std::end(digits), number).ptr - digits);
    }
    return *this;
  }
  JsonWriter& value(std::string_view name) {
    separate();
    text_ += '"';
    text_ += name;
    text_ += '"';
    return *this;
  }
  JsonWriter& value(Bits bits);
  JsonWriter& value(AnyText any);

  JsonWriter& list(std::string_view name, const auto& items) {
    key(name).open('[');
    for (const auto& item : items) value(item);
    return close(']');
  }

  /// Ends one value of JSON Lines.
  JsonWriter& end_line() {
    text_ += '\n';
    after_value_ = false;
    return *this;
  }

  /// Passes on what has been written so far.
  void move_to(auto& output) {
    output.write(std::string_view(text_));
    text_.clear();
  }

 private:
  void separate() {
    if (after_value_) text_ += ',';
    after_value_ = true;
  }

  std::string text_;
  bool after_value_ = false;
};

}  // namespace tiny
