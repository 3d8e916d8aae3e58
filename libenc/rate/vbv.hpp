// The video buffering verifier (VBV): a model of the buffer between a link and a decoder.
//
// The link fills the buffer at `--maxrate`, and pauses while the buffer is full. The decoder takes each picture out
// whole, in coding order. A picture that is larger than what the buffer holds at that time would arrive late:
//
//   the picture fits if   bits <= fullness
//   and then              fullness = min(fullness - bits + maxrate / frame rate, size)
#pragma once

#include <algorithm>
#include <span>

namespace tiny {

class Vbv {
 public:
  static constexpr double kInitialFullness = 0.9;  ///< As a share of the size. x264 has the same default.
  /// A plan must still hold if any one picture is this many times as large as was predicted.
  static constexpr double kCaution = 1.15;
  /// A plan that ends before the video does must bring the buffer back to half full within this many pictures.
  static constexpr double kRecoveryPictures = 8;

  /// Both are in bits. `refill` is what the link delivers in the time of one picture.
  constexpr Vbv(double size, double refill) : size_(size), refill_(refill), fullness_(kInitialFullness * size) {}

  [[nodiscard]] constexpr double fullness() const { return fullness_; }
  [[nodiscard]] constexpr double refill() const { return refill_; }
  [[nodiscard]] constexpr bool fits(double bits) const { return bits <= fullness_; }

  /// Takes a picture out, and lets the link run until the next one. A picture that does not fit empties the buffer.
  constexpr void take(double bits) { fullness_ = std::min(std::max(fullness_ - bits, 0.0) + refill_, size_); }

  /// Whether the first of these predicted pictures leaves enough for the others. Once the buffer is full again, nothing
  /// that was saved before can help a later picture, so the pictures after that point do not count.
  [[nodiscard]] constexpr bool allows(std::span<const double> pictures, bool must_recover) const {
    Vbv trial = *this;
    for (const double bits : pictures) {
      if (!trial.fits(kCaution * bits)) return false;
      trial.take(bits);
      if (trial.fullness_ >= size_) return true;
    }
    const double pace = std::min(1.0, static_cast<double>(pictures.size()) / kRecoveryPictures);
    return !must_recover || trial.fullness_ >= fullness_ + pace * (size_ / 2 - fullness_);
  }

 private:
  double size_;
  double refill_;
  double fullness_;
};

}  // namespace tiny
