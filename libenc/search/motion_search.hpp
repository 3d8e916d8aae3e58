// Finds the motion of one prediction block, and the cheapest way to say it. Candidates are written as syntax, derived
// by the decoder's own code, and ranked by SATD.
#pragma once

#include <array>
#include <vector>

#include "libenc/search/search_state.hpp"
#include "libenc/search/shortlist.hpp"
#include "libenc/lookahead/vector_search.hpp"

namespace tiny {

using MotionChoices = Shortlist<MotionSyntax>;

/// The vector found for each reference, which smaller blocks start from.
using VectorHints = PerReference<MotionVector>;

class MotionSearch {
 public:
  explicit MotionSearch(SearchState& state) : state_(state), predictor_(state.picture.context) {}

  /// The calls below are about this block.
  void begin(const CodingUnit& unit, int index);

  void offer_merges(MotionChoices& choices);
  /// `hints` come in from the enclosing block, and go out as found for this one.
  void offer_searched(MotionChoices& choices, VectorHints& hints);
  /// Follows `offer_searched`.
  void offer_affine(MotionChoices& choices);

  /// Predicts all planes of the block into a trial, and notes its areas. False if intra refresh forbids the motion.
  bool predict(const MotionSyntax& syntax, Trial& trial);

 private:
  struct ListVector {
    int ref_idx = 0;
    FoundVector found;
  };

  float estimate(MotionSyntax syntax);
  bool predict_areas(int planes, std::array<BlockBuffer, kPlanes>& to);
  [[nodiscard]] MotionSyntax express(const Motion& motion, MvResolution resolution) const;
  [[nodiscard]] VectorSearch vector_search(int list, int ref_idx, ConstPlaneView target) const;
  [[nodiscard]] MotionVector lookahead_vector(int list, int ref_idx) const;
  FoundVector among_shapes(VectorSearch& search, FoundVector best) const;
  ListVector search_list(int list, VectorHints& hints);
  Motion refine_pair(Motion motion);
  void offer_offset(MotionChoices& choices);
  void offer_symmetric(MotionChoices& choices, const VectorHints& found);
  void offer_variants(MotionChoices& choices, const MotionSyntax& best);
  MotionChoices::Entry polished(MotionSyntax syntax, int rounds);
  MotionChoices::Entry fit_affine(int list);

  SearchState& state_;
  InterPredictor predictor_;
  CodingUnit unit_;
  Rect block_;
  int refinement_ = 0;  ///< The effort for this block, as `Effort::motion_refinement`.
  ConstPlaneView source_;
  PerReference<std::array<MotionVector, 2>> predictors_{};
  std::array<ListVector, 2> best_of_list_;
  std::vector<InterBlock> areas_;
  std::array<BlockBuffer, kPlanes> scratch_;
  BlockBuffer target_;
};

}  // namespace tiny
