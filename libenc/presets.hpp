// How hard the encoder looks for each decision: one row for each preset.
#pragma once

#include "libenc/encoder.hpp"
#include "libenc/tune.hpp"

namespace tiny {

struct Effort {
  int references;         ///< In each list.
  int filter_radius;      ///< Pictures on each side that the temporal filter looks at.
  int merge_trials;       ///< Merge candidates that are coded in full.
  int motion_trials;      ///< Searched motions that are coded in full.
  int motion_refinement;  ///< 0: few sub-sample steps; 1: more, and every resolution, smvd and bcw; 2: repeated.
  int min_affine_log2;    ///< The smallest unit for which an affine model is searched; 7 for none.
  int partitions;         ///< 0: whole units; 1: halves too; 2: all eight.
  int intra_trials;       ///< Luma modes that are coded in full.
  int transform_depth;    ///< Splits of the transform that are tried.
  float skip_bits;        ///< A skipped unit whose error is worth fewer bits than this for each 8x8 ends the search.
  bool switched_filters;  ///< Whether interpolation filters are chosen for each picture.
};

inline Effort effort_of(Preset preset) {
  // clang-format off
  constexpr Effort kEfforts[] = {
      // refs  radius  merge  motion  refine  affine  partitions  intra  depth  skip   filters
      {  1,    2,      1,     1,      0,      7,      0,          1,     0,     6.0F,  false},  // fast
      {  2,    4,      2,     1,      1,      5,      1,          3,     1,     3.0F,  true},   // medium
      {  3,    4,      4,     3,      2,      4,      2,          6,     2,     0.7F,  true},   // slow
  };
  // clang-format on
  Effort e = kEfforts[static_cast<int>(preset)];
#define T(f) e.f = tune_value(#f, e.f);
  T(references)
  T(filter_radius)
  T(merge_trials)
  T(motion_trials) T(motion_refinement) T(min_affine_log2) T(partitions) T(intra_trials) T(transform_depth) T(skip_bits)
      T(switched_filters)
#undef T
          return e;
}

}  // namespace tiny
