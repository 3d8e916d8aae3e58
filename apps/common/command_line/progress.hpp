// A progress line for long work, shown only on a terminal.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace tiny {

class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Wipes the line.
  ~Progress();

  /// Cheap enough to call for each picture. `fraction` of the work is done, from 0 to 1, if that is known.
  void update(std::int64_t pictures, std::optional<double> fraction);
  [[nodiscard]] double seconds() const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool enabled_;
  bool shown_ = false;
  double next_update_ = 0.5;  ///< In seconds. Short work ends before the line first appears.
};

}  // namespace tiny
