// Inter mode decision: skip, merge, AMVP or partitions, with or without a residual. SATD ranks, and RDO decides.
#pragma once

#include "libenc/search/motion_search.hpp"
#include "libenc/search/transform_search.hpp"

namespace tiny {

class InterSearch {
 public:
  InterSearch(SearchState& state, TransformSearch& transforms)
      : state_(state), transforms_(transforms), motion_(state) {}

  /// Each offers candidates for the state's CU. `try_merges` must come first.
  void try_merges();
  void try_searched(VectorHints& hints);
  void try_partitions(const VectorHints& hints);

  /// The lowest SATD cost, with its bits, of any prediction so far.
  [[nodiscard]] float least_estimate() const { return least_estimate_; }

 private:
  void try_whole(const MotionSyntax& syntax, bool with_residual);
  void try_partition(Partition partition, const VectorHints& hints);
  void apply_ciip();
  void cost_and_offer(bool with_residual);

  SearchState& state_;
  TransformSearch& transforms_;
  MotionSearch motion_;
  float least_estimate_ = 0;
  std::unique_ptr<Trial> trial_ = std::make_unique<Trial>();
};

}  // namespace tiny
