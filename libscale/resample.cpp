#include "libscale/resample.hpp"

#include <cstdlib>
#include <numeric>
#include <vector>

namespace tiny {
namespace {

constexpr int kKernelRadius = 3;
constexpr int kWeightBits = 14;
constexpr int kRowFractionBits = 6;  // Kept between the two passes.

/// Keys' six-point cubic convolution kernel at `distance / unit`, at an arbitrary scale.
std::int64_t kernel(std::int64_t distance, std::int64_t unit) {
  constexpr std::int64_t kOne = 1024;
  constexpr std::int64_t kTwelfths[kKernelRadius][4] = {{16, -28, 0, 12}, {-7, 36, -59, 30}, {1, -8, 21, -18}};
  const std::int64_t s = (std::abs(distance) * kOne + unit / 2) / unit;
  if (s >= kKernelRadius * kOne) return 0;
  const auto& c = kTwelfths[s / kOne];
  return (((c[0] * s + c[1] * kOne) * s + c[2] * kOne * kOne) * s + c[3] * kOne * kOne * kOne) / kOne;
}

/// One output sample as a weighted sum of the source samples from `first` on.
struct ResampleTaps {
  int first = 0;
  std::vector<std::int16_t> weights;
};

/// Scales weights to the exact sum that keeps flat areas flat, by rounding their running total.
std::vector<std::int16_t> normalised(const std::vector<std::int64_t>& raw) {
  const std::int64_t total = std::accumulate(raw.begin(), raw.end(), std::int64_t{0});
  std::vector<std::int16_t> weights(raw.size());
  std::int64_t running = 0;
  std::int64_t given = 0;
  for (std::size_t k = 0; k < raw.size(); ++k) {
    running += raw[k];
    weights[k] = static_cast<std::int16_t>((running * (1 << kWeightBits) + total / 2) / total - given);
    given += weights[k];
  }
  return weights;
}

/// The taps along one axis of a plane. `from` and `to` are luma sizes, so that chroma moves with luma.
std::vector<ResampleTaps> axis_taps(int from, int to, int source_count, int output_count) {
  // Positions count in 1/to of a source sample.
  const std::int64_t unit = std::max(from, to);
  const int reach = static_cast<int>(kKernelRadius * unit / to) + 1;
  std::vector<ResampleTaps> axis(output_count);
  for (int i = 0; i < output_count; ++i) {
    const std::int64_t centre = std::int64_t{i} * from;
    const int nearest = std::min(static_cast<int>(centre / to), source_count - 1);
    const int first = std::max(nearest - reach + 1, 0);
    const int last = std::min(nearest + reach, source_count - 1);
    std::vector<std::int64_t> raw(last - first + 1);
    // Past the picture's edge, the edge sample repeats.
    for (int k = nearest - reach + 1; k <= nearest + reach; ++k)
      raw[std::clamp(k, first, last) - first] += kernel(std::int64_t{k} * to - centre, unit);
    axis[i] = {first, normalised(raw)};
  }
  return axis;
}

template <typename Sample>
void filter_vertically(View<const Sample> source, const ResampleTaps& taps, std::vector<std::int32_t>& row) {
  constexpr int kShift = kWeightBits - kRowFractionBits;
  std::ranges::fill(row, 1 << (kShift - 1));
  for (int y = taps.first; const std::int16_t weight : taps.weights) {
    const Sample* from = source.row(y++);
    std::int32_t* sums = row.data();
    for (std::size_t x = 0, width = row.size(); x < width; ++x) sums[x] += weight * static_cast<std::int16_t>(from[x]);
  }
  for (std::int32_t& sum : row) sum >>= kShift;
}

void filter_horizontally(const std::vector<std::int32_t>& row, const std::vector<ResampleTaps>& columns,
                         PlaneView out) {
  constexpr int kShift = kWeightBits + kRowFractionBits;
  for (int x = 0; const ResampleTaps& taps : columns) {
    const int sum =
        std::inner_product(taps.weights.begin(), taps.weights.end(), row.begin() + taps.first, 1 << (kShift - 1));
    out.set(x++, 0, sum >> kShift);
  }
}

}  // namespace

Frame resample(const std::array<ConstPlaneView, kPlanes>& planes, SampleFormat format, Size from, Size to) {
  Frame result(to, format);
  for (int p = 0; p < format.planes(); ++p) {
    const Size source = format.in_plane(from, p);
    const std::vector<ResampleTaps> columns = axis_taps(from.w, to.w, source.w, result.size(p).w);
    const std::vector<ResampleTaps> rows = axis_taps(from.h, to.h, source.h, result.size(p).h);
    std::vector<std::int32_t> row(source.w);
    for (int y = 0; y < result.size(p).h; ++y) {
      with_sample_type(planes[p],
                       [&]<typename Sample>(Sample) { filter_vertically(planes[p].as<Sample>(), rows[y], row); });
      filter_horizontally(row, columns, result.plane(p).at(0, y));
    }
  }
  return result;
}

Frame resample(const Frame& source, Size to) {
  return resample({source.plane(0), source.plane(1), source.plane(2)}, source.format(), source.size(), to);
}

}  // namespace tiny
