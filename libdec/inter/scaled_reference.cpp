#include "libdec/inter/scaled_reference.hpp"

#include "libdec/dsp/phase_tables.hpp"

namespace tiny {

int ScaledAxis::start(int position, int mv, int plane, int shift) const {
  const std::int64_t in_window = position - (current_start >> shift);
  const std::int64_t p = round_away(((in_window << (4 + shift)) + mv) * scale(), 8 + shift);
  const int half_a_phase = plane == 0 ? 32 : 16;  // So that cutting off the fraction later rounds it.
  return static_cast<int>(p) + half_a_phase + (reference_start >> shift << 10);
}

std::array<ScaledAxis, 2> scaled_axes(Rect reference_window, Rect current_window) {
  return {{{reference_window.x, reference_window.w, current_window.x, current_window.w},
           {reference_window.y, reference_window.h, current_window.y, current_window.h}}};
}

std::span<const Filter> scaled_phases(const SequenceHeader& sequence, int plane, int filter_used) {
  static constexpr auto kSmoothedLumaPhases = [] {
    auto phases = kLumaPhases;
    phases[8] = from_64(kSmoothingTaps, 8);
    return phases;
  }();
  if (plane != 0) return kCubicPhases;
  if (filter_used == 0) return kLumaPhases;
  if (filter_used == static_cast<int>(BlockFilter::Sharp)) return kSharpPhases;
  const bool low_pass = sequence.scaled_filter_rule == ScaledFilterRule::SecondSet ||
                        sequence.filters.idx_rule == FilterIdxRule::Explicit;
  return low_pass ? kLowPassPhases : kSmoothedLumaPhases;
}

}  // namespace tiny
