#include "libenc/picture/filter_search.hpp"

namespace tiny {
namespace {

struct Choice {
  FilterSyntax syntax;
  double value = 0;  ///< The fall in RD cost against the fixed filters, in bits.
};

double pair_gain(const FilterSettings& settings, const FilterStatistics& statistics, int position,
                 const FilterPair& pair) {
  if (pair.horizontal.diagonal || pair.vertical.diagonal) {
    // The statistics cover only the stored diagonal filters.
    for (int choice = settings.choices() / 2; choice < settings.choices(); ++choice) {
      const FilterPair stored = position_filters(settings, {.set = kIndexForEachPosition}, position, choice, choice);
      if (stored.horizontal.taps == pair.horizontal.taps && stored.vertical.taps == pair.vertical.taps)
        return statistics.diagonal_gains[position][choice];
    }
    return -HUGE_VAL;
  }
  double gain = 0;
  for_each_pass(statistics, position, [&](int direction, FilterKind kind, const TapFit& fit) {
    const Taps& taps = (direction == 0 ? pair.horizontal : pair.vertical).taps;
    gain += filter_gain(fit, fixed_filter(settings.length(kind.two_passes), kind.half),
                        quarters_of(position, direction) == 3 ? reversed(taps) : taps);
  });
  return gain;
}

/// Fills in the coefficients, and returns their bits.
double design_coefficients(const FilterSettings& settings, const FilterStatistics& statistics, FilterSyntax& syntax) {
  std::array<std::array<TapFit, kFilterKinds>, 2> by_kind{};
  for (int p = 0; p < kFilterPositions; ++p) {
    for_each_pass(statistics, p, [&](int direction, FilterKind kind, const TapFit& fit) {
      by_kind[direction][kind.number()].add(fit);
    });
  }
  double bits = 0;
  for (int i = 0; i < 2 * kFilterKinds; ++i) {
    const FilterKind kind = FilterKind::numbered(i / 2);
    const int length = settings.length(kind.two_passes);
    const TapDeltas& deltas = syntax.deltas[i % 2][i / 2] = best_deltas(by_kind[i % 2][i / 2], length, kind.half);
    for (int tap = 0; tap < std::ssize(deltas); ++tap)
      bits += is_sent(length, kind.half, tap) ? signed_golomb_bits(deltas[tap]) : 0;
  }
  return bits;
}

Choice choose_positions(const FilterSettings& settings, const FilterStatistics& statistics, int set, bool coeffs_flag,
                        const FilterMemory& memory) {
  Choice choice{{.set = set, .coeffs_flag = coeffs_flag}};
  if (coeffs_flag) choice.value -= design_coefficients(settings, statistics, choice.syntax);
  const auto choices = static_cast<std::uint8_t>(settings.choices());
  for (int p = 0; p < kFilterPositions; ++p) {
    const bool apart = set == kIndexForEachPass && needs_two_passes(p);
    double best = settings.reuse_enabled ? pair_gain(settings, statistics, p, memory.positions[p]) : -HUGE_VAL;
    choice.syntax.positions[p].reuse = settings.reuse_enabled;
    for (std::uint8_t h = 0; h < choices; ++h) {
      for (std::uint8_t v = 0; v < choices; ++v) {
        if (!apart && v != h) continue;
        const double value = pair_gain(settings, statistics, p, position_filters(settings, choice.syntax, p, h, v)) -
                             (apart ? 2 : 1) * settings.idx_bits;
        if (value <= best) continue;
        best = value;
        choice.syntax.positions[p] = {false, h, v, h};
      }
    }
    choice.value += best - (settings.reuse_enabled ? 1 : 0);
  }
  return choice;
}

/// If the weights make a filter illegal, the decoder uses the fixed one, and the gain of the fit would be lost.
bool keeps_legal(const PictureFilters& fixed, const FilterWeights& weights) {
  for (std::int16_t phase = 1; phase <= 8; ++phase) {
    const Filter& filter = *luma_filters_fast(fixed, {phase, 0}, 0).horizontal;
    if (!is_legal(shaped_taps(filter, phase, weights))) return false;
  }
  return true;
}

Choice choose_weights(const FilterSettings& settings, const WeightFit& fit, int set, const FilterMemory& memory) {
  constexpr int kCount = std::tuple_size_v<FilterWeights>;
  const auto fixed = fixed_filters(settings);
  const auto judged = [&](const std::array<FilterWeights, 2>& weights) {
    Choice choice{{.set = set, .coeffs_flag = true, .weights = weights}};
    WeightFit::Vector amounts{};
    for (int direction = 0; direction < 2; ++direction) {
      const bool reuse = choice.syntax.reuse_weights[direction] =
          settings.reuse_enabled && weights[direction] == memory.weights[direction];
      for (int i = 0; i < kCount; ++i) {
        amounts[direction * kCount + i] = weights[direction][i];
        choice.value -= reuse ? 0 : signed_golomb_bits(weights[direction][i]);
      }
    }
    choice.value += fit.gain(amounts);
    return choice;
  };

  // Descend from zero. A move changes one weight, or two of one direction, since the basis filters are correlated.
  Choice best = judged({});
  for (int step = 16; step > 0;) {
    const double before = best.value;
    for (int move = 0; move < 2 * kCount * kCount * 4; ++move) {
      const int direction = move / (4 * kCount * kCount);
      std::array weights = best.syntax.weights;
      const auto nudge = [&](int i, int sign) {
        weights[direction][i] = std::clamp(weights[direction][i] + sign * step, -kMaxFilterWeight, kMaxFilterWeight);
      };
      nudge(move / 4 % kCount, move % 2 * 2 - 1);
      if (const int other = move / 4 / kCount % kCount; other > move / 4 % kCount) nudge(other, move / 2 % 2 * 2 - 1);
      if (const Choice moved = judged(weights); moved.value > best.value && keeps_legal(*fixed, weights[direction]))
        best = moved;
    }
    if (best.value == before) step /= 2;
  }
  for (int direction = 0; direction < 2; ++direction) {
    std::array weights = best.syntax.weights;
    weights[direction] = memory.weights[direction];
    if (const Choice reused = judged(weights); reused.value > best.value) best = reused;
  }
  return best;
}

}  // namespace

double filter_gain(const TapFit& fit, const Taps& fixed, const Taps& taps) {
  TapFit::Vector change{};
  for (int i = 0; i < std::ssize(taps); ++i) change[i] = (taps[i] - fixed[i]) / 256.0;
  return fit.gain(change);
}

TapDeltas best_deltas(const TapFit& fit, int length, bool half) {
  // Integer least squares by descent: change one tap, or two adjacent taps in opposite directions, while that helps.
  const int count = std::max(length, 8);
  const int first = kCentreTap + 1 - count / 2;
  TapDeltas best{};
  double best_value = 0;
  for (bool improved = true; improved;) {
    improved = false;
    for (int move = 0; move < 4 * count; ++move) {
      const int step = move % 2 == 0 ? 1 : -1;
      TapDeltas deltas = best;
      deltas[first + move / 4] += step;
      if (move % 4 >= 2) deltas[first + (move / 4 + 1) % count] -= step;
      double value = 0;
      for (int i = 0; i < std::ssize(deltas); ++i) {
        const int most = is_sent(length, half, i) ? kMaxTapDelta : 0;
        value -= std::abs(deltas[i]) <= most ? 0.5 * std::abs(deltas[i]) : HUGE_VAL;
      }
      const Taps taps = transmitted_filter(length, half, deltas);
      value += filter_gain(fit, fixed_filter(length, half), taps);
      if (value <= best_value || !is_legal(taps)) continue;
      best = deltas;
      best_value = value;
      improved = true;
    }
  }
  return best;
}

FilterSyntax choose_filters(const PictureWork& picture, const FilterStatistics& statistics, const FilterMemory& memory,
                            std::optional<std::int64_t> pinned_set, std::optional<std::int64_t> pinned_coeffs_flag) {
  const FilterSettings& settings = picture.context.sequence.filters;
  const int freest = picture.context.header.type == PictureType::P ? kIndexForEachPass : kIndexForEachPosition;
  Choice best{{}, pinned_set ? -HUGE_VAL : 0};
  for (int set = freest; set < kFixedFilterSet; ++set) {
    if (set != std::max<std::int64_t>(pinned_set.value_or(set), freest)) continue;
    for (const bool coeffs_flag : {false, true}) {
      if (coeffs_flag != pinned_coeffs_flag.value_or(coeffs_flag)) continue;
      const Choice choice = coeffs_flag && settings.coeffs_rule == FilterCoeffsRule::Weights
                                ? choose_weights(settings, statistics.weights, set, memory)
                                : choose_positions(settings, statistics, set, coeffs_flag, memory);
      if (choice.value > best.value) best = choice;
    }
  }
  return best.syntax;
}

}  // namespace tiny
