// Interpolation, averaging and weighting, in plain code (specification: Inter prediction).
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

/// One pass at one sample. `step` leads to the next sample in the pass's direction.
int pass(const std::uint8_t* at, std::ptrdiff_t step, const Filter& filter) {
  if (filter.length == 0) return *at << 6;
  int sum = 0;
  for (int tap = 4 - filter.length / 2; tap < 4 + filter.length / 2; ++tap)
    sum += filter.taps[tap] * at[(tap - 3) * step];
  return sum >> 2;
}

std::uint8_t rounded(int fine) { return clip8((fine + 32) >> 6); }

void interpolate(const Interpolation& from, Size size, FinePrediction& to) {
  const Filter& vertical = *from.vertical;
  if (vertical.length == 0) {
    for (int y = 0; y < size.h; ++y) {
      for (int x = 0; x < size.w; ++x) to.row(y)[x] = pass(&from.source(x, y), 1, *from.horizontal);
    }
    return;
  }
  std::array<std::uint8_t, kMaxCtuSize*(kMaxCtuSize + 7)> storage;
  const PlaneView first_pass = PlaneView{storage.data(), kMaxCtuSize}.at(0, 3);
  for (int y = 1 - vertical.length / 2; y < size.h + vertical.length / 2; ++y) {
    for (int x = 0; x < size.w; ++x) first_pass(x, y) = rounded(pass(&from.source(x, y), 1, *from.horizontal));
  }
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) to.row(y)[x] = pass(&first_pass(x, y), first_pass.stride, vertical);
  }
}

void interpolate_scaled(const ScaledInterpolation& from, Size size, FinePrediction& to) {
  const auto filter_at = [&](int q) -> const Filter& { return from.phases[q % 1024 * from.phases.size() / 1024]; };
  std::array<std::uint8_t, kMaxCtuSize*(2 * kMaxCtuSize + 8)> storage;
  const PlaneView first_pass = PlaneView{storage.data(), kMaxCtuSize}.at(0, 3);
  const int last_row = (from.start_y + (size.h - 1) * from.step_y) >> 10;
  for (int y = -3; y <= last_row + 4; ++y) {
    for (int x = 0, q = from.start_x; x < size.w; ++x, q += from.step_x) {
      first_pass(x, y) = rounded(pass(&from.source(q >> 10, y), 1, filter_at(q)));
    }
  }
  for (int y = 0, q = from.start_y; y < size.h; ++y, q += from.step_y) {
    for (int x = 0; x < size.w; ++x) to.row(y)[x] = pass(&first_pass(x, q >> 10), first_pass.stride, filter_at(q));
  }
}

void average(const std::int16_t* i0, const std::int16_t* i1, Size size, PlaneView to) {
  for (int y = 0; y < size.h; ++y, i0 += FinePrediction::kStride, i1 += FinePrediction::kStride) {
    for (int x = 0; x < size.w; ++x) to(x, y) = clip8((i0[x] + i1[x] + 64) >> 7);
  }
}

void weigh(const FinePrediction& i0, const FinePrediction& i1, const Weights& weights, Size size, PlaneView to) {
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) {
      to(x, y) = clip8((weights.w0 * i0.row(y)[x] + weights.w1 * i1.row(y)[x] + weights.offset) >> Weights::kBits);
    }
  }
}

void interpolate_round(const Interpolation& from, Size size, PlaneView to) {
  FinePrediction fine;
  interpolate(from, size, fine);
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) to(x, y) = rounded(fine.row(y)[x]);
  }
}

void interpolate_average(const Interpolation& from, Size size, const FinePrediction& other, PlaneView to) {
  FinePrediction fine;
  interpolate(from, size, fine);
  average(other.row(0), fine.row(0), size, to);
}

void predict_chroma(std::span<const ChromaInterpolation> from, Size size, const ChromaViews& to) {
  for (int plane = 0; plane < 2; ++plane) {
    const auto list = [&](int i) {
      return Interpolation{from[i].source[plane], cubic_pass(from[i].phase_x), cubic_pass(from[i].phase_y)};
    };
    if (from.size() == 1) {
      interpolate_round(list(0), size, to[plane]);
    } else {
      FinePrediction first;
      interpolate(list(0), size, first);
      interpolate_average(list(1), size, first, to[plane]);
    }
  }
}

}  // namespace

void use_scalar_inter(Kernels& kernels) {
  kernels.interpolate = interpolate;
  kernels.interpolate_round = interpolate_round;
  kernels.interpolate_average = interpolate_average;
  kernels.predict_chroma = predict_chroma;
  kernels.interpolate_scaled = interpolate_scaled;
  kernels.average = average;
  kernels.weigh = weigh;
}

}  // namespace tiny
