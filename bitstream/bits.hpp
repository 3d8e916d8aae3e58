// Plain bits, most significant first (specification: Bits and codes).
//
// The reader and the writer have the same call, `bits(value, count)`. It returns the bits that are in the stream: the
// writer puts `value` there first, and the reader ignores it. So a code such as Exp-Golomb is written down only once.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tiny {

class BitReader {
 public:
  static constexpr bool kReads = true;

  explicit BitReader(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  /// Reads up to 32 bits. Past the end they are zeros, and `overrun` turns true.
  std::uint32_t bits(std::uint32_t /*value*/, int count) {
    std::uint32_t result = 0;
    for (int i = 0; i < count; ++i, ++position_) {
      const std::uint32_t byte = position_ / 8 < bytes_.size() ? bytes_[position_ / 8] : 0;
      result = result << 1 | (byte >> (7 - position_ % 8) & 1);
    }
    return result;
  }

  [[nodiscard]] std::uint64_t position() const { return position_; }
  [[nodiscard]] bool overrun() const { return position_ > 8 * bytes_.size(); }
  [[nodiscard]] std::span<const std::uint8_t> bytes() const { return bytes_; }

 private:
  std::span<const std::uint8_t> bytes_;
  std::uint64_t position_ = 0;
};

class BitWriter {
 public:
  static constexpr bool kReads = false;

  /// Writes the low `count` bits of `value`, up to 32.
  std::uint32_t bits(std::uint32_t value, int count) {
    for (int i = count - 1; i >= 0; --i, ++position_) {
      if (position_ % 8 == 0) bytes_.push_back(0);
      bytes_.back() |= (value >> i & 1) << (7 - position_ % 8);
    }
    return value & ((std::uint64_t{1} << count) - 1);
  }

  [[nodiscard]] std::uint64_t position() const { return position_; }
  [[nodiscard]] const std::vector<std::uint8_t>& bytes() const { return bytes_; }

 private:
  std::vector<std::uint8_t> bytes_;
  std::uint64_t position_ = 0;
};

}  // namespace tiny
