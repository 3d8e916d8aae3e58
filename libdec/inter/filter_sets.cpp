#include "libdec/inter/filter_sets.hpp"

#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

// clang-format off
constexpr std::array<Taps, kFilterChoices - 1> kTrainedFilters[kFilterKinds] = {
#include "libdec/inter/trained_filters.inc"
};
// clang-format on
static_assert(std::ranges::all_of(kFixedFilters, is_legal));
static_assert(std::ranges::all_of(kTrainedFilters,
                                  [](const auto& kind) { return std::ranges::all_of(kind, is_legal); }));

// The same taps twice, because both passes of a position have one length.
constexpr Filter kSmoothing6 = from_64(kSmoothingTaps, 6);
constexpr Filter kSmoothing8 = from_64(kSmoothingTaps, 8);

Filter pass_filter(const FilterSyntax& syntax, int direction, int quarters, bool two_passes, int choice) {
  if (quarters == 0) return kNoPass;
  const FilterKind kind = filter_kind(quarters, two_passes);
  const Taps taps = choice == 3 && syntax.coeffs_flag
                        ? transmitted_filter(kind, syntax.deltas[direction][static_cast<int>(kind)])
                        : stored_filter(kind, choice);
  return {quarters == 3 ? reversed(taps) : taps, two_passes ? 6 : 8};
}

}  // namespace

const Taps& stored_filter(FilterKind kind, int choice) {
  return choice == 0 ? kFixedFilters[static_cast<int>(kind)] : kTrainedFilters[static_cast<int>(kind)][choice - 1];
}

FilterPair position_filters(const FilterSyntax& syntax, int position, int horizontal_choice, int vertical_choice) {
  const bool two_passes = needs_two_passes(position);
  return {pass_filter(syntax, 0, quarter_x(position), two_passes, horizontal_choice),
          pass_filter(syntax, 1, quarter_y(position), two_passes, vertical_choice)};
}

PositionFilters fixed_filters() {
  PositionFilters filters;
  for (int p = 0; p < kFilterPositions; ++p) filters[p] = position_filters({}, p, 0, 0);
  return filters;
}

PositionFilters select_filters(const FilterSyntax& syntax, PositionFilters& latest) {
  if (syntax.set == 3) return fixed_filters();
  for (int p = 0; p < kFilterPositions; ++p) {
    const PositionFilterSyntax& s = syntax.positions[p];
    const bool apart = syntax.set == 1 && needs_two_passes(p);
    if (!s.reuse) latest[p] = position_filters(syntax, p, apart ? s.idx_h : s.idx, apart ? s.idx_v : s.idx);
  }
  return latest;
}

FilterPointers luma_filters(const PositionFilters& filters, MotionVector mv, int filter_idx) {
  const int phase_x = mv.x & 15;
  const int phase_y = mv.y & 15;
  // A pass has no filter, that of its quarter-sample position, or that of its finer phase. Indexing among the three
  // spares branches that could not be predicted.
  const int choice = (phase_x | phase_y) % 4 == 0 ? 1 : 2;
  const FilterPair& pair = filters[std::max((phase_y & 12) + phase_x / 4 - 1, 0)];
  const std::array across{&kNoPass, &pair.horizontal, &kLumaPhases[phase_x]};
  const std::array down{&kNoPass, &pair.vertical, &kLumaPhases[phase_y]};
  FilterPointers passes{across[choice * int{phase_x != 0}], down[choice * int{phase_y != 0}]};
  if (filter_idx == 1) {
    if (phase_x == 8) passes.horizontal = passes.horizontal->length == 6 ? &kSmoothing6 : &kSmoothing8;
    if (phase_y == 8) passes.vertical = passes.vertical->length == 6 ? &kSmoothing6 : &kSmoothing8;
  }
  return passes;
}

FilterPointers chroma_filters(MotionVector mv) { return {cubic_pass(mv.x & 31), cubic_pass(mv.y & 31)}; }

}  // namespace tiny
