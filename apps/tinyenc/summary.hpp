// The figures in tinyenc's closing line: size, bit rate, PSNR and speed.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "libdec/picture/frame.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

class Summary {
 public:
  void add_bytes(std::size_t count) { bytes_ += count; }
  void add_picture(const Frame& source, const Frame& reconstruction, tinydec::Ratio frame_rate);

  [[nodiscard]] std::int64_t pictures() const { return pictures_; }
  /// `converted`: the source is not what the input held, so matching it exactly is not lossless.
  [[nodiscard]] std::string text(double seconds, bool converted) const;

 private:
  /// The mean squared error, over the square of the largest sample.
  [[nodiscard]] double relative_error(int plane) const;

  std::uint64_t bytes_ = 0;
  std::int64_t pictures_ = 0;
  double playing_time_ = 0;
  int peak_ = 0;
  std::array<std::uint64_t, kPlanes> squared_error_{};
  std::array<std::uint64_t, kPlanes> samples_{};
};

}  // namespace tiny
