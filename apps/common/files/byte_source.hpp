// Buffered sequential input, which can be peeked at: from a file, a pipe, a decompressor or memory.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace tiny {

inline std::string_view as_text(std::span<const std::uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline std::span<const std::uint8_t> as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// A span that a method returns is valid until the next call.
class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// The next `count` bytes, or all that are left, without taking them.
  std::span<const std::uint8_t> peek(std::size_t count);
  /// Takes whatever has arrived, up to `most` bytes, and waits only if that is nothing. Empty at the end.
  std::span<const std::uint8_t> take_some(std::size_t most = SIZE_MAX);
  /// Takes one byte, or returns -1 at the end.
  int take_byte() { return next_ < end_ || refill() ? buffer_[next_++] : -1; }
  /// These two return how many bytes there were, which falls short only at the end.
  std::size_t read(std::span<std::uint8_t> into);
  std::uint64_t skip(std::uint64_t count);

  /// How many bytes have been taken.
  [[nodiscard]] std::uint64_t position() const { return produced_ - buffered(); }

 protected:
  [[nodiscard]] std::size_t buffered() const { return end_ - next_; }
  /// Delivers at least one more byte, or none at the end.
  virtual std::size_t produce(std::span<std::uint8_t> into) = 0;
  /// Passes over up to `count` bytes if that is quicker than producing them, and says how many.
  virtual std::uint64_t jump(std::uint64_t /*count*/) { return 0; }

 private:
  bool refill();

  std::vector<std::uint8_t> buffer_;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  std::uint64_t produced_ = 0;
};

/// Reads memory, which must outlive this object.
class MemorySource : public ByteSource {
 public:
  explicit MemorySource(std::span<const std::uint8_t> bytes) : rest_(bytes) {}
  explicit MemorySource(std::string_view text) : rest_(as_bytes(text)) {}

 private:
  std::size_t produce(std::span<std::uint8_t> into) override;

  std::span<const std::uint8_t> rest_;
};

}  // namespace tiny
