// The presets fast, medium and slow: how much each search tries, and how early it terminates.
#pragma once

#include "libenc/settings/settings.hpp"

namespace tiny {

struct Effort {
  int references;         ///< The length of each reference list. Low delay has one more.
  int mctf_radius;        ///< MCTF blends a picture with up to this many on each side; a key picture looks further.
  int merge_count;        ///< The length of the merge list.
  int merge_trials;       ///< How many merge candidates get full RDO.
  int motion_trials;      ///< How many results of the motion search get full RDO.
  int motion_refinement;  ///< 0: few sub-sample steps; 1: more, with AMVR, SMVD and BCW; 2: wider and iterated.
  int min_affine_log2;    ///< The smallest CU that gets an affine search; 7 turns affine motion off.
  int partitions;         ///< Inter partitions. 0: 2Nx2N; 1: also 2NxN and Nx2N, at 16 and 32; 2: all, at any size.
  int intra_trials;       ///< How many luma modes get full RDO.
  int transform_depth;    ///< How many levels of transform splits are tried.
  float skip_bits;        ///< The base of the early-termination threshold, in bits per 8x8: see search/tuning.hpp.
  int filter_layers;      ///< Pictures in the layers below this get a first pass, to choose interpolation filters.
  float pruning_scale;    ///< Widens every pruning margin of search/tuning.hpp by this factor.

  /// The cost above which a candidate is pruned. `ratio` is one of the `k...Pruning` constants of search/tuning.hpp.
  [[nodiscard]] constexpr float pruning_threshold(float ratio, float best) const {
    return best * (1 + (ratio - 1) * pruning_scale);
  }
};

constexpr Effort effort_of(Preset preset) {
  // clang-format off
  constexpr Effort kEfforts[] = {
      // refs  mctf    list  merge  motion  refine  affine  partitions  intra  depth  skip   filters  pruning
      {  1,    2,      4,    1,     1,      0,      7,      0,          1,     0,     14.0F, 0,       1},     // fast
      {  2,    4,      6,    2,     1,      1,      5,      1,          3,     1,     3.5F,  3,       1},     // medium
      {  4,    4,      8,    5,     3,      2,      4,      2,          6,     2,     0.25F, 5,       2.2F},  // slow
  };
  // clang-format on
  return kEfforts[static_cast<int>(preset)];
}

}  // namespace tiny
