#include "libdec/inter/filter_bank.hpp"

#include <numeric>

#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

// clang-format off
constexpr int kTrainedChoices = 3;
constexpr Taps kTrainedFilters[kFilterKinds][kTrainedChoices] = {
#include "libdec/inter/trained_filters.inc"
};
#include "libdec/inter/designed_filters.inc"
// clang-format on

constexpr auto kAllLegal = [](const auto& filters) { return std::ranges::all_of(filters, is_legal); };
static_assert(std::ranges::all_of(kFixedFilters, kAllLegal));
static_assert(std::ranges::all_of(kTrainedFilters, kAllLegal));
static_assert(std::ranges::all_of(kLanczosPhases, kAllLegal));

/// The tables go up to the half phase. Phase 16 - p is phase p reversed.
Taps of_phase(int phase, auto up_to_half) {
  return phase <= 8 ? up_to_half(phase - 1) : reversed(up_to_half(15 - phase));
}

}  // namespace

Filter stored_filter(int length, FilterKind kind, int choice) {
  const Filter fixed(fixed_filter(length, kind.half), length, FilterFamily::Fixed);
  if (choice == 0) return fixed;
  if (choice <= kTrainedChoices && length == FilterSettings().length(kind.two_passes)) {
    const auto family = static_cast<FilterFamily>(static_cast<int>(FilterFamily::Fixed) + choice);
    return {kTrainedFilters[kind.number()][choice - 1], length, family};
  }
  // Version 2: other lengths, and choices beyond 3.
  return {shaped(fixed, kind.half ? 8 : 4, kPresetWeights[choice - 1]).taps, length, FilterFamily::Stored};
}

Filter fine_filter(const FilterSettings& settings, bool two_passes, int phase) {
  if (settings.lengths == TapLengths::Taps8And6) return kLumaPhases[phase];
  const int length = settings.length(two_passes);
  return {of_phase(phase, [&](int row) { return kLanczosPhases[length / 2 - 2][row]; }), length};
}

Taps basis_filter(int length, int phase, int index) {
  return of_phase(phase, [&](int row) { return kFilterBasis[length / 2 - 2][row][index]; });
}

Filter shaped(const Filter& filter, int phase, const FilterWeights& weights) {
  if (phase == 0 || weights == FilterWeights{}) return filter;
  const Taps taps = shaped_taps(filter, phase, weights);
  return is_legal(taps) ? Filter(taps, filter.length, FilterFamily::Transmitted) : filter;
}

Taps shaped_taps(const Filter& filter, int phase, const FilterWeights& weights) {
  std::array<int, std::tuple_size_v<Taps>> change{};
  for (int i = 0; i < std::ssize(weights); ++i) {
    const Taps basis = basis_filter(filter.length, phase, i);
    for (int tap = 0; tap < std::ssize(change); ++tap) change[tap] += weights[i] * basis[tap];
  }
  Taps taps = filter.taps;
  for (int tap = 0; tap < std::ssize(change); ++tap) taps[tap] += round_away(change[tap], 6);

  // The two middle taps share what rounding has added to the sum.
  const int excess = std::accumulate(taps.begin(), taps.end(), -256);
  taps[kCentreTap] -= (excess + 1) >> 1;
  taps[kCentreTap + 1] -= excess >> 1;
  return taps;
}

}  // namespace tiny
