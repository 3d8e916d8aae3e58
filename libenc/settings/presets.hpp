// How hard the encoder looks for each decision: one row for each preset.
#pragma once

#include "libenc/settings/settings.hpp"

namespace tiny {

struct Effort {
  int references;         ///< In each list.
  int filter_radius;      ///< Pictures on each side that the temporal filter looks at.
  int merge_count;        ///< The length of the merge list.
  int merge_trials;       ///< Merge candidates that are coded in full.
  int motion_trials;      ///< Searched motions that are coded in full.
  int motion_refinement;  ///< 0: few sub-sample steps; 1: more, and every resolution, smvd and bcw; 2: repeated.
  int min_affine_log2;    ///< The smallest unit for which an affine model is searched; 7 for none.
  int partitions;         ///< 0: whole units; 1: halves of 16 and 32 too; 2: all eight, at any size.
  int intra_trials;       ///< Luma modes that are coded in full.
  int transform_depth;    ///< Splits of the transform that are tried.
  float skip_bits;        ///< A skipped unit whose error is worth fewer bits than this for each 8x8 ends the search.
  int filter_layers;      ///< Pictures of so many layers are searched twice: first to learn which filters suit them.
  float pruning_scale;             ///< How much further behind the best than under `medium` a choice is still followed up.

  /// The cost above which a choice is given up. `usual` is one of the hopes in tuning.hpp.
  [[nodiscard]] constexpr float pruning_threshold(float usual, float best) const { return best * (1 + (usual - 1) * pruning_scale); }
};

constexpr Effort effort_of(Preset preset) {
  // clang-format off
  constexpr Effort kEfforts[] = {
      // refs  radius  list  merge  motion  refine  affine  partitions  intra  depth  skip   filters  hope
      {  1,    2,      4,    1,     1,      0,      7,      0,          1,     0,     14.0F, 0,       1},     // fast
      {  2,    4,      6,    2,     1,      1,      5,      1,          3,     1,     3.5F,  3,       1},     // medium
      {  4,    4,      8,    5,     3,      2,      4,      2,          6,     2,     0.25F, 5,       2.2F},  // slow
  };
  // clang-format on
  return kEfforts[static_cast<int>(preset)];
}

}  // namespace tiny
