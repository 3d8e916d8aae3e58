// The exit statuses of all programs, and the exception that carries one to `main`.
#pragma once

#include <stdexcept>
#include <string>

namespace tiny {

enum class ExitStatus { Success = 0, BadInput = 1, Usage = 2, FileError = 3 };

/// Ends a job with one line for the user.
class Failure : public std::runtime_error {
 public:
  Failure(ExitStatus status, const std::string& message) : std::runtime_error(message), status_(status) {}
  [[nodiscard]] ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

}  // namespace tiny
