// Two-pass encoding. The first pass measures every picture, so the second can give the whole video one QP.
//
// The second pass predicts  bits = first pass's bits * 2^(offset + slope * (first pass's QP - QP)),  and fits the
// offset and the slope to the pictures that it has coded. The offset covers a first pass with another preset.
#pragma once

#include <map>
#include <vector>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/rate/budget.hpp"

namespace tiny {

/// What a first pass measures of a picture.
struct PictureStats {
  double qp = 0;
  std::int64_t bits = 0;
};

/// Which pass of a two-pass encoding this is, if any.
struct Pass {
  bool is_first = false;
  std::vector<PictureStats> first{};  ///< For a second pass: each picture that will be pushed, in display order.

  [[nodiscard]] bool is_second() const { return !first.empty(); }
};

class SecondPass {
 public:
  SecondPass(const Budget& budget, std::vector<PictureStats> first);

  /// The QP for all pictures that are left. `previous` is the QP so far.
  [[nodiscard]] double qp(double previous) const;
  /// Notes the bits of an attempt at a picture, which then replace the prediction for it.
  void attempt(const SourcePicture& picture, double bits);
  /// The latest attempt at the picture is final.
  void commit(const SourcePicture& picture);

 private:
  const Budget& budget_;
  std::vector<PictureStats> first_;
  /// The first pass's bits of the pictures not attempted yet, summed by their QP, so that a long video plans quickly.
  std::map<int, std::int64_t> bits_by_qp_;
  std::map<std::int64_t, PictureStats> attempts_;
  LeastSquares<2> fit_;  ///< Of the offset, and of the slope's difference from 1 / kQpPerHalving.
};

}  // namespace tiny
