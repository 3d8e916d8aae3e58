// A Tiny stream from a file, and the wording of its errors: a foreign file is named for what it looks like.
#pragma once

#include <string>
#include <vector>

#include "apps/common/files/input_file.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// Jobs that stop at their first fault meet different ones, as they look more or less deep. The earliest is logged.
class EarliestFault {
 public:
  void offer(std::uint64_t offset, std::string line);
  void log() const;

 private:
  std::uint64_t offset_ = UINT64_MAX;
  std::string line_;
};

class StreamInput {
 public:
  /// Throws `Failure` if the file cannot be read or is empty. Faults go to `earliest`, if there is one.
  explicit StreamInput(const std::string& path, EarliestFault* earliest = nullptr);

  /// The next piece, valid until the next call; empty at the end. Throws `Failure` if reading fails.
  std::span<const std::uint8_t> next_piece();
  /// Logs a fault. A badly damaged stream has thousands, so only -v shows more than the first few.
  void report(const tinydec::Error& error);
  /// Logs how many faults went unsaid, or that skipping to picture `first` left none of the stream's `pictures`.
  void sum_up(std::int64_t pictures, std::int64_t first) const;
  [[nodiscard]] std::int64_t faults() const { return faults_; }
  /// The error as one line that starts with the file's name.
  std::string describe(const tinydec::Error& error);

  [[nodiscard]] bool has_more_at_hand() const { return file_.has_more_at_hand(); }
  [[nodiscard]] const InputFile& file() const { return file_; }

 private:
  InputFile file_;
  EarliestFault* earliest_;
  std::int64_t faults_ = 0;
  std::vector<std::uint8_t> start_;  ///< The first bytes, kept in case they turn out to be no stream.
};

}  // namespace tiny
