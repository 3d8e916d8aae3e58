#include "libdec/inter/switched_filters.hpp"

#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

// The soft filter for the half phase alone. The same taps twice, so that a pass keeps its length.
// scaled_reference.cpp puts it among its phases too.
constexpr Filter kSmoothing6 = from_64(kSmoothingTaps, 6);
constexpr Filter kSmoothing8 = from_64(kSmoothingTaps, 8);

/// One pass of a block. `direction` is 0 across and 1 down.
const Filter* luma_pass(const PictureFilters& filters, std::array<int, 2> phases, int direction, int filter_idx) {
  const int phase = phases[direction];
  if (phase == 0) return &kNoPass;

  // Version 2: a block that names its own filter overrides the picture's.
  if (filters.idx_rule == FilterIdxRule::Explicit && filter_idx != 0) {
    return static_cast<BlockFilter>(filter_idx) == BlockFilter::Smooth ? &kLowPassPhases[phase] : &kSharpPhases[phase];
  }

  const Filter* filter = &filters.fine[phases[0] != 0 && phases[1] != 0][direction][phase];
  if (phases[0] % 4 == 0 && phases[1] % 4 == 0) {
    const FilterPair& pair = filters.positions[position_at(phases[0] / 4, phases[1] / 4)];
    filter = direction == 0 ? &pair.horizontal : &pair.vertical;
    if (pair.horizontal.diagonal || pair.vertical.diagonal) return filter;
  }

  // Index 1 is implied by a half-sample vector resolution, and smooths at the half phase.
  if (filter_idx == 1 && phase == 8) return filter->length > 6 ? &kSmoothing8 : &kSmoothing6;
  return filter;
}

/// The filter of a position's pass, `quarters` from a whole sample.
Filter chosen_filter(const FilterSettings& settings, const FilterSyntax& syntax, int direction, int quarters,
                     bool two_passes, int choice) {
  if (quarters == 0) return kNoPass;
  const FilterKind kind{two_passes, quarters == 2};
  const int length = settings.length(two_passes);
  // Taps that the header sends take the place of the last choice.
  const Taps taps = syntax.coeffs_flag && choice == settings.choices() - 1
                        ? transmitted_filter(length, kind.half, syntax.deltas[direction][kind.number()])
                        : stored_filter(length, kind, choice);
  return {quarters == 3 ? reversed(taps) : taps, length};
}

/// Version 2: a position on a diagonal is filtered along it. Any other is the mean of a point on each diagonal.
FilterPair diagonal_filters(const FilterSettings& settings, const FilterSyntax& syntax, int x, int y, int choice) {
  const auto along = [&](int direction, int quarters) {
    const Filter filter = chosen_filter(settings, syntax, direction, quarters, true, choice);
    return Filter(filter.taps, filter.length, true);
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
  const std::array phases{mv.x & 15, mv.y & 15};
  return {luma_pass(filters, phases, 0, filter_idx), luma_pass(filters, phases, 1, filter_idx)};
}

FilterPointers chroma_filters(MotionVector mv, int shift) {
  return {cubic_pass(mv.x * (2 - shift) & 31), cubic_pass(mv.y * (2 - shift) & 31)};
}

FilterPair position_filters(const FilterSettings& settings, const FilterSyntax& syntax, int position,
                            int horizontal_choice, int vertical_choice) {
  const bool two_passes = needs_two_passes(position);
  if (settings.nonseparable && syntax.set == 2 && two_passes && horizontal_choice >= settings.choices() / 2) {
    return diagonal_filters(settings, syntax, quarter_x(position), quarter_y(position), horizontal_choice);
  }
  return {chosen_filter(settings, syntax, 0, quarter_x(position), two_passes, horizontal_choice),
          chosen_filter(settings, syntax, 1, quarter_y(position), two_passes, vertical_choice)};
}

std::shared_ptr<const PictureFilters> select_filters(const FilterSettings& settings, const FilterSyntax& syntax,
                                                     FilterMemory& memory) {
  if (syntax.set == 3) return fixed_filters(settings);

  if (syntax.coeffs_flag && settings.coeffs_rule == FilterCoeffsRule::Weights) {
    for (int direction = 0; direction < 2; ++direction) {
      if (!syntax.reuse_weights[direction]) memory.weights[direction] = syntax.weights[direction];
    }
    memory.positions = weighted_positions(settings, memory.weights);
    return std::make_shared<PictureFilters>(settings, memory.positions, memory.weights);
  }

  // Set 1 has a choice for each pass of a position, and set 2 one for both.
  for (int p = 0; p < kFilterPositions; ++p) {
    const PositionFilterSyntax& s = syntax.positions[p];
    const bool apart = syntax.set == 1 && needs_two_passes(p);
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
