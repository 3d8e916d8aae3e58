// Reference picture resampling (RPR): prediction from a picture of another size (specification: Scaled references).
//
// A reference is scaled if its scaling window differs in size from the current picture's. Each column and row of a
// block then has its own position and phase in it (`ScaledAxis`). A block's filter index was chosen for a reference of
// the same size, so `scaled_filter_rule` says which index applies instead. `default_filter_idx` is usually 0.
//
//   rule          predicts with                      stores, for merge candidates to inherit
//   ignore        `default_filter_idx`               its own index
//   reset         `default_filter_idx`               `default_filter_idx`
//   unsignalled   as `ignore`, and the syntax cannot name an index (`last_resolution`, `last_block_filter`)
//   second_set    its own index; 1 is a low-pass     its own index
//   subset        its own index if that may resample, and else `default_filter_idx`; it stores the same  (version 2)
#pragma once

#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// The block's own filter index: sent explicitly (version 2), or implied by its motion vector resolution.
constexpr std::uint8_t own_filter_idx(const SequenceHeader& sequence, const MotionSyntax& syntax) {
  if (sequence.filters.idx_rule == FilterIdxRule::Explicit) return static_cast<std::uint8_t>(syntax.filter);
  return sequence.half_pel_filter_enabled && syntax.resolution == MvResolution::Half ? 1 : 0;
}

/// Under `subset`, the regular filter may be used for resampling, and so may `smooth` if blocks name their filters.
constexpr bool may_resample(const SequenceHeader& sequence, int filter_idx) {
  return filter_idx == 0 || (filter_idx == 1 && sequence.filters.idx_rule == FilterIdxRule::Explicit);
}

/// The index with which one list predicts.
constexpr std::uint8_t filter_used(const SequenceHeader& sequence, int own_idx, bool scaled) {
  const ScaledFilterRule rule = sequence.scaled_filter_rule;
  const bool keeps =
      rule == ScaledFilterRule::SecondSet || (rule == ScaledFilterRule::Subset && may_resample(sequence, own_idx));
  return scaled && !keeps ? sequence.default_filter_idx : own_idx;
}

/// The index that a block stores, and that merge candidates inherit.
constexpr std::uint8_t filter_stored(const SequenceHeader& sequence, int own_idx, bool either_scaled) {
  if (!either_scaled) return own_idx;
  switch (sequence.scaled_filter_rule) {
    case ScaledFilterRule::Reset: return sequence.default_filter_idx;
    case ScaledFilterRule::Subset: return filter_used(sequence, own_idx, true);
    default: return own_idx;
  }
}

/// The phases with which a plane of a scaled reference is interpolated.
std::span<const Filter> scaled_phases(const SequenceHeader& sequence, int plane, int filter_used);

/// One axis of the two scaling windows, in luma samples.
struct ScaledAxis {
  int reference_start = 0;
  int reference_length = 0;
  int current_start = 0;
  int current_length = 0;

  /// The scaling ratio: reference samples per sample of the current picture, in 1/16384.
  [[nodiscard]] int scale() const { return ((reference_length << 14) + current_length / 2) / current_length; }
  /// The distance in the reference from one column or row to the next, in 1/1024 sample.
  [[nodiscard]] int step() const { return (scale() + 8) >> 4; }
  /// Where a block's first column or row lies in the reference, in 1/1024 sample. `position` is in its own plane, and
  /// `shift` is 1 for 4:2:0 chroma.
  [[nodiscard]] int start(int position, int mv, int plane, int shift) const;
};

std::array<ScaledAxis, 2> scaled_axes(Rect reference_window, Rect current_window);

}  // namespace tiny
