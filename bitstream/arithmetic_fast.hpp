// The fast twin of `ArithmeticDecoder`. It reads 32 bits at a time and keeps those that are not yet needed at the low
// end of its offset, so that renormalisation only has to change a count.
#pragma once

#include <array>

#include "bitstream/arithmetic.hpp"

namespace tiny {

class FastArithmeticDecoder {
 public:
  static constexpr bool kReads = true;

  explicit FastArithmeticDecoder(std::span<const std::uint8_t> bytes) : bytes_(bytes) { refill(); }

  [[gnu::always_inline]] bool bin(bool /*value*/, Probability& probability) {
    refill();
    const std::uint32_t split = probability.split(range_);
    const std::uint64_t threshold = std::uint64_t{split} << spare_;
    // The caller nearly always branches on the bin, so a branch here is free, and its two arms are short.
    if (offset_ < threshold) {
      probability.update(false);
      renormalise(split);
      return false;
    }
    offset_ -= threshold;
    probability.update(true);
    renormalise(range_ - split);
    return true;
  }

  /// One division decodes up to 16 bypass bits: it picks among 2^count equal parts of the range.
  [[gnu::always_inline]] std::uint32_t bits(std::uint32_t /*value*/, int count) {
    std::uint32_t result = 0;
    for (; count > kMostAtOnce; count -= kMostAtOnce) result = result << kMostAtOnce | take(kMostAtOnce);
    return result << count | take(count);
  }

  [[nodiscard]] std::uint64_t position() const { return 8 * next_ - spare_ - 16; }
  [[nodiscard]] std::uint32_t offset() const { return offset_ >> spare_; }
  [[nodiscard]] bool overrun() const { return position() >= 8 * bytes_.size(); }

 private:
  static constexpr int kMostAtOnce = 16;
  /// By range / kLeast. The instruction that finds the highest bit is slow on AMD's processors.
  static constexpr auto kShifts = [] {
    std::array<std::uint8_t, kFullRange / Probability::kLeast> shifts{};
    for (std::uint32_t i = 1; i < shifts.size(); ++i) shifts[i] = renormalisation_shift(i * Probability::kLeast);
    return shifts;
  }();

  [[gnu::always_inline]] void renormalise(std::uint32_t range) {
    const int shift = kShifts[range / Probability::kLeast];
    range_ = range << shift;
    spare_ -= shift;
  }

  [[gnu::always_inline]] std::uint32_t take(int count) {
    refill();
    spare_ -= count;
    const std::uint64_t part = std::uint64_t{range_} << spare_;
    const std::uint64_t result = count == 1 ? offset_ >= part : offset_ / part;
    offset_ -= count == 1 ? part & -result : result * part;
    return result;
  }

  /// Makes sure that there are enough spare bits for any one step.
  [[gnu::always_inline]] void refill() {
    if (spare_ < kMostAtOnce) [[unlikely]] {
      offset_ = offset_ << 32 | four_bytes_at(bytes_, next_);
      next_ += 4;
      spare_ += 32;
    }
  }

  /// Bytes past the end of the data read as zeros.
  [[gnu::pure]] static std::uint32_t four_bytes_at(std::span<const std::uint8_t> bytes, std::size_t first);

  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
  std::uint64_t offset_ = 0;  ///< The offset of `ArithmeticDecoder`, followed by `spare_` more bits of the stream.
  int spare_ = -16;
  std::uint32_t range_ = kFullRange;
};

}  // namespace tiny
