#include "apps/common/command_line/command_line.hpp"

#include <fmt/ranges.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>

#include "apps/common/failure.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/log.hpp"
#include "apps/common/parse.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {
namespace {

CLI::callback_t each_value(const std::string& names, const CommandLine::Reader& read) {
  return [name = names.substr(names.rfind(',') + 1), read](const CLI::results_t& values) {
    for (const std::string& value : values) {
      try {
        read(value);
      } catch (const std::invalid_argument& expected) {
        throw CLI::ValidationError(fmt::format("{} takes {}, not '{}'", name, expected.what(), value));
      }
    }
    return true;
  };
}

/// The layout is our own, since CLI11's changes from release to release and the man pages are made from it.
std::string help_text(const CLI::App& app) {
  constexpr std::size_t kHelpColumn = 30;
  const std::string indent = "\n" + std::string(kHelpColumn, ' ');
  std::string usage = "Usage: " + app.get_name() + " [OPTIONS]";
  std::vector<std::pair<std::string, std::string>> sections{{"Positionals", ""}, {"Options", ""}};
  for (const CLI::Option* option : app.get_options()) {
    const bool positional = option->get_positional();
    if (positional) usage += " [" + option->get_name(true) + "]";
    std::string line = "  " + option->get_name(positional, !positional);
    if (option->get_expected_max() > 0 && !option->get_type_name().empty()) line += " " + option->get_type_name();
    line += line.size() < kHelpColumn ? std::string(kHelpColumn - line.size(), ' ') : indent;
    for (const char letter : option->get_description()) line += letter == '\n' ? indent : std::string(1, letter);
    const std::string title = positional ? "Positionals" : option->get_group();
    auto section = std::ranges::find(sections, title, &std::pair<std::string, std::string>::first);
    if (section == sections.end()) section = sections.insert(section, {title, ""});
    section->second += line + "\n";
  }
  std::string text = app.get_description() + "\n\n" + usage + "\n\n";
  for (const auto& [title, lines] : sections) {
    if (!lines.empty()) text += fmt::format("{}:\n{}\n", title, lines);
  }
  return text + app.get_footer() + "\n";
}

}  // namespace

CommandLine::CommandLine(const std::string& program, const std::string& description, const std::string& examples)
    : app_(std::make_unique<CLI::App>(description, program)) {
  app_->footer("Examples:\n" + examples +
               "\n\nA file named - is standard input or output.\n"
               "Exit status: 0 success, 1 bad input, 2 wrong usage, 3 a file cannot be read or written.");
  app_->set_help_flag("-h,--help", "Print this help")->group(section_);
  const std::string version = fmt::format("{} {} (format version {})", program, TINY_VERSION, tinydec::kFormatVersion);
  app_->set_version_flag("--version", version, "Print the version")->group(section_);
  flag("-q,--quiet", quiet_, "Print no messages but errors");
  flag("-v,--verbose", verbose_, "Say more about the work");
}

CommandLine::~CommandLine() = default;

void CommandLine::flag(const std::string& names, bool& target, const std::string& help) {
  const auto set = [&target] { target = true; };
  app_->add_flag_callback(names, set, help)->group(section_);
}

void CommandLine::option(const std::string& names, const std::string& value_name, const Reader& read,
                         const std::string& help) {
  app_->add_option(names, each_value(names, read), help)->type_name(value_name)->take_all()->group(section_);
}

void CommandLine::flag_with_value(const std::string& name, const std::string& implied, const Reader& read,
                                  const std::string& help) {
  // CLI11 hands over "true" for a bare flag.
  const auto read_or_imply = [implied, read](const std::string& value) { read(value == "true" ? implied : value); };
  app_->add_option(name, each_value(name, read_or_imply), help)->expected(0)->take_all()->group(section_);
}

void CommandLine::text(const std::string& names, const std::string& value_name, std::string& target,
                       const std::string& help) {
  const auto read = [&target](const std::string& value) {
    if (value.empty()) throw std::invalid_argument("a name");
    target = value;
  };
  app_->add_option(names, each_value(names, read), help)->type_name(value_name)->group(section_);
}

void CommandLine::range_options(PictureRange& range) {
  number("--skip", range.first, 0, PictureRange::kAll, "Leave out the first N pictures");
  number("--frames", range.count, 1, PictureRange::kAll, "Stop after N pictures");
}

void CommandLine::machine_options(int& threads, std::string& cpu) {
  constexpr int kMostThreads = 256;
  number("--threads", threads, 0, kMostThreads,
         "Threads to use; 0, the default, is one for each core that may be used");
  std::vector<std::string> targets = tinydec::cpu_targets();
  targets.insert(targets.begin(), "auto");
  const auto read = [&cpu, targets](const std::string& value) { cpu = targets[read_word(value, targets)]; };
  option("--cpu", join(targets, "|"), read, "The kernels to run; all give the same output");
}

bool CommandLine::parse(int argc, const char* const* argv) {
  try {
    app_->parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    print(help_text(*app_));
    return false;
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + "\n");
    return false;
  } catch (const CLI::ParseError& error) {
    refuse(error.what());
  }
  if (verbose_) log::show_from(log::Level::Detail);
  if (quiet_) log::show_from(log::Level::Error);
  return true;
}

bool CommandLine::given(const std::string& name) const { return app_->count(name) > 0; }

void CommandLine::refuse(const std::string& reason) const {
  throw Failure(ExitStatus::Usage, fmt::format("{} (see {} --help)", reason, app_->get_name()));
}

double CommandLine::read_decimal(const std::string& value, double least, double most) {
  double number = 0;
  const char* end = value.data() + value.size();
  if (!value.empty() && std::from_chars(value.data(), end, number, std::chars_format::fixed).ptr == end &&
      number >= least && number <= most)
    return number;
  throw std::invalid_argument(fmt::format("a number from {} to {}", least, most));
}

std::size_t CommandLine::read_word(const std::string& value, const std::vector<std::string>& words) {
  for (std::size_t i = 0; i < words.size(); ++i)
    if (lower_case(words[i]) == lower_case(value)) return i;
  throw std::invalid_argument("one of " + join(words, ", "));
}

std::int64_t CommandLine::read_number(const std::string& value, std::int64_t least, std::int64_t most) {
  if (const auto number = parse_integer(value, least, most)) return *number;
  throw std::invalid_argument(most >= INT32_MAX ? fmt::format("a whole number from {} up", least)
                                                : fmt::format("a whole number from {} to {}", least, most));
}

std::string CommandLine::join(const std::vector<std::string>& words, const std::string& separator) {
  return fmt::format("{}", fmt::join(words, separator));
}

}  // namespace tiny
