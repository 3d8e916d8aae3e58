#include "apps/common/log.hpp"

#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace tiny::log {
namespace {

spdlog::level::level_enum spdlog_level(Level level) {
  constexpr std::array kLevels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn, spdlog::level::err};
  return kLevels[static_cast<int>(level)];
}

}  // namespace

void start(const std::string& program) {
  spdlog::set_default_logger(spdlog::stderr_logger_mt(program));
  // On a terminal a message first wipes the progress line.
  spdlog::set_pattern(isatty(STDERR_FILENO) ? "\r\x1b[K%n: %v" : "%n: %v");
}

void show_from(Level level) { spdlog::set_level(spdlog_level(level)); }

bool shows(Level level) { return spdlog::should_log(spdlog_level(level)); }

void write(Level level, std::string_view message) {
  // Messages quote file names and file contents, which must neither break the line nor steer the terminal.
  std::string line = (level == Level::Notice ? "notice: " : "") + std::string(message);
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  spdlog::default_logger_raw()->log(spdlog_level(level), spdlog::string_view_t(line));
}

}  // namespace tiny::log
