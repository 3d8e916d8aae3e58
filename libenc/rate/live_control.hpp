// Average bit rate without a lookahead, where each picture is sent before the next one is seen.
//
// A steady QP compresses best, but the stream may end at any time, and must have its rate by then. So the QP follows
// the present scene only in part, and leans on the complexity of all scenes so far. Debt or credit corrects it only
// once that has grown beyond a tolerance.
#pragma once

#include "libenc/rate/bit_model.hpp"
#include "libenc/rate/budget.hpp"

namespace tiny {

class LiveControl {
 public:
  explicit LiveControl(const Budget& budget) : budget_(budget) {}

  /// The QP for `next`, which is the one picture of `forecast`. `previous` is the QP so far.
  [[nodiscard]] double qp(const SourcePicture& next, const Forecast& forecast, bool new_link, double previous) const;
  void learn(const SourcePicture& picture, double bits);

 private:
  /// Of a picture in the seconds to come, as a mean over a key period. `own` is that of `next`.
  [[nodiscard]] double expected_complexity(const SourcePicture& next, double own) const;
  /// How many times the bits are to be halved. It is negative if there is credit to spend.
  [[nodiscard]] double halvings_for_debt(double bits_per_second) const;

  const Budget& budget_;
  FadingMean scene_complexity_;   ///< Of the inter pictures since the latest cut.
  FadingMean stream_complexity_;  ///< Of all inter pictures.
  double key_complexity_ = 0;
};

}  // namespace tiny
