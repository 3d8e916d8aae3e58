#include "apps/common/log.hpp"

#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "apps/common/files/byte_source.hpp"
#include "apps/common/files/descriptors.hpp"

namespace tiny::log {
namespace {

constexpr std::size_t kLinesRemembered = 200;

std::string prefix;
Level least_level = Level::Info;
std::mutex mutex;
std::set<std::string> said;

}  // namespace

void start(const std::string& program) {
  // On a terminal a message first wipes the progress line.
  prefix = (isatty(STDERR_FILENO) ? "\r\x1b[K" : "") + program + ": ";
}

void show_from(Level level) { least_level = level; }

bool shows(Level level) { return level >= least_level; }

void write(Level level, std::string_view message) {
  if (!shows(level)) return;
  // Messages quote file names and file contents, which must neither break the line nor steer the terminal.
  std::string line = (level == Level::Notice ? "notice: " : "") + std::string(message);
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  const std::scoped_lock lock(mutex);
  if (said.contains(line)) return;
  if (level >= Level::Notice && said.size() < kLinesRemembered) said.insert(line);
  write_all(STDERR_FILENO, as_bytes(prefix + line + '\n'));
}

}  // namespace tiny::log
