#include "libdec/inter/switched_filters.hpp"

#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

/// The filters of filter index 0: those of a quarter-sample position, or else those of the two phases.
FilterPointers regular_filters(const PictureFilters& filters, int phase_x, int phase_y) {
  if (phase_x == 0 && phase_y == 0) return {};
  if (phase_x % 4 == 0 && phase_y % 4 == 0) {
    const FilterPair& pair = filters.positions[position_at(phase_x / 4, phase_y / 4)];
    return {&pair.horizontal, &pair.vertical};
  }
  const auto& [horizontal, vertical] = filters.fine[phase_x != 0 && phase_y != 0];
  return {&horizontal[phase_x], &vertical[phase_y]};
}

/// Filter index 1 puts a smoothing filter in place of the regular one at the half phase. The pass keeps its length.
const Filter* smoothed(const Filter* regular, int phase) {
  static constexpr Filter kSmoothing6 = from_64(kSmoothingTaps, 6, FilterFamily::Smoothing);
  static constexpr Filter kSmoothing8 = from_64(kSmoothingTaps, 8, FilterFamily::Smoothing);
  return phase != 8 ? regular : regular->length > 6 ? &kSmoothing8 : &kSmoothing6;
}

/// Version 2: a block that names its own filter overrides the picture's.
const Filter* named_filter(BlockFilter name, int phase) {
  return phase == 0 ? &kNoPass : name == BlockFilter::Smooth ? &kLowPassPhases[phase] : &kSharpPhases[phase];
}

/// The filter for one pass of a position, where that pass lies `quarters` quarter samples from a whole sample.
Filter chosen_filter(const FilterSettings& settings, const FilterSyntax& syntax, int direction, int quarters,
                     bool two_passes, int choice) {
  if (quarters == 0) return kNoPass;
  const FilterKind kind{two_passes, quarters == 2};
  const int length = settings.length(two_passes);
  // Taps that the header sends take the place of the last choice.
  const Filter filter = syntax.coeffs_flag && choice == settings.choices() - 1
                            ? Filter(transmitted_filter(length, kind.half, syntax.deltas[direction][kind.number()]),
                                     length, FilterFamily::Transmitted)
                            : stored_filter(length, kind, choice);
  return quarters == 3 ? Filter(reversed(filter.taps), length, filter.family) : filter;
}

/// Version 2: a position on a diagonal is filtered along it. Any other is the mean of a point on each diagonal.
FilterPair diagonal_filters(const FilterSettings& settings, const FilterSyntax& syntax, int x, int y, int choice) {
  const auto along = [&](int direction, int quarters) {
    const Filter filter = chosen_filter(settings, syntax, direction, quarters, true, choice);
    return Filter(filter.taps, filter.length, FilterFamily::Diagonal);
  };
  if (x != 2 && x == y) return {along(0, y), kNoPass};
  if (x != 2 && x + y == 4) return {kNoPass, along(1, y)};
  return {along(0, x + y - 2), along(1, y - x + 2)};
}

/// Version 2: every position gets its fixed filters, shaped by the weights.
PositionFilters weighted_positions(const FilterSettings& settings, const std::array<FilterWeights, 2>& weights) {
  PositionFilters positions;
  for (int p = 0; p < kFilterPositions; ++p) {
    const FilterPair fixed = position_filters(settings, {}, p, 0, 0);
    positions[p] = {shaped(fixed.horizontal, 4 * quarter_x(p), weights[0]),
                    shaped(fixed.vertical, 4 * quarter_y(p), weights[1])};
  }
  return positions;
}

}  // namespace

FilterPointers luma_filters(const PictureFilters& filters, MotionVector mv, int filter_idx) {
  const int phase_x = mv.x & 15;
  const int phase_y = mv.y & 15;
  const FilterPointers regular = regular_filters(filters, phase_x, phase_y);
  if (filter_idx == 0) return regular;

  // Version 2: the index may name a filter. Diagonal filters are never smoothed.
  if (const auto name = static_cast<BlockFilter>(filter_idx); filters.idx_rule == FilterIdxRule::Explicit)
    return {named_filter(name, phase_x), named_filter(name, phase_y)};
  if (regular.horizontal->diagonal || regular.vertical->diagonal) return regular;

  return {smoothed(regular.horizontal, phase_x), smoothed(regular.vertical, phase_y)};
}

