// The data of a report travels in chunks: script elements that hold deflated bytes as base64, which no browser runs.
// The page unpacks a chunk only when it is needed (page/chunks.js), and no text in one can be taken for markup.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "apps/common/files/output_file.hpp"

namespace tiny::report {

/// In noisy data, deflate's accidental matches cost more than they save, so it is limited to run lengths.
enum class Texture { Repetitive, Noisy };

class Chunk {
 public:
  explicit Chunk(Texture texture = Texture::Repetitive) : texture_(texture) {}

  void write(std::span<const std::uint8_t> bytes) { bytes_.insert(bytes_.end(), bytes.begin(), bytes.end()); }
  void write(std::string_view text) { write(as_bytes(text)); }
  /// A zigzag varint: 0, -1, 1, -2, ... map to 0, 1, 2, 3, ..., and go seven bits to a byte, the lowest first.
  void write_number(std::int64_t number) {
    auto rest = static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
    for (; rest >= 128; rest >>= 7) bytes_.push_back(128 | (rest & 127));
    bytes_.push_back(rest);
  }

  /// Writes the script element, and empties the chunk.
  void move_to(OutputFile& output, const std::string& id);

 private:
  [[maybe_unused]] Texture texture_;  ///< The playground's build does not compress.
  std::vector<std::uint8_t> bytes_;
};

}  // namespace tiny::report
