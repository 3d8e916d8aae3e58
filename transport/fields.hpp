// Reads or writes the fixed-length fields of MPEG-TS. One description of a header serves to read, write and trace it.
#pragma once

#include <string_view>

#include "bitstream/bits.hpp"

namespace tiny::ts {

using Bytes = std::span<const std::uint8_t>;

struct Field {
  std::string_view name;
  std::uint64_t bit_offset = 0;
  int bits = 0;
  std::uint32_t value = 0;
  std::string_view meaning;
};

class FieldReader {
 public:
  /// If there is a `log`, each field is added to it, with its offset counted as if `bytes` began at byte `origin`.
  explicit FieldReader(Bytes bytes, std::vector<Field>* log = nullptr, std::uint64_t origin = 0)
      : reader_(bytes), log_(log), origin_(origin) {}

  template <typename Value>
  void field(std::string_view name, int bits, Value& value, std::string_view meaning) {
    const std::uint64_t start = 8 * origin_ + reader_.position();
    value = static_cast<Value>(reader_.bits(0, bits));
    if (log_ != nullptr) log_->push_back({name, start, bits, static_cast<std::uint32_t>(value), meaning});
  }
  /// A field that the writer sets to `value` and the reader ignores.
  void usual(std::string_view name, int bits, std::uint32_t value, std::string_view meaning) {
    field(name, bits, value, meaning);
  }
  /// Whether a list that ends before byte `end` has an item `i`.
  bool has_item(auto& list, std::size_t i, std::size_t end) {
    if (position() < end && !overrun()) list.emplace_back();
    return i < list.size();
  }
  void pass_to(std::size_t byte) {
    while (position() < byte && !overrun()) reader_.bits(0, 8);
  }

  [[nodiscard]] std::size_t position() const { return reader_.position() / 8; }
  [[nodiscard]] bool overrun() const { return reader_.overrun(); }

 private:
  BitReader reader_;
  std::vector<Field>* log_;
  std::uint64_t origin_;
};

class FieldWriter {
 public:
  void field(std::string_view /*name*/, int bits, std::uint32_t value, std::string_view /*meaning*/) {
    writer_.bits(value, bits);
  }
  void usual(std::string_view name, int bits, std::uint32_t value, std::string_view meaning) {
    field(name, bits, value, meaning);
  }
  static bool has_item(const auto& list, std::size_t i, std::size_t /*end*/) { return i < list.size(); }
  /// Writes stuffing up to this byte.
  void pass_to(std::size_t byte) {
    while (position() < byte) writer_.bits(0xFF, 8);
  }

  [[nodiscard]] std::size_t position() const { return writer_.position() / 8; }
  [[nodiscard]] Bytes bytes() const { return writer_.bytes(); }

 private:
  BitWriter writer_;
};

void reserved(auto& c, int bits) { c.usual("reserved", bits, (1U << bits) - 1, "all ones"); }

}  // namespace tiny::ts
