// Messages to the user, on standard error. Only log.cpp includes spdlog, which is slow to compile.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>

namespace tiny::log {

/// `-v` shows all of these, the default is from `Info` up, and `-q` leaves only errors.
enum class Level { Detail, Info, Notice, Error, Nothing };

/// Every message starts with the program's name. The variable SPDLOG_LEVEL sets the level, until `show_from` is called.
void start(const std::string& program);
void show_from(Level level);
[[nodiscard]] bool shows(Level level);
/// Several jobs may meet the same fault, so an error or a notice is printed only once.
void write(Level level, std::string_view message);

template <typename... Args>
void detail(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::Detail, fmt::format(format, std::forward<Args>(args)...));
}
template <typename... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::Info, fmt::format(format, std::forward<Args>(args)...));
}
template <typename... Args>
void notice(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::Notice, fmt::format(format, std::forward<Args>(args)...));
}
template <typename... Args>
void error(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::Error, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace tiny::log
