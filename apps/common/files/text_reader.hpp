// Reads text line by line, however an editor saved it: byte-order mark, UTF-16, UTF-32, CRLF, no last newline.
#pragma once

#include <optional>
#include <string>

#include "apps/common/files/byte_source.hpp"

namespace tiny {

class TextReader {
 public:
  explicit TextReader(ByteSource& source);

  /// The next line in UTF-8, without its ending; nothing after the last. Bytes of an 8-bit text pass unchanged.
  /// Throws `Failure` at a line so long that the file cannot be text.
  std::optional<std::string> next_line();
  /// The number of the line last returned, from 1.
  [[nodiscard]] std::int64_t line_number() const { return line_number_; }

 private:
  std::int64_t take_unit();
  std::int64_t take_character();

  ByteSource& source_;
  int unit_size_ = 1;
  bool big_endian_ = false;
  bool after_carriage_return_ = false;
  std::int64_t line_number_ = 0;
};

}  // namespace tiny
