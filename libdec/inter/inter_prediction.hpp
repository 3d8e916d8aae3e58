// Inter prediction (motion compensation) of one block (specification: Inter prediction).
#pragma once

#include "libdec/inter/bdof.hpp"
#include "libdec/inter/reference_area.hpp"
#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// An area of at most 64x64 with one motion: a prediction block, or a part of an affine, SbTMVP or larger block.
struct InterBlock {
  Rect area;      ///< In luma samples.
  Motion motion;  ///< With the block's own filter index, before `scaled_filter_rule`.
  bool bdof = false;
  bool dmvr = false;  ///< Version 2.
};

/// Owns its working memory, so reuse one for many blocks. It may write to the right of a block: see dsp/kernels.hpp.
class InterPredictor {
 public:
  explicit InterPredictor(const PictureContext& picture) : picture_(picture) {}

  /// Predicts all planes of the block, and writes them to its position in `frame`.
  void predict(const InterBlock& block, Frame& frame);

  /// `to` is where the top-left sample goes. Predict luma first, since DMVR may refine the vectors that chroma uses.
  void predict_luma(const InterBlock& block, PlaneView to);
  void predict_chroma(const InterBlock& block, const ChromaViews& to);

  /// The sub-blocks of the latest block that used BDOF.
  [[nodiscard]] std::span<const FlowSubBlock> flow_sub_blocks() const { return sub_blocks_; }

 private:
  Interpolation locate(const Motion& motion, int list, int plane, Rect area);
  void interpolate(const Motion& motion, int list, int plane, Rect area);
  void predict_plane(const Motion& motion, int plane, Rect area, PlaneView to);
  void predict_both_chroma(const Motion& motion, Rect luma_area, const ChromaViews& to);
  FlowBlock locate_for_flow(const Motion& motion, Rect area);
  void interpolate_for_flow(Size size);
  void predict_with_flow(const InterBlock& block, PlaneView to);
  void refine_vectors(const InterBlock& block);
  void predict_moved_sub_blocks(const InterBlock& block, PlaneView to);

  const PictureContext& picture_;
  std::array<ReferenceArea, 2> areas_;
  std::array<Interpolation, 2> located_;
  std::array<FinePrediction, 2> fine_;
  std::vector<FlowSubBlock> sub_blocks_;
};

}  // namespace tiny
