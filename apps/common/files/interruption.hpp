// Signal handling: Ctrl-C, SIGTERM and SIGHUP end a program at once, but never in the middle of a guarded write.
#pragma once

namespace tiny {

/// Installs the handlers. A signal that the parent process ignores, as nohup does, stays ignored.
void handle_interruptions();

/// While an active guard exists, the first signal is deferred. A second signal ends the program at once.
class Uninterrupted {
 public:
  explicit Uninterrupted(bool active);
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted();

 private:
  bool active_;
};

}  // namespace tiny
