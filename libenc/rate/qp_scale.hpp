// How bits depend on the QP: bits = complexity * 2^(-QP / kQpPerHalving). A complexity is thus the bits at QP 0.
#pragma once

#include <algorithm>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/picture/tuning.hpp"

namespace tiny {

inline constexpr double kQpPerHalving = 5.5;

inline double bits_at(double complexity, double qp) { return complexity * portable_exp2(-qp / kQpPerHalving); }
inline double complexity_of(double bits, double qp) { return bits_at(bits, -qp); }
inline double qp_for(double complexity, double bits) {
  return kQpPerHalving * portable_log2(std::max(complexity, 1.0) / bits);
}

/// The lowest QP from `least` on that passes a test which all higher ones pass too, or else the highest QP.
template <typename Test>
double lowest_qp(double least, const Test& passes) {
  constexpr double kPrecision = 0.01;
  if (passes(least)) return least;
  double most = kMaxStartQp;
  while (most - least > kPrecision) {
    const double middle = (least + most) / 2;
    (passes(middle) ? most : least) = middle;
  }
  return most;
}

}  // namespace tiny
