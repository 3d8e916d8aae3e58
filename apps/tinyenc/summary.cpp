#include "apps/tinyenc/summary.hpp"

#include <fmt/format.h>

#include <cmath>

namespace tiny {
namespace {

/// A row's error fits 32 bits in pieces of 4096, which lets the compiler use vectors.
template <typename Sample>
std::uint64_t squared_error(const Sample* a, const Sample* b, int count) {
  std::uint32_t sum = 0;
  for (int x = 0; x < std::min(count, 4096); ++x) sum += (a[x] - b[x]) * (a[x] - b[x]);
  return sum + (count > 4096 ? squared_error(a + 4096, b + 4096, count - 4096) : 0);
}

/// "inf" if there is no error.
double decibels(double error_over_peak) { return -10 * std::log10(error_over_peak); }

}  // namespace

void Summary::add_picture(const Frame& source, const Frame& reconstruction, tinydec::Ratio frame_rate) {
  ++pictures_;
  peak_ = (1 << source.format().depth) - 1;
  playing_time_ += 1.0 * frame_rate.denominator / frame_rate.numerator;
  for (int p = 0; p < source.planes(); ++p) {
    const auto [w, h] = source.size(p);
    for (int y = 0; y < h; ++y)
      squared_error_[p] += with_sample_type(source.plane(p), [&, width = w]<typename Sample>(Sample) {
        return squared_error(source.plane(p).as<Sample>().row(y), reconstruction.plane(p).as<Sample>().row(y), width);
      });
    samples_[p] += std::uint64_t{1} * w * h;
  }
}

double Summary::relative_error(int plane) const {
  return 1.0 * squared_error_[plane] / samples_[plane] / (peak_ * peak_);
}

std::string Summary::text(double seconds, bool converted) const {
  const std::array errors{relative_error(0), relative_error(1), relative_error(2)};
  const bool grey = samples_[1] == 0;
  const double weighted = grey ? errors[0] : (6 * errors[0] + errors[1] + errors[2]) / 8;
  std::string quality = converted ? "exact after conversion" : "lossless";
  if (weighted > 0 && grey) {
    quality = fmt::format("PSNR {:.2f} dB", decibels(weighted));
  } else if (weighted > 0) {
    quality = fmt::format("PSNR {:.2f} dB (Y {:.2f}, U {:.2f}, V {:.2f})", decibels(weighted), decibels(errors[0]),
                          decibels(errors[1]), decibels(errors[2]));
  }
  return fmt::format("{} picture{}, {} bytes, {:.1f} kbit/s, {}, {:.1f} pictures/s", pictures_,
                     pictures_ == 1 ? "" : "s", bytes_, 8e-3 * bytes_ / playing_time_, quality, pictures_ / seconds);
}

}  // namespace tiny
