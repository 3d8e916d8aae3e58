// Declares and parses a program's options. Only command_line.cpp includes CLI11, which is slow to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "apps/common/command_line/picture_range.hpp"

namespace CLI {
class App;
}

namespace tiny {

/// `names` is a list such as "-o,--output"; a name without a dash is a positional argument.
class CommandLine {
 public:
  /// Receives an option's value, and may refuse it by throwing std::invalid_argument with what was expected.
  using Reader = std::function<void(const std::string&)>;

  /// Adds --help, which ends with `examples`, and --version, -q and -v.
  CommandLine(const std::string& program, const std::string& description, const std::string& examples);
  ~CommandLine();

  /// The options declared from here on stand under this heading in --help.
  void section(const std::string& heading) { section_ = heading; }

  void flag(const std::string& names, bool& target, const std::string& help);
  /// An option that may be given many times: `read` gets each value in turn.
  void option(const std::string& names, const std::string& value_name, const Reader& read, const std::string& help);
  /// `--name` or `--name=VALUE`; the first form reads as `implied`. It never takes the next argument.
  void flag_with_value(const std::string& name, const std::string& implied, const Reader& read,
                       const std::string& help);
  /// A file name or other text that is not empty.
  void text(const std::string& names, const std::string& value_name, std::string& target, const std::string& help);

  template <typename Target>
  void number(const std::string& names, Target& target, std::int64_t least, std::int64_t most,
              const std::string& help) {
    const auto read = [&target, least, most](const std::string& value) { target = read_number(value, least, most); };
    option(names, "N", read, help);
  }

  /// A number that may have a fraction, such as 2.5.
  template <typename Target>
  void decimal(const std::string& names, const std::string& value_name, Target& target, double least, double most,
               const std::string& help) {
    const auto read = [&target, least, most](const std::string& value) { target = read_decimal(value, least, most); };
    option(names, value_name, read, help);
  }

  template <typename Value, typename Target>
  void choice(const std::string& names, Target& target, const std::vector<std::pair<std::string, Value>>& choices,
              const std::string& help) {
    std::vector<std::string> words;
    words.reserve(choices.size());
    for (const auto& choice : choices) words.push_back(choice.first);
    const auto read = [&target, choices, words](const std::string& value) {
      target = choices[read_word(value, words)].second;
    };
    option(names, join(words, "|"), read, help);
  }

  /// --skip and --frames.
  void range_options(PictureRange& range);
  /// --threads and --cpu.
  void machine_options(int& threads, std::string& cpu);

  /// False if --help or --version has been answered and nothing is left to do. Throws `Failure` on wrong usage.
  [[nodiscard]] bool parse(int argc, const char* const* argv);
  [[nodiscard]] bool given(const std::string& name) const;
  /// Throws the `Failure` for wrong usage, with a pointer to --help.
  [[noreturn]] void refuse(const std::string& reason) const;

  /// The position of `value` among `words`, for a `Reader`.
  static std::size_t read_word(const std::string& value, const std::vector<std::string>& words);
  static double read_decimal(const std::string& value, double least, double most);

 private:
  static std::int64_t read_number(const std::string& value, std::int64_t least, std::int64_t most);
  static std::string join(const std::vector<std::string>& words, const std::string& separator);

  std::unique_ptr<CLI::App> app_;
  std::string section_ = "Options";
  bool quiet_ = false;
  bool verbose_ = false;
};

}  // namespace tiny
