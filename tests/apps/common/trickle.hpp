// A source that delivers one byte at a time, as a slow pipe may.
#pragma once

#include "apps/common/files/byte_source.hpp"

namespace tiny {

class Trickle : public ByteSource {
 public:
  explicit Trickle(std::string_view bytes) : source_(bytes) {}

 private:
  std::size_t produce(std::span<std::uint8_t> into) override { return source_.read(into.first(1)); }
  MemorySource source_;
};

}  // namespace tiny
