// A Tiny stream from a file, and the wording of its errors: a foreign file is named for what it looks like.
#pragma once

#include <string>
#include <vector>

#include "apps/common/files/input_file.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

class StreamInput {
 public:
  /// Throws `Failure` if the file cannot be read or is empty.
  explicit StreamInput(const std::string& path);

  /// The next piece, valid until the next call; empty at the end. Throws `Failure` if reading fails.
  std::span<const std::uint8_t> next_piece();
  /// The error as one line that starts with the file's name.
  std::string describe(const tinydec::Error& error);

  [[nodiscard]] const InputFile& file() const { return file_; }

 private:
  InputFile file_;
  std::vector<std::uint8_t> start_;  ///< The first bytes, kept in case they turn out to be no stream.
};

}  // namespace tiny
