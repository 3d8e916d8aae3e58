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

/// "inf" if there is no error.
double decibels(double mean_squared_error) { return 10 * std::log10(255.0 * 255.0 / mean_squared_error); }

}  // namespace

void Summary::add_picture(const Frame& source, const Frame& reconstruction, tinydec::Ratio frame_rate) {
  ++pictures_;
  playing_time_ += 1.0 * frame_rate.denominator / frame_rate.numerator;
  for (int p = 0; p < kPlanes; ++p) {
    const auto [w, h] = source.size(p);
    for (int y = 0; y < h; ++y)
      squared_error_[p] += squared_error(source.plane(p).row(y), reconstruction.plane(p).row(y), w);
    samples_[p] += std::uint64_t{1} * w * h;
  }
}

double Summary::mean_squared_error(int plane) const { return 1.0 * squared_error_[plane] / samples_[plane]; }

std::string Summary::text(double seconds, bool converted) const {
  const std::array errors{mean_squared_error(0), mean_squared_error(1), mean_squared_error(2)};
  const double weighted = (6 * errors[0] + errors[1] + errors[2]) / 8;
  std::string quality = converted ? "exact after conversion" : "lossless";
  if (weighted > 0) {
    quality = fmt::format("PSNR {:.2f} dB (Y {:.2f}, U {:.2f}, V {:.2f})", decibels(weighted), decibels(errors[0]),
                          decibels(errors[1]), decibels(errors[2]));
  }
  return fmt::format("{} picture{}, {} bytes, {:.1f} kbit/s, {}, {:.1f} pictures/s", pictures_,
                     pictures_ == 1 ? "" : "s", bytes_, 8e-3 * bytes_ / playing_time_, quality, pictures_ / seconds);
}

}  // namespace tiny
