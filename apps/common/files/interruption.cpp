#include "apps/common/files/interruption.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace tiny {
namespace {

std::atomic<int> guards = 0;
std::atomic<int> waiting_signal = 0;

/// Ends the program by the signal itself, not by `exit`, so that a shell loop around it stops too.
void end_by(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void on_signal(int number) {
  if (waiting_signal.exchange(number) != 0 || guards == 0) end_by(number);
}

}  // namespace

void handle_interruptions() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(number, on_signal) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

Uninterrupted::Uninterrupted(bool active) : active_(active) {
  if (active_ && guards++ == 0 && waiting_signal != 0) end_by(waiting_signal);
}

Uninterrupted::~Uninterrupted() {
  if (active_ && --guards == 0 && waiting_signal != 0) end_by(waiting_signal);
}

}  // namespace tiny
