// Motion compensation of one block (specification: Inter prediction).
#pragma once

#include "libdec/inter/bdof.hpp"
#include "libdec/inter/reference_area.hpp"
#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// An area with one motion, of at most 64x64: a prediction block, or a part of an affine, sbtmvp or very large one.
struct InterBlock {
  Rect area;      ///< In luma samples.
  Motion motion;  ///< With the block's own filter index, before `scaled_filter_rule`.
  bool bdof = false;
  bool dmvr = false;
};

/// Holds the working memory, so keep one for many blocks. Predictions overshoot, as dsp/kernels.hpp explains.
class InterPredictor {
 public:
  explicit InterPredictor(const PictureContext& picture) : picture_(picture) {}

  /// All planes, to the block's place in a frame.
  void predict(const InterBlock& block, Frame& frame);

  /// `to` is where the block's top-left sample goes. Chroma must follow the block's luma, which may refine its vectors.
  void predict_luma(const InterBlock& block, PlaneView to);
  void predict_chroma(const InterBlock& block, const ChromaViews& to);

  /// What became of the latest block that had optical flow.
  [[nodiscard]] std::span<const FlowSubBlock> flow_sub_blocks() const { return sub_blocks_; }

 private:
  Interpolation locate(const Motion& motion, int list, int plane, Rect area);
  void interpolate(const Motion& motion, int list, int plane, Rect area);
  void predict_plane(const Motion& motion, int plane, Rect area, PlaneView to);
  void predict_both_chroma(const Motion& motion, Rect luma_area, const ChromaViews& to);
  FlowBlock interpolate_for_flow(const Motion& motion, Rect area);
  void predict_with_flow(const InterBlock& block, PlaneView to);
  void refine_vectors(const InterBlock& block);
  void predict_moved_sub_blocks(const InterBlock& block, PlaneView to);

  const PictureContext& picture_;
  std::array<ReferenceArea, 2> areas_;
  std::array<FinePrediction, 2> fine_;
  std::vector<FlowSubBlock> sub_blocks_;
};

/// For speed only: asks the cache for what the blocks further right will read and write, if they move like this one.
void prefetch_beyond(const PictureContext& picture, const InterBlock& block, const Frame& frame);

}  // namespace tiny
