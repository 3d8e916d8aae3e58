// What every program's `main` does around its real work, and the one place where the exit status is decided.
#pragma once

#include <functional>
#include <string>

#include "apps/common/failure.hpp"

namespace tiny {

/// Collects the exit status of a program's jobs. The jobs are independent: one that fails does not stop another.
class Outcome {
 public:
  /// Runs a job, and turns whatever it throws into one line and a status. Returns whether it threw nothing.
  bool attempt(const std::function<void()>& job);
  /// For a failure that has been logged already.
  void fail(ExitStatus status);

  /// The highest status of any job.
  [[nodiscard]] ExitStatus status() const { return status_; }

 private:
  ExitStatus status_ = ExitStatus::Success;
};

/// Sets up messages and signals, attempts `body`, and returns the exit status.
int run_program(const std::string& name, const std::function<void(Outcome&)>& body);

}  // namespace tiny
