// Reads a Tiny stream from a file, bare or in MPEG-TS, and words its errors. A foreign file is named by its type.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "apps/common/failure.hpp"
#include "apps/common/files/input_file.hpp"
#include "bitstream/unit.hpp"
#include "tinydec/decoder.hpp"
#include "transport/unwrapper.hpp"

namespace tiny {

/// The decoder's settings as every program starts with them.
inline tinydec::Settings program_settings() {
  return {.any_format = true, .max_pixels_advice = "--max-pixels raises it"};
}

/// Jobs parse to different depths, so they can stop at different faults. Only the earliest in the stream is logged.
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
  /// Throws `Failure` if the file cannot be read or is empty. Faults go to `earliest`, if there is one. Unless
  /// `goes_on` is set, a lost transport packet counts as a failed read.
  explicit StreamInput(const std::string& path, EarliestFault* earliest = nullptr, bool goes_on = false);

  /// The next piece, valid until the next call; empty at the end. Throws `Failure` if reading fails.
  std::span<const std::uint8_t> next_piece();
  /// Like `next_piece`, but a failed read ends the stream instead of throwing, and `read_failure` says why.
  std::span<const std::uint8_t> next_piece_or_end();
  [[nodiscard]] const std::optional<Failure>& read_failure() const { return read_failure_; }
  /// Hands over each NAL unit with its bytes, for as long as `take` returns true. Throws `Failure` at damage.
  void for_each_unit(const std::function<bool(const NalUnit&, std::span<const std::uint8_t>)>& take);
  /// Logs a fault. A badly damaged stream has thousands, so only -v shows more than the first few.
  void report(const tinydec::Error& error);
  /// Logs how many faults were not shown, or that skipping to picture `first` left none of the stream's `pictures`.
  void sum_up(std::int64_t pictures, std::int64_t first) const;
  [[nodiscard]] std::int64_t faults() const { return faults_; }
  /// The error as one line that starts with the file's name.
  std::string describe(const tinydec::Error& error);

  /// Whether `next_piece` will not block. Transport packets that wait in a pipe may all belong to other streams.
  [[nodiscard]] bool has_more_at_hand() const {
    return file_.has_more_at_hand() && (!unwrapper_.is_transport_stream() || file_.fraction_read());
  }
  [[nodiscard]] ts::Unwrapper& unwrapper() { return unwrapper_; }
  [[nodiscard]] const InputFile& file() const { return file_; }

 private:
  InputFile file_;
  EarliestFault* earliest_;
  bool goes_on_;
  ts::Unwrapper unwrapper_;
  bool ended_ = false;
  std::optional<Failure> read_failure_;
  std::int64_t faults_ = 0;
  std::vector<std::uint8_t> start_;  ///< The first bytes, kept in case they turn out to be no stream.
};

}  // namespace tiny
