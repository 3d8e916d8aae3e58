// Decides the coding tree: each square is coded whole, then as four, and the cheaper stays. Start reading here.
#pragma once

#include "libenc/search/inter_search.hpp"
#include "libenc/search/intra_search.hpp"

namespace tiny {

/// Serves one row of one slice.
class TreeSearch {
 public:
  TreeSearch(PictureWork& picture, const SliceHeader& slice, int qp_penalty = 0);

  /// Leaves the coding tree unit's syntax in `blocks`, and its samples and cells in the picture.
  void search_ctu(int column, int row, const Probabilities& probabilities, BlockLists& blocks);

  [[nodiscard]] ModeHistory& history() { return state_.running.history; }

 private:
  float search_tree(Square node, VectorHints hints, BlockLists& blocks);
  bool search_unit(VectorHints& hints);
  void reconstruct(Trial& trial);
  float misjudged_error(Trial& trial);
  void commit(Trial& trial, BlockLists& blocks);

  SearchState state_;
  TransformSearch transforms_;
  IntraSearch intra_;
  InterSearch inter_;
  std::array<std::unique_ptr<Trial>, 5> best_by_size_;
};

}  // namespace tiny
