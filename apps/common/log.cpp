#include "apps/common/log.hpp"

#include <spdlog/cfg/env.h>
#include <spdlog/sinks/base_sink.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <set>

#include "apps/common/files/byte_source.hpp"
#include "apps/common/files/descriptors.hpp"

namespace tiny::log {
namespace {

/// spdlog's own sink for standard error uses stdio, which loses text when a pipe is full and non-blocking.
class StandardErrorSink : public spdlog::sinks::base_sink<std::mutex> {
  static constexpr std::size_t kLinesRemembered = 200;

  void sink_it_(const spdlog::details::log_msg& message) override {
    std::string line = message.level == spdlog::level::warn ? "notice: " : "";
    line.append(message.payload.data(), message.payload.size());
    // Messages quote file names and file contents, which must neither break the line nor steer the terminal.
    const auto is_control = [](unsigned char c) { return c < ' ' || c == 0x7f; };
    std::ranges::replace_if(line, is_control, '?');
    if (printed_.contains(line)) return;
    if (message.level >= spdlog::level::warn && printed_.size() < kLinesRemembered) printed_.insert(line);
    const std::string_view program(message.logger_name.data(), message.logger_name.size());
    write_all(STDERR_FILENO, as_bytes(fmt::format("{}{}: {}\n", wipe_progress_line_, program, line)));
  }
  void flush_() override {}

  std::string_view wipe_progress_line_ = isatty(STDERR_FILENO) ? "\r\x1b[K" : "";
  std::set<std::string> printed_;
};

std::shared_ptr<spdlog::logger> logger_named(const std::string& program) {
  return std::make_shared<spdlog::logger>(program, std::make_shared<StandardErrorSink>());
}

std::shared_ptr<spdlog::logger> logger = logger_named("tiny");

spdlog::level::level_enum in_spdlog(Level level) {
  namespace to = spdlog::level;
  return std::array{to::debug, to::info, to::warn, to::err, to::off}[static_cast<int>(level)];
}

}  // namespace

void start(const std::string& program) {
  logger = logger_named(program);
  spdlog::register_logger(logger);
  spdlog::cfg::load_env_levels();
}

void show_from(Level level) { logger->set_level(in_spdlog(level)); }

bool shows(Level level) { return logger->should_log(in_spdlog(level)); }

void write(Level level, std::string_view message) {
  logger->log(in_spdlog(level), spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace tiny::log
