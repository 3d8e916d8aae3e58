// The RDO of the coding quadtree, with early termination: each square is coded as one coding unit (CU) and then as four
// quarters, and the lower RD cost wins. Start reading the search here.
#pragma once

#include "libenc/search/inter_search.hpp"
#include "libenc/search/intra_search.hpp"

namespace tiny {

/// Searches the CTUs of one row of one slice.
class TreeSearch {
 public:
  TreeSearch(PictureWork& picture, const SliceHeader& slice, int qp_penalty = 0);

  /// Leaves the CTU's syntax in `blocks`, and its reconstruction and block map in the picture.
  void search_ctu(int column, int row, const Probabilities& probabilities, BlockLists& blocks);

  [[nodiscard]] ModeHistory& history() { return state_.running.history; }

 private:
  float search_tree(Square node, VectorHints hints, BlockLists& blocks);
  bool search_cu(VectorHints& hints);
  void reconstruct(Trial& trial);
  float aq_correction(Trial& trial);
  void commit(Trial& trial, BlockLists& blocks);

  SearchState state_;
  TransformSearch transforms_;
  IntraSearch intra_;
  InterSearch inter_;
  std::array<std::unique_ptr<Trial>, 5> best_by_size_;
};

}  // namespace tiny
