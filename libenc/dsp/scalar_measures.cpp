// SAD, SSE, SATD and the forward transform in plain C++: the reference for vector_measures.cpp.
#include <cstdlib>

#include "libenc/dsp/measures.hpp"

namespace tiny {
namespace {

int sad(ConstPlaneView a, ConstPlaneView b, Size size) {
  int sum = 0;
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) sum += std::abs(a(x, y) - b(x, y));
  }
  return sum >> (a.depth() - 8);
}

float sse(ConstPlaneView a, ConstPlaneView b, Size size) {
  std::int64_t sum = 0;
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; ++x) sum += (a(x, y) - b(x, y)) * (a(x, y) - b(x, y));
  }
  return static_cast<float>(sum) / static_cast<float>(1 << 2 * (a.depth() - 8));
}

template <int kSide>
int hadamard_sum(ConstPlaneView a, ConstPlaneView b) {
  std::array<int, kSide * kSide> v;
  for (int i = 0; i < kSide * kSide; ++i) v[i] = a(i % kSide, i / kSide) - b(i % kSide, i / kSide);
  // Butterflies on each bit of the index: the low bits transform the rows, and the high bits the columns.
  for (int bit = 1; bit < kSide * kSide; bit *= 2) {
    for (int i = 0; i < kSide * kSide; ++i) {
      if ((i & bit) != 0) continue;
      const int difference = v[i] - v[i + bit];
      v[i] += v[i + bit];
      v[i + bit] = difference;
    }
  }
  int sum = 0;
  for (const int value : v) sum += std::abs(value);
  return sum;
}

int satd(ConstPlaneView a, ConstPlaneView b, Size size) {
  const int side = (size.w | size.h) % 8 == 0 ? 8 : 4;
  int sum = 0;
  for (int y = 0; y < size.h; y += side) {
    for (int x = 0; x < size.w; x += side)
      sum += side == 8 ? hadamard_sum<8>(a.at(x, y), b.at(x, y)) : hadamard_sum<4>(a.at(x, y), b.at(x, y));
  }
  return sum / (side / 2) >> (a.depth() - 8);
}

void forward_transform(ConstPlaneView a, ConstPlaneView b, int log2, TransformType basis, Matrix& to) {
  const int n = 1 << log2;
  const Matrix& matrix = kMatrices(basis, log2);
  const int first_shift = log2 + 1 + a.depth() - 8;
  Matrix rows;
  for (int y = 0; y < n; ++y) {
    for (int u = 0; u < n; ++u) {
      int sum = 0;
      for (int x = 0; x < n; ++x) sum += (a(x, y) - b(x, y)) * matrix[u * n + x];
      rows[y * n + u] = clip16((sum + (1 << (first_shift - 1))) >> first_shift);
    }
  }
  for (int v = 0; v < n; ++v) {
    for (int u = 0; u < n; ++u) {
      int sum = 0;
      for (int y = 0; y < n; ++y) sum += rows[y * n + u] * matrix[v * n + y];
      to[v * n + u] = clip16((sum + 128 * n) >> (log2 + 8));
    }
  }
}

CoefficientSurvey survey(const Matrix& coefficients, int log2, int threshold) {
  CoefficientSurvey found;
  for (int i = 0; i < 1 << 2 * log2; ++i) {
    const int magnitude = std::abs(coefficients[i]);
    found.magnitudes += magnitude;
    if (magnitude >= threshold) found.groups |= std::uint64_t{1} << (8 * ((i >> log2) / 4) + i % (1 << log2) / 4);
  }
  return found;
}

int dot(const std::int16_t* a, const std::int16_t* b, int length) {
  int sum = 0;
  for (int i = 0; i < length; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace

Measures scalar_measures() { return {sad, sse, satd, forward_transform, survey, dot}; }

}  // namespace tiny
