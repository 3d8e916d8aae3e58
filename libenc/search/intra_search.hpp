// Decides an intra unit: its partition, its luma modes and its chroma mode. Modes are ranked by SATD, and only the
// best few are coded.
#pragma once

#include "libenc/search/shortlist.hpp"
#include "libenc/search/transform_search.hpp"

namespace tiny {

/// The inverse of `luma_mode`.
IntraModeSyntax mode_syntax(int mode, const MpmList& list, MpmMissRule rule);

class IntraSearch {
 public:
  IntraSearch(SearchState& state, TransformSearch& transforms) : state_(state), transforms_(transforms) {}

  /// Offers the best intra coding of the state's unit, unless its SATD, with bits, is above `pruning_threshold`.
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
  BlockBuffer prediction_;
  std::unique_ptr<Trial> trial_ = std::make_unique<Trial>();
};

}  // namespace tiny
