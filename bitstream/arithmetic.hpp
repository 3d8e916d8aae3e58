// CABAC-lite, a binary adaptive arithmetic coder (specification: Arithmetic coding).
//
// The stream is one long binary fraction. Each bin splits the current interval in proportion to its probability, and
// keeps the part in which the fraction lies: the lower part for a 0. As in bits.hpp, both directions share their calls.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tiny {

/// The chance that the next bin is 1, in 1/32768: the mean of a quick and a steady running average.
struct Probability {
  static constexpr int kBits = 15;
  static constexpr int kLeast = 32;  ///< Neither value of a bin ever becomes impossible.
  static constexpr int kQuickRate = 4;
  static constexpr int kSteadyRate = 7;

  std::int16_t quick = 1 << (kBits - 1);
  std::int16_t steady = 1 << (kBits - 1);

  [[nodiscard]] std::uint32_t of_one() const { return (quick + steady) >> 1; }

  /// How much of `range` goes to a 0.
  [[nodiscard]] std::uint32_t split(std::uint32_t range) const { return range - (range * of_one() >> kBits); }

  [[gnu::always_inline]] void learn(bool bin) {
    const int target = bin ? (1 << kBits) - kLeast : kLeast;
    quick += (target - quick) >> kQuickRate;
    steady += (target - steady) >> kSteadyRate;
  }
};

/// The range starts at 2^16, and is doubled whenever it falls below 2^15.
inline constexpr std::uint32_t kFullRange = 1 << 16;
constexpr int doublings_needed(std::uint32_t range) { return 15 - (31 ^ __builtin_clz(range)); }

class ArithmeticDecoder {
 public:
  static constexpr bool kReads = true;

  explicit ArithmeticDecoder(std::span<const std::uint8_t> bytes) : bytes_(bytes) { refill(); }

  [[gnu::always_inline]] bool bin(bool /*value*/, Probability& probability) {
    refill();
    const std::uint32_t split = probability.split(range_);
    const std::uint64_t threshold = std::uint64_t{split} << spare_;
    // The caller nearly always branches on the bin, so a branch here is free, and its two arms are short.
    if (offset_ < threshold) {
      probability.learn(false);
      narrow_to(split);
      return false;
    }
    offset_ -= threshold;
    probability.learn(true);
    narrow_to(range_ - split);
    return true;
  }

  /// Bypass bits: one division picks among 2^count equal parts of the range.
  [[gnu::always_inline]] std::uint32_t bits(std::uint32_t /*value*/, int count) {
    std::uint32_t result = 0;
    for (; count > kMostAtOnce; count -= kMostAtOnce) result = result << kMostAtOnce | take(kMostAtOnce);
    return result << count | take(count);
  }

  /// The whole bits used so far. The fraction of a bit beyond that is 16 - log2(range).
  [[nodiscard]] std::uint64_t position() const { return 8 * next_ - spare_ - 16; }
  [[nodiscard]] std::uint32_t range() const { return range_; }
  [[nodiscard]] std::uint32_t offset() const { return offset_ >> spare_; }
  [[nodiscard]] bool overrun() const { return position() >= 8 * bytes_.size(); }

  /// Whether the data ends just as `ArithmeticEncoder::finish` ends it. So a list of bins has only one legal spelling.
  [[nodiscard]] bool ends_properly() const {
    return position() / 8 + 1 == bytes_.size() && (bytes_.back() & (0x7F >> position() % 8)) == 0 &&
           offset() < kFullRange / 2;
  }

 private:
  static constexpr int kMostAtOnce = 16;

  [[gnu::always_inline]] void narrow_to(std::uint32_t range) {
    const int doublings = doublings_needed(range);
    range_ = range << doublings;
    spare_ -= doublings;
  }

  [[gnu::always_inline]] std::uint32_t take(int count) {
    refill();
    spare_ -= count;
    const std::uint64_t part = std::uint64_t{range_} << spare_;
    const std::uint64_t result = count == 1 ? offset_ >= part : offset_ / part;
    offset_ -= count == 1 ? part & -result : result * part;
    return result;
  }

  /// Gets enough bits in hand for any one step.
  [[gnu::always_inline]] void refill() {
    if (spare_ < kMostAtOnce) [[unlikely]] {
      offset_ = offset_ << 32 | four_bytes_at(bytes_, next_);
      next_ += 4;
      spare_ += 32;
    }
  }

  /// Past the end of the data they are zeros.
  [[gnu::pure]] static std::uint32_t four_bytes_at(std::span<const std::uint8_t> bytes, std::size_t first);

  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
  std::uint64_t offset_ = 0;  ///< From the bottom of the interval to the stream's fraction, with `spare_` extra bits.
  int spare_ = -16;
  std::uint32_t range_ = kFullRange;
};

class ArithmeticEncoder {
 public:
  static constexpr bool kReads = false;

  bool bin(bool value, Probability& probability);
  std::uint32_t bits(std::uint32_t value, int count);
  [[nodiscard]] std::uint64_t position() const { return 8 * bytes_.size() + pending_; }

  /// Ends the data with the lowest fraction in the interval that needs just one more bit, and zeros up to a byte.
  std::vector<std::uint8_t> finish();

 private:
  void shift_out(int count, std::uint64_t then_add = 0);

  std::vector<std::uint8_t> bytes_;
  std::uint64_t low_ = 0;  ///< The bottom of the interval: 16 bits, below `pending_` bits that are not yet in `bytes_`.
  int pending_ = 0;
  std::uint32_t range_ = kFullRange;
};

}  // namespace tiny
