#include "apps/common/command_line/program.hpp"

#include <csignal>
#include <new>
#include <system_error>

#include "apps/common/log.hpp"

namespace tiny {
namespace {

ExitStatus run_and_report(const std::function<ExitStatus()>& body) {
  try {
    return body();
  } catch (const ClosedPipe&) {
    return ExitStatus::Success;
  } catch (const Failure& failure) {
    log::write(log::Level::Error, failure.what());
    return failure.status();
  } catch (const std::bad_alloc&) {
    log::write(log::Level::Error, "out of memory");
  } catch (const std::system_error& error) {
    log::error("the system is short of memory or threads: {}", error.what());
  } catch (const std::exception& error) {
    log::write(log::Level::Error, error.what());
  }
  return ExitStatus::BadInput;
}

}  // namespace

int run_program(const std::string& name, const std::function<ExitStatus()>& body) {
  // A closed pipe and a file size limit then fail the write, where they can be explained.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  log::start(name);
  return static_cast<int>(run_and_report(body));
}

}  // namespace tiny
