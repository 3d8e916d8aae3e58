// Intra mode decision: a CU's partition, luma modes and chroma mode. SATD ranks the modes, and the best few get RDO.
#pragma once

#include "libenc/search/shortlist.hpp"
#include "libenc/search/transform_search.hpp"

namespace tiny {

/// The inverse of `luma_mode`.
IntraModeSyntax mode_syntax(int mode, const MpmList& list, MpmMissRule rule);

class IntraSearch {
 public:
  IntraSearch(SearchState& state, TransformSearch& transforms) : state_(state), transforms_(transforms) {}

  /// Offers the best intra coding of the state's CU, unless the best mode's SATD cost is above `pruning_threshold`.
  void search(float pruning_threshold);

 private:
  using Modes = std::array<std::uint8_t, 4>;
  struct Luma {
    CodingUnit unit;
    Modes modes{};
    BlockLists blocks;
    float cost = 0;
  };

  [[nodiscard]] IntraModeSyntax express(int mode, const MpmList& list) const {
    return mode_syntax(mode, list, state_.headers.sequence.mpm_miss_rule);
  }
  [[nodiscard]] float mode_bits(int mode, const MpmList& list, Partition partition) const;
  Shortlist<int> rank_modes(Square block, const MpmList& list, Partition partition, int room);
  void try_luma(Partition partition, Modes modes, int depth);
  void try_quarters();
  void try_two_modes(const Shortlist<int>& ranked);
  void keep_if_better();
  Shortlist<ChromaMode> rank_chroma(std::array<std::int8_t, 2>& alphas);
  void finish_with_chroma();

  SearchState& state_;
  TransformSearch& transforms_;
  Luma best_;
  Luma next_;
  BlockLists chroma_;
  BlockBuffer best_samples_;
  BlockBuffer prediction_buffer_;
  PlaneView prediction_ = state_.view(prediction_buffer_);
  std::unique_ptr<Trial> trial_ = std::make_unique<Trial>();
};

}  // namespace tiny
