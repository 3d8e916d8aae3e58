// Lands on the rate at the end of a video, when the pictures that are left are all known.
#pragma once

#include "libenc/rate/budget.hpp"
#include "libenc/rate/qp_scale.hpp"

namespace tiny {

/// The last few pictures could make up for a small miss only by a large change of the QP, which would be seen. So the
/// QP stays at `previous` for as long as the rest, `bits_of(qp)`, is within `tolerance` * the bits spent of
/// `bits_left`.
template <typename Bits>
double landing_qp(const Budget& budget, double bits_left, double tolerance, double previous, const Bits& bits_of) {
  constexpr double kLargestFall = 3;
  constexpr double kLargestRise = 8;
  const double slack = tolerance * budget.spent();
  const double least = lowest_qp(0, [&](double qp) { return bits_of(qp) <= bits_left + slack; });
  const double most = lowest_qp(least, [&](double qp) { return bits_of(qp) <= bits_left - slack; });
  if (budget.spent() == 0) return least;
  return std::clamp(std::clamp(previous, least, most), previous - kLargestFall, previous + kLargestRise);
}

}  // namespace tiny
