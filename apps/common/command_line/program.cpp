#include "apps/common/command_line/program.hpp"

#include <algorithm>
#include <csignal>
#include <new>
#include <system_error>

#include "apps/common/files/descriptors.hpp"
#include "apps/common/files/interruption.hpp"
#include "apps/common/log.hpp"

namespace tiny {

bool Outcome::attempt(const std::function<void()>& job) {
  try {
    job();
    return true;
  } catch (const Failure& failure) {
    log::write(log::Level::Error, failure.what());
    fail(failure.status());
  } catch (const std::bad_alloc&) {
    log::write(log::Level::Error, "out of memory");
  } catch (const std::system_error& error) {
    log::error("the system is short of memory or threads: {}", error.what());
  } catch (const std::exception& error) {
    log::write(log::Level::Error, error.what());
  }
  fail(ExitStatus::BadInput);
  return false;
}

void Outcome::fail(ExitStatus status) { status_ = std::max(status_, status); }

int run_program(const std::string& name, const std::function<void(Outcome&)>& body) {
  occupy_standard_descriptors();
  // A closed pipe and a file size limit then fail the write, where they can be explained.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  handle_interruptions();
  log::start(name);
  Outcome outcome;
  outcome.attempt([&] { body(outcome); });
  return static_cast<int>(outcome.status());
}

}  // namespace tiny
