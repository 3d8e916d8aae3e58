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
  void add_picture(const Frame& source, const Frame& reconstruction);

  [[nodiscard]] std::int64_t pictures() const { return pictures_; }
  [[nodiscard]] std::string text(tinydec::Ratio frame_rate, double seconds) const;

 private:
  /// Over the whole clip, not a mean of pictures. Infinite for a plane without error.
  [[nodiscard]] double psnr(int plane) const;

  std::uint64_t bytes_ = 0;
  std::int64_t pictures_ = 0;
  std::array<std::uint64_t, kPlanes> squared_error_{};
  std::array<std::uint64_t, kPlanes> samples_{};
};

}  // namespace tiny
