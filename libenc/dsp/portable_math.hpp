// Logarithms, powers and least squares from the four basic operations alone. The system's `log2` and `exp2` may round
// differently from one CPU to another, and the encoder's output must not.
#pragma once

#include <array>
#include <cmath>

namespace tiny {

/// Rounds a value that is not negative. Unlike `std::lround`, it is one instruction and can be vectorised.
// NOLINTNEXTLINE(bugprone-incorrect-roundings)
inline int nearest_whole(float value) { return static_cast<int>(value + 0.5F); }
inline int nearest_whole(double value) { return nearest_whole(static_cast<float>(value)); }

/// Good to about 1e-6.
inline double portable_log2(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent);
  const double z = (mantissa - 1) / (mantissa + 1);
  const double z2 = z * z;
  return exponent + 2.8853900817779268 * z * (1 + z2 * (1. / 3 + z2 * (1. / 5 + z2 * (1. / 7 + z2 / 9))));
}

/// Good to about 1e-4 of the result.
inline double portable_exp2(double x) {
  const double whole = std::floor(x);
  const double z = (x - whole) * 0.6931471805599453;
  return std::ldexp(1 + z * (1 + z / 2 * (1 + z / 3 * (1 + z / 4 * (1 + z / 5)))), static_cast<int>(whole));
}

/// The normal equations of a least-squares fit: a target is predicted as a weighted sum of `kCount` features.
template <int kCount>
struct LeastSquares {
  using Vector = std::array<double, kCount>;

  std::array<Vector, kCount> products{};  ///< The autocorrelation of features i and j, for j <= i.
  Vector with_target{};                   ///< The cross-correlation of each feature with the target.

  void add(const LeastSquares& other, double weight = 1) {
    for (int i = 0; i < kCount; ++i) {
      with_target[i] += weight * other.with_target[i];
      for (int j = 0; j <= i; ++j) products[i][j] += weight * other.products[i][j];
    }
  }

  /// How much these weights lower the squared error.
  [[nodiscard]] double gain(const Vector& weights) const {
    double sum = 0;
    for (int i = 0; i < kCount; ++i) {
      double lower = 0;
      for (int j = 0; j < i; ++j) lower += products[i][j] * weights[j];
      sum += weights[i] * (2 * (with_target[i] - lower) - products[i][i] * weights[i]);
    }
    return sum;
  }

  /// The best weights, by Gaussian elimination. A little regularisation gives a feature that is always 0 the weight 0.
  [[nodiscard]] Vector solve() const {
    std::array<Vector, kCount> a = products;
    Vector x = with_target;
    for (int i = 0; i < kCount; ++i) a[i][i] = a[i][i] * (1 + 1e-6) + 1e-6;
    for (int pivot = 0; pivot < kCount; ++pivot) {
      for (int i = pivot + 1; i < kCount; ++i) {
        const double factor = a[i][pivot] / a[pivot][pivot];
        for (int j = pivot + 1; j <= i; ++j) a[i][j] -= factor * a[j][pivot];
        x[i] -= factor * x[pivot];
      }
    }
    for (int i = kCount - 1; i >= 0; --i) {
      for (int j = i + 1; j < kCount; ++j) x[i] -= a[j][i] * x[j];
      x[i] /= a[i][i];
    }
    return x;
  }
};

}  // namespace tiny
