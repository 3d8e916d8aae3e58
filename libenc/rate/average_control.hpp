// Average bit rate (ABR) in one pass, with a lookahead.
//
// A steady QP compresses best. So the QP is the one at which the whole lookahead, and some seconds beyond it, would
// have the rate and pay back what has been spent too much.
#pragma once

#include "libenc/rate/bit_model.hpp"
#include "libenc/rate/budget.hpp"

namespace tiny {

class AverageControl {
 public:
  explicit AverageControl(const Budget& budget) : budget_(budget) {}

  /// The QP for all of `coming`. `ends` says that the video ends with them, and `previous` is the QP so far.
  [[nodiscard]] double qp(std::span<SourcePicture* const> coming, const Forecast& forecast, bool ends,
                          double previous) const;
  /// The QP of a first pass: the one at which all that has been seen would have had the rate. It pays nothing back, so
  /// it settles near the QP that the second pass will need.
  [[nodiscard]] double first_pass_qp(std::span<SourcePicture* const> coming, const Forecast& forecast, bool ends) const;
  void learn(const SourcePicture& picture, double bits);

 private:
  /// Of a picture beyond the lookahead, as a mean over a key period.
  [[nodiscard]] double unseen_complexity(std::span<SourcePicture* const> coming, const Forecast& forecast) const;
  [[nodiscard]] double allowance_of(std::span<SourcePicture* const> pictures) const;

  const Budget& budget_;
  FadingMean inter_complexity_;
  double key_complexity_ = 0;
  double total_complexity_ = 0;
};

}  // namespace tiny
