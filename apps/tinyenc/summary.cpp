#include "apps/tinyenc/summary.hpp"

#include <fmt/core.h>

#include <cmath>

namespace tiny {
namespace {

/// The widest row's error fits 32 bits, which lets the compiler use vectors.
std::uint32_t squared_error(const std::uint8_t* a, const std::uint8_t* b, int count) {
  std::uint32_t sum = 0;
  for (int x = 0; x < count; ++x) sum += (a[x] - b[x]) * (a[x] - b[x]);
  return sum;
}

}  // namespace

void Summary::add_picture(const Frame& source, const Frame& reconstruction) {
  ++pictures_;
  for (int p = 0; p < kPlanes; ++p) {
    const auto [w, h] = source.size(p);
    for (int y = 0; y < h; ++y)
      squared_error_[p] += squared_error(source.plane(p).row(y), reconstruction.plane(p).row(y), w);
    samples_[p] += std::uint64_t{1} * w * h;
  }
}

double Summary::psnr(int plane) const {
  // An exact plane, such as the chroma of grey video, must not make the mean of the three infinite.
  constexpr double kExact = 100;
  if (squared_error_[plane] == 0) return kExact;
  return 10 * std::log10(255.0 * 255.0 * samples_[plane] / squared_error_[plane]);
}

std::string Summary::text(tinydec::Ratio frame_rate, double seconds) const {
  const double playing_time = 1.0 * pictures_ * frame_rate.denominator / frame_rate.numerator;
  const std::string quality = squared_error_ == decltype(squared_error_){}
                                  ? "lossless"
                                  : fmt::format("PSNR {:.2f} dB (Y {:.2f}, U {:.2f}, V {:.2f})",
                                                (6 * psnr(0) + psnr(1) + psnr(2)) / 8, psnr(0), psnr(1), psnr(2));
  return fmt::format("{} picture{}, {} bytes, {:.1f} kbit/s, {}, {:.1f} pictures/s", pictures_,
                     pictures_ == 1 ? "" : "s", bytes_, 8e-3 * bytes_ / playing_time, quality, pictures_ / seconds);
}

}  // namespace tiny
