#include "libenc/picture/filter_search.hpp"

#include <cmath>

#include "libdec/inter/weights.hpp"
#include "libenc/search/vector_search.hpp"

namespace tiny {
namespace {

constexpr int kMostBlocks = 1200;
/// The Wiener filter would win some of the same gain, and the next picture is not quite like the last.
constexpr double kTrust = 0.45;

struct Choice {
  FilterSyntax syntax;
  double value = 0;
};

double pair_gain(const FilterStatistics& statistics, int position, const FilterPair& pair) {
  double gain = 0;
  for_each_pass(statistics, position, [&](int direction, FilterKind kind, const TapFit& fit) {
    const Taps& taps = (direction == 0 ? pair.horizontal : pair.vertical).taps;
    gain += filter_gain(fit, kind, quarters_of(position, direction) == 3 ? reversed(taps) : taps);
  });
  return gain;
}

/// Fills in the coefficients, and returns their bits.
double design_coefficients(const FilterStatistics& statistics, FilterSyntax& syntax) {
  std::array<std::array<TapFit, kFilterKinds>, 2> by_kind{};
  for (int p = 0; p < kFilterPositions; ++p) {
    for_each_pass(statistics, p, [&](int direction, FilterKind kind, const TapFit& fit) {
      by_kind[direction][static_cast<int>(kind)].add(fit);
    });
  }
  double bits = 0;
  for (int i = 0; i < 2 * kFilterKinds; ++i) {
    const auto kind = static_cast<FilterKind>(i / 2);
    const TapDeltas& deltas = syntax.deltas[i % 2][i / 2] = best_deltas(by_kind[i % 2][i / 2], kind);
    for (int tap = 0; tap < 8; ++tap) bits += is_sent(kind, tap) ? signed_golomb_bits(deltas[tap]) : 0;
  }
  return bits;
}

Choice choose_positions(const FilterStatistics& statistics, int set, bool coeffs_flag,
                        const PositionFilters* reusable) {
  Choice choice{{.set = set, .coeffs_flag = coeffs_flag}};
  if (coeffs_flag) choice.value -= design_coefficients(statistics, choice.syntax);
  for (int p = 0; p < kFilterPositions; ++p) {
    const bool apart = set == 1 && needs_two_passes(p);
    double best = reusable != nullptr ? pair_gain(statistics, p, (*reusable)[p]) : -HUGE_VAL;
    choice.syntax.positions[p].reuse = reusable != nullptr;
    for (std::uint8_t h = 0; h < kFilterChoices; ++h) {
      for (std::uint8_t v = 0; v < kFilterChoices; ++v) {
        if (!apart && v != h) continue;
        const double value = pair_gain(statistics, p, position_filters(choice.syntax, p, h, v)) - (apart ? 4 : 2);
        if (value <= best) continue;
        best = value;
        choice.syntax.positions[p] = {false, h, v, h};
      }
    }
    choice.value += best - (reusable != nullptr ? 1 : 0);
  }
  return choice;
}

}  // namespace

void add_block_statistics(const Toolbox& tools, const PictureContext& picture, const Frame& source,
                          const InterBlock& block, double price, double copies, FilterStatistics& statistics) {
  const Motion& motion = block.motion;
  if (motion.filter_idx != 0 || motion.bcw_idx != 0 || picture.uses_scaled(motion) || uses_weighted(picture, motion))
    return;
  const Rect area = block.area;
  const int lists = block.motion.is_bi() ? 2 : 1;
  using Samples = std::array<std::int16_t, kStudyBlock * kStudyBlock>;
  const auto collect = [&](Samples& to, auto sample) {
    for (int y = 0; y < area.h; ++y) {
      for (int x = 0; x < area.w; ++x) to[y * area.w + x] = static_cast<std::int16_t>(sample(x, y));
    }
  };
  const auto dot = [&](const Samples& a, const Samples& b) {
    return tools.measures.dot(a.data(), b.data(), round_up(area.w * area.h, 32));
  };
  BlockBuffer buffer;
  const PlaneView samples = buffer.view();

  // The error, times the number of lists.
  Samples error{};
  collect(error, [&](int x, int y) { return lists * source.plane(0)(area.x + x, area.y + y); });
  for (int list = 0; list < 2; ++list) {
    if (!block.motion.uses(list)) continue;
    VectorSearch(tools, tools.fixed, picture.reference(block.motion, list).picture->frame, {}, area, {}, 0)
        .predict(block.motion.mv[list], samples);
    collect(error, [&](int x, int y) { return error[y * area.w + x] - samples(x, y); });
  }

  // Error that is large enough to be coded costs bits as its logarithm does, so less of it is worth less.
  const double error_bits = price * dot(error, error) / (lists * lists * area.w * area.h);
  const double weight = copies * price / (1 + error_bits);

  ReferenceArea reference;
  std::array<Samples, 8> features{};
  for (int pass = 0; pass < 4; ++pass) {
    const int direction = pass % 2;
    const MotionVector mv = block.motion.mv[pass / 2];
    const int position = (mv.y & 15) + (mv.x & 15) / 4 - 1;
    if ((mv.x | mv.y) % 4 != 0 || position < 0 || quarters_of(position, direction) == 0) continue;
    // What this pass filters: the reference, through the other pass alone.
    const Rect around{area.x + (mv.x >> 4) - 3, area.y + (mv.y >> 4) - 3, area.w + 8, area.h + 8};
    const FilterPointers other =
        luma_filters(tools.fixed, direction == 0 ? MotionVector{0, mv.y} : MotionVector{mv.x, 0}, 0);
    const Frame& frame = picture.reference(block.motion, pass / 2).picture->frame;
    tools.kernels.interpolate_round({reference.fetch(frame, 0, around), other.horizontal, other.vertical},
                                    {around.w, around.h}, samples);
    const auto under = [&](int tap) {
      const int place = quarters_of(position, direction) == 3 ? 7 - tap : tap;
      return direction == 0 ? samples.at(place, 3) : samples.at(3, place);
    };
    // Every pass of every list aims at the same error, so each may claim only its share of it.
    const int rivals = lists * (needs_two_passes(position) ? 2 : 1);
    TapFit& fit = statistics[position][direction];
    for (int i = 0; i < 8; ++i) {
      collect(features[i], [tap = under(i), centre = under(3)](int x, int y) { return tap(x, y) - centre(x, y); });
      const double scale = weight / (lists * lists);
      fit.with_target[i] += scale * dot(features[i], error);
      for (int j = 0; j <= i; ++j) fit.products[i][j] += scale * rivals * dot(features[i], features[j]);
    }
  }
}

FilterStatistics picture_statistics(const PictureWork& picture) {
  FilterStatistics statistics{};
  const int columns = picture.source.size().w / 8;
  const int count = columns * (picture.source.size().h / 8);
  const int stride = ceil_div(count, kMostBlocks) | 1;
  for (int i = stride / 2; i < count; i += stride) {
    const Rect area{i % columns * 8, i / columns * 8, 8, 8};
    const Motion& motion = picture.motions.at(area.x / 8, area.y / 8);
    if (!motion.uses(0) && !motion.uses(1)) continue;
    add_block_statistics(picture.tools, picture.context, picture.source, {area, motion}, Prices(picture, area).error[0],
                         kTrust * stride, statistics);
  }
  return statistics;
}

double filter_gain(const TapFit& fit, FilterKind kind, const Taps& taps) {
  TapFit::Vector change{};
  for (int i = 0; i < 8; ++i) change[i] = (taps[i] - kFixedFilters[static_cast<int>(kind)][i]) / 256.0;
  return fit.gain(change);
}

TapDeltas best_deltas(const TapFit& fit, FilterKind kind) {
  // Least squares over whole steps and within the bounds: move one tap, or two neighbours against each other, for as
  // long as that helps.
  TapDeltas best{};
  double best_value = 0;
  for (bool improved = true; improved;) {
    improved = false;
    for (int move = 0; move < 32; ++move) {
      const int tap = move / 4;
      const int step = move % 2 == 0 ? 1 : -1;
      TapDeltas deltas = best;
      deltas[tap] += step;
      if (move % 4 >= 2) deltas[(tap + 1) % 8] -= step;
      double value = 0;
      for (int i = 0; i < 8; ++i) {
        const int most = is_sent(kind, i) ? kMaxTapDelta : 0;
        value -= std::abs(deltas[i]) <= most ? 0.5 * std::abs(deltas[i]) : HUGE_VAL;
      }
      const Taps taps = transmitted_filter(kind, deltas);
      value += filter_gain(fit, kind, taps);
      if (value <= best_value || !is_legal(taps)) continue;
      best = deltas;
      best_value = value;
      improved = true;
    }
  }
  return best;
}

FilterSyntax choose_filters(const PictureWork& picture, const FilterStatistics& statistics,
                            const PositionFilters& latest, std::optional<std::int64_t> pinned_set,
                            std::optional<std::int64_t> pinned_coeffs_flag) {
  const int freest = picture.context.header.type == PictureType::P ? 1 : 2;
  const bool wanted =
      pinned_set ? *pinned_set != 3 : picture.tools.effort.switched_filters && !picture.context.header.lossless;
  if (!wanted) return {};
  Choice best{{}, pinned_set ? -HUGE_VAL : 0};
  for (int set = freest; set <= 2; ++set) {
    for (const bool coeffs_flag : {false, true}) {
      if (set != std::max<std::int64_t>(pinned_set.value_or(set), freest) ||
          coeffs_flag != pinned_coeffs_flag.value_or(coeffs_flag))
        continue;
      const Choice choice = choose_positions(statistics, set, coeffs_flag,
                                             picture.context.sequence.filter_reuse_enabled ? &latest : nullptr);
      if (choice.value > best.value) best = choice;
    }
  }
  return best.syntax;
}

}  // namespace tiny
