// Tool 4: references of another size, and the half-sample filter switch (specification: Scaled references).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// One axis of the two scaling windows, in luma samples.
struct ScaledAxis {
  int reference_start = 0;
  int reference_length = 0;
  int current_start = 0;
  int current_length = 0;

  [[nodiscard]] int scale() const { return ((reference_length << 14) + current_length / 2) / current_length; }
  /// From one column or row to the next, in 1/1024 sample.
  [[nodiscard]] int step() const { return (scale() + 8) >> 4; }
  /// Where a block's first column or row lies in the reference, in 1/1024 sample. `position` is in its own plane.
  [[nodiscard]] int start(int position, int mv, int plane) const;
};

std::array<ScaledAxis, 2> scaled_axes(Rect reference_window, Rect current_window);

/// The phases with which a plane of a scaled reference is interpolated.
std::span<const Filter> scaled_phases(ScaledFilterRule rule, int plane, int filter_used);

/// The filter index that a block gives itself by its choice of resolution.
constexpr std::uint8_t own_filter_idx(const SequenceHeader& sequence, MvResolution resolution) {
  return sequence.half_pel_filter_enabled && resolution == MvResolution::Half ? 1 : 0;
}

/// The index with which one list predicts.
constexpr std::uint8_t filter_used(const SequenceHeader& sequence, int own_idx, bool scaled) {
  return scaled && sequence.scaled_filter_rule != ScaledFilterRule::SecondSet ? sequence.default_filter_idx : own_idx;
}

/// The index that a block stores and hands on.
constexpr std::uint8_t filter_stored(const SequenceHeader& sequence, int own_idx, bool either_scaled) {
  return either_scaled && sequence.scaled_filter_rule == ScaledFilterRule::Reset ? sequence.default_filter_idx
                                                                                 : own_idx;
}

}  // namespace tiny
