// Motion compensation of one block (specification: Inter prediction).
#pragma once

#include <array>

#include "libdec/inter/bdof.hpp"
#include "libdec/inter/reference_area.hpp"
#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// An area with one motion: a prediction block, or a part of an affine or sbtmvp one.
struct InterBlock {
  Rect area;      ///< In luma samples.
  Motion motion;  ///< With the block's own filter index, before `scaled_filter_rule`.
  bool bdof = false;
};

/// Holds the working memory, so keep one for many blocks. Predictions overshoot, as dsp/kernels.hpp explains.
class InterPredictor {
 public:
  explicit InterPredictor(const PictureContext& picture, BdofLog* bdof_log = nullptr)
      : picture_(picture), bdof_log_(bdof_log) {}

  /// `to` is where the block's top-left sample goes.
  void predict(const InterBlock& block, int plane, PlaneView to);
  /// All three planes, to the block's place in a frame.
  void predict(const InterBlock& block, Frame& frame);
  /// Blocks go down the rows, which hardware cannot foresee. This asks the cache for what the blocks further right will
  /// read and write, if they move like this one.
  void prefetch_beyond(const InterBlock& block, const Frame& frame) const;

 private:
  void predict_chroma(const InterBlock& block, const ChromaViews& to);
  Interpolation locate(const Motion& motion, int list, int plane, Rect area);
  void interpolate(const Motion& motion, int list, int plane, Rect area);

  const PictureContext& picture_;
  BdofLog* bdof_log_;
  std::array<ReferenceArea, 2> areas_;
  std::array<FinePrediction, 2> fine_;
};

}  // namespace tiny
