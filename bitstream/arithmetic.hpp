// CABAC-lite, a binary adaptive arithmetic coder (specification: Arithmetic coding).
//
// The stream is one long binary fraction. Each bin splits the current interval in proportion to its probability, and
// keeps the part in which the fraction lies: the lower part for a 0. As in bits.hpp, both directions share their calls.
#pragma once

#include <bit>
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

  void learn(bool bin) {
    const int target = bin ? (1 << kBits) - kLeast : kLeast;
    quick += (target - quick) >> kQuickRate;
    steady += (target - steady) >> kSteadyRate;
  }
};

/// The range starts at 2^16, and is doubled whenever it falls below 2^15.
inline constexpr std::uint32_t kFullRange = 1 << 16;
constexpr int doublings_needed(std::uint32_t range) { return std::countl_zero(range) - 16; }

class ArithmeticDecoder {
 public:
  static constexpr bool kReads = true;

  explicit ArithmeticDecoder(std::span<const std::uint8_t> bytes) : bytes_(bytes) { refill(); }

  bool bin(bool /*value*/, Probability& probability) {
    const std::uint32_t split = probability.split(range_);
    const std::uint64_t threshold = std::uint64_t{split} << spare_;
    const bool bin = offset_ >= threshold;
    offset_ -= bin ? threshold : 0;
    range_ = bin ? range_ - split : split;
    probability.learn(bin);
    const int doublings = doublings_needed(range_);
    range_ <<= doublings;
    spare_ -= doublings;
    refill();
    return bin;
  }

  /// Bypass bits: one division picks among 2^count equal parts of the range.
  std::uint32_t bits(std::uint32_t /*value*/, int count) {
    std::uint32_t result = 0;
    for (; count > kMostAtOnce; count -= kMostAtOnce) result = result << kMostAtOnce | take(kMostAtOnce);
    return result << count | take(count);
  }

  /// The whole bits used so far. The fraction of a bit beyond that is 16 - log2(range).
  [[nodiscard]] std::uint64_t position() const { return 8 * next_ - spare_ - 16; }
  [[nodiscard]] std::uint32_t range() const { return range_; }
  [[nodiscard]] bool overrun() const { return position() >= 8 * bytes_.size(); }

  /// Whether the data ends just as `ArithmeticEncoder::finish` ends it. So a list of bins has only one legal spelling.
  [[nodiscard]] bool ends_properly() const {
    return position() / 8 + 1 == bytes_.size() && (bytes_.back() & (0x7F >> position() % 8)) == 0 &&
           offset_ >> spare_ < kFullRange / 2;
  }

 private:
  static constexpr int kMostAtOnce = 16;

  std::uint32_t take(int count) {
    spare_ -= count;
    const std::uint64_t part = std::uint64_t{range_} << spare_;
    const std::uint64_t result = count == 1 ? offset_ >= part : offset_ / part;
    offset_ -= result * part;
    refill();
    return result;
  }

  /// Keeps enough bits in hand for any one step. Past the end of the data they are zeros.
  void refill() {
    if (spare_ >= kMostAtOnce) [[likely]] {
      return;
    }
    do {
      offset_ = offset_ << 8 | (next_ < bytes_.size() ? bytes_[next_] : 0);
      ++next_;
      spare_ += 8;
    } while (spare_ < 40);
  }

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
