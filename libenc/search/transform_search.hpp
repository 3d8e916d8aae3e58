// Residual coding by RDO: a CU's transform tree (RQT), and for each block MTS, transform skip and the levels.
#pragma once

#include <array>

#include "libdec/residual/residual.hpp"
#include "libenc/search/search_state.hpp"

namespace tiny {

class TransformSearch {
 public:
  explicit TransformSearch(SearchState& state) : state_(state), adder_(state.picture.tools.kernels) {}

  /// Codes the residual of the trial's prediction, and returns the RD cost of tree, levels and distortion.
  float code_inter(Trial& trial);
  /// Adds an inter trial's residual to its prediction, which must already be in the picture.
  void reconstruct_inter(const Trial& trial, int qp);

  /// These two predict and reconstruct in the picture, append to their list, and return the cost.
  /// `modes` has one for each prediction block, and `depth` is how many optional splits are tried.
  float code_intra_luma(const CodingUnit& unit, const std::array<std::uint8_t, 4>& modes, Square node, int depth,
                        BlockLists& luma);
  float code_intra_chroma(const CodingUnit& unit, int mode, const BlockLists& luma, BlockLists& chroma);

  /// Puts luma blocks, and pairs of Cb and Cr blocks, into stream order.
  void interleave(const BlockLists& luma, const BlockLists& chroma, Trial& trial) const;

 private:
  float code_block(const CodingUnit& unit, TransformBlock block, ConstPlaneView prediction, int earlier,
                   BlockLists& to);
  float code_levels(TransformBlock& block, bool intra, ConstPlaneView source, ConstPlaneView prediction,
                    std::vector<Coefficient>& levels);
  float code_intra_block(const CodingUnit& unit, TransformBlock block, int mode, int earlier, BlockLists& to);
  float code_tree(const CodingUnit& unit, Square node, int depth, BlockLists& luma, const auto& code_leaf);
  float code_chroma(const BlockLists& luma, BlockLists& chroma, const auto& code_leaf);

  SearchState& state_;
  ResidualAdder adder_;
  alignas(64) Matrix values_{};
  BlockLists luma_;
  BlockLists chroma_;
  std::vector<Coefficient> rival_levels_;
};

}  // namespace tiny