FilterPointers chroma_filters(MotionVector mv, int shift) {
  return {cubic_pass(mv.x * (2 - shift) & 31), cubic_pass(mv.y * (2 - shift) & 31)};
}

FilterPair position_filters(const FilterSettings& settings, const FilterSyntax& syntax, int position,
                            int horizontal_choice, int vertical_choice) {
  const bool two_passes = needs_two_passes(position);
  // Version 2: under `nonseparable_flag`, the upper half of the choices are diagonal filters.
  const bool may_be_diagonal = settings.nonseparable && syntax.set == kIndexForEachPosition && two_passes;
  if (may_be_diagonal && horizontal_choice >= settings.choices() / 2)
    return diagonal_filters(settings, syntax, quarter_x(position), quarter_y(position), horizontal_choice);
  return {chosen_filter(settings, syntax, 0, quarter_x(position), two_passes, horizontal_choice),
          chosen_filter(settings, syntax, 1, quarter_y(position), two_passes, vertical_choice),
          {static_cast<std::uint8_t>(horizontal_choice), static_cast<std::uint8_t>(vertical_choice)}};
}

std::shared_ptr<const PictureFilters> select_filters(const FilterSettings& settings, const FilterSyntax& syntax,
                                                     FilterMemory& memory) {
  if (syntax.set == kFixedFilterSet) return fixed_filters(settings);

  // Version 2: the header may send weights that shape all filters, in place of indices.
  if (syntax.coeffs_flag && settings.coeffs_rule == FilterCoeffsRule::Weights) {
    for (int direction = 0; direction < 2; ++direction) {
      if (!syntax.reuse_weights[direction]) memory.weights[direction] = syntax.weights[direction];
    }
    memory.positions = weighted_positions(settings, memory.weights);
    return std::make_shared<PictureFilters>(settings, memory.positions, memory.weights);
  }

  // A position whose reuse flag is set keeps the filters that it had in the previous picture that chose any.
  for (int p = 0; p < kFilterPositions; ++p) {
    const PositionFilterSyntax& s = syntax.positions[p];
    const bool apart = syntax.set == kIndexForEachPass && needs_two_passes(p);
    if (!s.reuse)
      memory.positions[p] = position_filters(settings, syntax, p, apart ? s.idx_h : s.idx, apart ? s.idx_v : s.idx);
  }
  return std::make_shared<PictureFilters>(settings, memory.positions, std::array<FilterWeights, 2>{});
}

std::shared_ptr<const PictureFilters> fixed_filters(const FilterSettings& settings) {
  const FilterMemory fresh(settings);
  return std::make_shared<PictureFilters>(settings, fresh.positions, fresh.weights);
}

FilterMemory::FilterMemory(const FilterSettings& settings) {
  for (int p = 0; p < kFilterPositions; ++p) positions[p] = position_filters(settings, {}, p, 0, 0);
}

PictureFilters::PictureFilters(const FilterSettings& settings, const PositionFilters& at_positions,
                               const std::array<FilterWeights, 2>& weights)
    : idx_rule(settings.idx_rule), positions(at_positions) {
  for (const bool two_passes : {false, true}) {
    for (int direction = 0; direction < 2; ++direction) {
      for (int phase = 1; phase < 16; ++phase) {
        fine[two_passes][direction][phase] =
            shaped(fine_filter(settings, two_passes, phase), phase, weights[direction]);
      }
    }
  }
  for (std::int16_t y = 0; y < 16; ++y) {
    for (std::int16_t x = 0; x < 16; ++x) regular[y][x] = luma_filters(*this, {x, y}, 0);
  }
}

}  // namespace tiny
