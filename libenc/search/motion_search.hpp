// Motion estimation for one prediction block: merge, MMVD, AMVP, bi-prediction, SMVD, AMVR, BCW and affine candidates.
// Each is built as syntax, turned into motion by the decoder's own code, and ranked by SATD + lambda * bits.
#pragma once

#include <array>
#include <vector>

#include "libenc/lookahead/vector_search.hpp"
#include "libenc/search/search_state.hpp"
#include "libenc/search/shortlist.hpp"

namespace tiny {

using MotionChoices = Shortlist<MotionSyntax>;

/// The vector found for each reference. It seeds the search of the smaller blocks inside.
using VectorHints = PerReference<MotionVector>;

class MotionSearch {
 public:
  explicit MotionSearch(SearchState& state) : state_(state), predictor_(state.picture.context) {}

  /// Selects the prediction block that the calls below work on.
  void begin(const CodingUnit& unit, int index);

  void offer_merges(MotionChoices& choices);
  /// `hints` are the enclosing block's vectors on entry, and this block's on return.
  void offer_searched(MotionChoices& choices, VectorHints& hints);
  /// Must follow `offer_searched`, whose vectors it starts from.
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
  [[nodiscard]] VectorSearch vector_search(int list, int ref_idx, ConstPlaneView target, float scale = 1) const;
  [[nodiscard]] MotionVector lookahead_vector(int list, int ref_idx) const;
  FoundVector hash_search(int list, VectorSearch& search, FoundVector best) const;
  ListVector search_list(int list, VectorHints& hints);
  Motion refine_bi(Motion motion);
  void offer_mmvd(MotionChoices& choices);
  void offer_smvd(MotionChoices& choices, const VectorHints& found);
  void offer_variants(MotionChoices& choices, const MotionSyntax& best);
  MotionChoices::Entry polished(MotionSyntax syntax, int rounds);
  MotionChoices::Entry fit_affine(int list);

  SearchState& state_;
  InterPredictor predictor_;
  CodingUnit unit_;
  Rect block_;
  int refinement_ = 0;  ///< `Effort::motion_refinement`, lowered for a small block.
  ConstPlaneView source_;
  PerReference<std::array<MotionVector, 2>> predictors_{};
  std::array<ListVector, 2> best_of_list_;
  std::vector<InterBlock> areas_;
  float cycles_ = 0;  ///< What a decoder spends on predicting `areas_`.
  std::array<BlockBuffer, kPlanes> scratch_;
  BlockBuffer target_;
};

}  // namespace tiny
