// A file or standard output, buffered, and compressed if its name ends in .gz.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "apps/common/files/gzip.hpp"
#include "apps/common/files/interruption.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

enum class Content { Binary, Text };

/// The file is first touched when there is something to write, so bad input leaves an existing one as it was.
/// After each `flush` it is a valid file, compressed or not. A failed write throws `Failure` with the system's reason.
class OutputFile {
 public:
  /// "-" is standard output. Refuses at once a path that cannot be written or is one of `inputs`, and binary data
  /// for a terminal.
  OutputFile(const std::string& path, Content content, const std::vector<std::string>& inputs = {});
  struct StandardError {};
  explicit OutputFile(StandardError /*tag*/);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Saves what was written before an exception, but cannot report a failure: call `close`.
  ~OutputFile();

  void write(std::span<const std::uint8_t> bytes);
  void write(std::string_view text) { write(as_bytes(text)); }
  /// Writes a plane row by row. A wide plane goes to the system without being copied.
  void write(const tinydec::Plane& plane);
  /// Passes on what is buffered.
  void flush();
  /// Completes the file, and creates it even if nothing was written.
  void close();

  [[nodiscard]] bool is_terminal() const;
  /// The reader of a pipe has seen enough, as `head` does. That is no failure; further writes go nowhere.
  [[nodiscard]] bool abandoned() const { return abandoned_; }
  /// Returns a guard that defers signals, so that what is written and flushed during its life is not cut short.
  [[nodiscard]] Uninterrupted in_one_piece();

 private:
  void open();
  void write_through(std::span<const std::uint8_t> bytes);
  void check(bool succeeded);

  std::string path_;
  int descriptor_ = -1;
  bool regular_ = false;
  bool abandoned_ = false;
  bool finished_ = false;  ///< Closed, or failed.
  std::vector<std::uint8_t> buffer_;
  std::optional<GzipWriter> gzip_;
};

/// Whether writing both outputs would mix them in one file or pipe.
[[nodiscard]] bool same_output(const std::string& first, const std::string& second);

/// Writes a short text to standard output at once.
void print(std::string_view text);

}  // namespace tiny
