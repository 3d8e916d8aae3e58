#include "apps/common/command_line/progress.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "apps/common/log.hpp"

namespace tiny {

Progress::Progress() : enabled_(isatty(STDERR_FILENO) && log::shows(log::Level::Info)) {}

Progress::~Progress() {
  if (shown_) std::fputs("\r\x1b[K", stderr);
}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::update(std::int64_t pictures, std::optional<double> fraction) {
  constexpr double kSecondsBetweenUpdates = 0.2;
  if (!enabled_) return;
  const double elapsed = seconds();
  if (elapsed < next_update_) return;
  next_update_ = elapsed + kSecondsBetweenUpdates;
  std::string line = fmt::format("\r{} pictures, {:.1f} a second", pictures, pictures / elapsed);
  if (fraction && *fraction > 0) {
    const double done = std::min(*fraction, 1.0);
    const auto left = static_cast<std::int64_t>(elapsed * (1 - done) / done);
    line += fmt::format(", {:.0f}%, {}:{:02} left", 100 * done, left / 60, left % 60);
  }
  std::fputs((line + "\x1b[K").c_str(), stderr);
  shown_ = true;
}

}  // namespace tiny
