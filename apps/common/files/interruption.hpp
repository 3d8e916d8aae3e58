// Ctrl-C, SIGTERM and SIGHUP end a program at once, but never in the middle of a piece of a file.
#pragma once

namespace tiny {

/// Signals that the parent has had ignored, as nohup does, stay ignored.
void handle_interruptions();

/// While an active one lives, a first signal waits. A second does not.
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
