// A context-adaptive binary arithmetic coder, Tiny's simple form of CABAC (specification: Arithmetic coding).
//
// The stream is one long binary fraction. Each bin splits the current interval in proportion to its probability, and
// keeps the part in which the fraction lies: the lower part for a 0. As in bits.hpp, reading and writing have the same
// calls, and a reader ignores their `value`.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bitstream/bits.hpp"

namespace tiny {

/// The state of one context: the probability that its next bin is 1, in 1/32768. As in VVC, it is the mean of two
/// running averages, one that adapts quickly and one that is steady.
struct Probability {
  static constexpr int kBits = 15;
  static constexpr int kLeast = 32;  ///< Neither value of a bin ever becomes impossible.
  static constexpr int kQuickRate = 4;
  static constexpr int kSteadyRate = 7;

  std::int16_t quick = 1 << (kBits - 1);
  std::int16_t steady = 1 << (kBits - 1);

  [[nodiscard]] std::uint32_t of_one() const { return (quick + steady) >> 1; }

  /// The part of `range` that stands for a bin of 0.
  [[nodiscard]] std::uint32_t split(std::uint32_t range) const { return range - (range * of_one() >> kBits); }

  /// The context update: both averages move a little towards the bin that was just coded.
  [[gnu::always_inline]] void update(bool bin) {
    const int target = bin ? (1 << kBits) - kLeast : kLeast;
    quick += (target - quick) >> kQuickRate;
    steady += (target - steady) >> kSteadyRate;
  }
};

/// The range starts at 2^16. Renormalisation doubles it whenever it has fallen below 2^15.
inline constexpr std::uint32_t kFullRange = 1 << 16;
constexpr int renormalisation_shift(std::uint32_t range) { return 15 - (31 ^ __builtin_clz(range)); }

/// The decoder as the specification describes it. Tracing runs this one; normal decoding runs arithmetic_fast.hpp.
class ArithmeticDecoder {
 public:
  static constexpr bool kReads = true;

  explicit ArithmeticDecoder(std::span<const std::uint8_t> bytes) : stream_(bytes), offset_(stream_.bits(0, 16)) {}

  bool bin(bool /*value*/, Probability& probability) {
    const std::uint32_t split = probability.split(range_);
    const bool bin = offset_ >= split;
    if (bin) offset_ -= split;
    range_ = bin ? range_ - split : split;
    probability.update(bin);
    for (; range_ < kFullRange / 2; range_ *= 2) offset_ = 2 * offset_ + stream_.bits(0, 1);
    return bin;
  }

  /// Bypass bits have no context: both values are equally likely.
  std::uint32_t bits(std::uint32_t /*value*/, int count) {
    std::uint32_t result = 0;
    for (int i = 0; i < count; ++i) {
      offset_ = 2 * offset_ + stream_.bits(0, 1);
      const bool bit = offset_ >= range_;
      if (bit) offset_ -= range_;
      result = 2 * result + bit;
    }
    return result;
  }

  /// The whole bits used so far. The fraction of a bit beyond that is 16 - log2(range).
  [[nodiscard]] std::uint64_t position() const { return stream_.position() - 16; }
  [[nodiscard]] std::uint32_t range() const { return range_; }
  [[nodiscard]] std::uint32_t offset() const { return offset_; }
  /// Whether bins have been read from beyond the end of the data.
  [[nodiscard]] bool overrun() const { return position() >= 8 * stream_.bytes().size(); }

 private:
  BitReader stream_;
  std::uint32_t offset_;  ///< How far the stream's fraction lies above the bottom of the interval.
  std::uint32_t range_ = kFullRange;
};

/// Whether `data` ends here exactly as `ArithmeticEncoder::finish` would end it. A list of bins has no other encoding.
bool ends_properly(const auto& decoder, std::span<const std::uint8_t> data) {
  return decoder.position() / 8 + 1 == data.size() && (data.back() & (0x7F >> decoder.position() % 8)) == 0 &&
         decoder.offset() < kFullRange / 2;
}

class ArithmeticEncoder {
 public:
  static constexpr bool kReads = false;

  bool bin(bool value, Probability& probability);
  std::uint32_t bits(std::uint32_t value, int count);
  [[nodiscard]] std::uint64_t position() const { return 8 * bytes_.size() + pending_; }

  /// Ends the data: picks the lowest fraction in the interval that needs only one more bit, and pads with zeros.
  std::vector<std::uint8_t> finish();

 private:
  void shift_out(int count, std::uint64_t then_add = 0);

  std::vector<std::uint8_t> bytes_;
  std::uint64_t low_ = 0;  ///< The bottom of the interval: `pending_` bits not yet in `bytes_`, then 16 more.
  int pending_ = 0;
  std::uint32_t range_ = kFullRange;
};

}  // namespace tiny
