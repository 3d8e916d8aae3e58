// Scalar kernels for interpolation, averaging and weighting (specification: Inter prediction).
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

using FirstPass = SampleBuffer<kMaxAreaSize, 2 * kMaxAreaSize + 10>;

/// The sum of taps times samples. (dx, dy) is the step from one sample to the next.
int tap_sum(ConstPlaneView at, int dx, int dy, const Filter& filter) {
  int sum = 0;
  for (int offset = 1 - filter.length / 2; offset <= filter.length / 2; ++offset) {
    sum += filter.taps[kCentreTap + offset] * at(offset * dx, offset * dy);
  }
  return sum;
}

/// One filter pass at one sample, with a result of 14 bits.
int pass(ConstPlaneView at, int dx, int dy, const Filter& filter) {
  return filter.length == 0 ? at(0, 0) << (14 - at.depth()) : tap_sum(at, dx, dy, filter) >> (at.depth() - 6);
}

/// Version 2: a non-separable filter, along one or both diagonals.
int diagonal_pass(ConstPlaneView at, const Filter& falling, const Filter& rising) {
  const int both = falling.length > 0 && rising.length > 0 ? 1 : 0;
  return (tap_sum(at, 1, 1, falling) + tap_sum(at.at(1, 0), -1, 1, rising)) >> (at.depth() - 6 + both);
}

int rounded(int fine, int depth) { return (fine + (1 << (13 - depth))) >> (14 - depth); }

void fill_prediction(FinePrediction& to, Size size, auto value_at) {
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) to.row(y)[x] = value_at(x, y);
  }
}

void interpolate(const Interpolation& from, Size size, FinePrediction& to) {
  const ConstPlaneView source = from.source;
  const Filter& across = *from.horizontal;
  const Filter& down = *from.vertical;
  if (across.diagonal || down.diagonal) {  // Version 2.
    return fill_prediction(to, size, [&](int x, int y) { return diagonal_pass(source.at(x, y), across, down); });
  }
  if (down.length == 0)
    return fill_prediction(to, size, [&](int x, int y) { return pass(source.at(x, y), 1, 0, across); });

  FirstPass storage;
  const PlaneView first = storage.view(source.depth()).at(0, kCentreTap);
  for (int y = 1 - down.length / 2; y < size.h + down.length / 2; ++y) {
    for (int x = 0; x < size.w; ++x) first.set(x, y, rounded(pass(source.at(x, y), 1, 0, across), source.depth()));
  }
  fill_prediction(to, size, [&](int x, int y) { return pass(first.at(x, y), 0, 1, down); });
}

void interpolate_scaled(const ScaledInterpolation& from, Size size, FinePrediction& to) {
  FirstPass storage;
  const PlaneView first = storage.view(from.source.depth()).at(0, kCentreTap);
  const int last_row = (from.start_y + (size.h - 1) * from.step_y) >> 10;
  for (int y = -3; y <= last_row + 4; ++y) {
    for (int x = 0, q = from.start_x; x < size.w; ++x, q += from.step_x) {
      first.set(x, y, rounded(pass(from.source.at(q >> 10, y), 1, 0, from.filter_at(q)), first.depth()));
    }
  }
  fill_prediction(to, size, [&](int x, int y) {
    const int q = from.start_y + y * from.step_y;
    return pass(first.at(x, q >> 10), 0, 1, from.filter_at(q));
  });
}

void average(const std::int16_t* i0, const std::int16_t* i1, Size size, PlaneView to) {
  for (int y = 0; y < size.h; ++y, i0 += FinePrediction::kStride, i1 += FinePrediction::kStride) {
    for (int x = 0; x < size.w; ++x) to.set(x, y, (i0[x] + i1[x] + (1 << (14 - to.depth()))) >> (15 - to.depth()));
  }
}

void average_samples(ConstPlaneView a, ConstPlaneView b, Size size, PlaneView to) {
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) to.set(x, y, (a(x, y) + b(x, y) + 1) >> 1);
  }
}

void weigh(const FinePrediction& i0, const FinePrediction& i1, const Weights& weights, Size size, PlaneView to) {
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) {
      const int sum = weights.w0 * i0.row(y)[x] + weights.w1 * i1.row(y)[x] + weights.offset;
      to.set(x, y, sum >> (Weights::kBits - to.depth()));
    }
  }
}

void interpolate_round(const Interpolation& from, Size size, PlaneView to) {
  FinePrediction fine;
  interpolate(from, size, fine);
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) to.set(x, y, rounded(fine.row(y)[x], to.depth()));
  }
}

void interpolate_average(const Interpolation& from, Size size, const FinePrediction& other, PlaneView to) {
  FinePrediction fine;
  interpolate(from, size, fine);
  average(other.row(0), fine.row(0), size, to);
}

void predict_chroma(std::span<const ChromaInterpolation> from, Size size, const ChromaViews& to) {
  for (int plane = 0; plane < 2; ++plane) {
    if (from.size() == 1) {
      interpolate_round(from[0].of_plane(plane), size, to[plane]);
    } else {
      FinePrediction first;
      interpolate(from[0].of_plane(plane), size, first);
      interpolate_average(from[1].of_plane(plane), size, first, to[plane]);
    }
  }
}

}  // namespace

Interpolation ChromaInterpolation::of_plane(int i) const {
  return {source[i], cubic_pass(phase_x), cubic_pass(phase_y)};
}

void use_scalar_inter(Kernels& kernels) {
  kernels.interpolate = interpolate;
  kernels.interpolate_round = interpolate_round;
  kernels.interpolate_average = interpolate_average;
  kernels.predict_chroma = predict_chroma;
  kernels.interpolate_scaled = interpolate_scaled;
  kernels.average = average;
  kernels.average_samples = average_samples;
  kernels.weigh = weigh;
}

}  // namespace tiny
