#include "bitstream/arithmetic.hpp"

#include <utility>

#include "bitstream/arithmetic_fast.hpp"

namespace tiny {

std::uint32_t FastArithmeticDecoder::four_bytes_at(std::span<const std::uint8_t> bytes, std::size_t first) {
  if (first + 4 <= bytes.size()) {
    const std::uint8_t* at = &bytes[first];
    return std::uint32_t{at[0]} << 24 | at[1] << 16 | at[2] << 8 | at[3];
  }
  std::uint32_t four = 0;
  for (std::size_t i = first; i < first + 4; ++i) four = four << 8 | (i < bytes.size() ? bytes[i] : 0);
  return four;
}

bool ArithmeticEncoder::bin(bool value, Probability& probability) {
  const std::uint32_t split = probability.split(range_);
  low_ += value ? split : 0;
  range_ = value ? range_ - split : split;
  probability.update(value);
  const int shift = renormalisation_shift(range_);
  range_ <<= shift;
  shift_out(shift);
  return value;
}

std::uint32_t ArithmeticEncoder::bits(std::uint32_t value, int count) {
  const std::uint64_t kept = value & ((std::uint64_t{1} << count) - 1);
  shift_out(count, kept * range_);
  return kept;
}

std::vector<std::uint8_t> ArithmeticEncoder::finish() {
  constexpr std::uint64_t kHalf = kFullRange / 2;
  low_ = (low_ + kHalf - 1) / kHalf * kHalf;
  shift_out(8 - pending_);
  return std::move(bytes_);
}

void ArithmeticEncoder::shift_out(int count, std::uint64_t then_add) {
  low_ = (low_ << count) + then_add;
  for (pending_ += count; pending_ >= 8; pending_ -= 8) {
    const int below = 16 + pending_ - 8;
    std::uint64_t carry = low_ >> below;
    low_ -= carry << below;
    bytes_.push_back(0);
    // An addition to `low_` can ripple into bytes that are already written.
    for (auto byte = bytes_.rbegin(); carry != 0; ++byte) {
      carry += *byte;
      *byte = carry & 0xFF;
      carry >>= 8;
    }
  }
}

}  // namespace tiny
