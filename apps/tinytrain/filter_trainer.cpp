#include "apps/tinytrain/filter_trainer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

namespace tiny {
namespace {

constexpr double kOrdinaryGain = 1000;  ///< In bits, for one picture.

constexpr int kFilterChoices = FilterSettings().choices();
constexpr int length_of(FilterKind kind) { return FilterSettings().length(kind.two_passes); }

using Banks = std::array<std::array<Taps, kFilterChoices>, kFilterKinds>;
using Fits = std::array<std::array<TapFit, kFilterChoices>, kFilterKinds>;

/// Both passes take one choice, as in set 2. So a choice comes to mean the same in every kind of filter.
void add_to_best_choice(const Banks& banks, const FilterStatistics& statistics, int position, double weight,
                        Fits& fits) {
  std::array<double, kFilterChoices> gains{};
  for_each_pass(statistics, position, [&](int /*direction*/, FilterKind kind, const TapFit& fit) {
    for (int choice = 0; choice < kFilterChoices; ++choice)
      gains[choice] += filter_gain(fit, fixed_filter(length_of(kind), kind.half), banks[kind.number()][choice]);
  });
  const auto best = std::ranges::max_element(gains) - gains.begin();
  for_each_pass(statistics, position, [&](int /*direction*/, FilterKind kind, const TapFit& fit) {
    fits[kind.number()][best].add(fit, weight);
  });
}

/// The most that any filters could gain in a picture.
double best_gain(const FilterStatistics& statistics) {
  double gain = 0;
  for (const auto& passes : statistics.passes) {
    for (const TapFit& fit : passes) gain += fit.gain(fit.solve());
  }
  return gain;
}

}  // namespace

void FilterTrainer::add(const PictureRecord& picture, const Frame& source) {
  const PictureContext& context = picture.context;
  if (context.header.type == PictureType::I || context.header.size != source.size()) return;
  FilterSurvey survey(tools_, context, source);
  for (const BlockRecord& record : picture.blocks) {
    // Distortion is turned into bits with lambda = 2^((QP - 12) / 3). A large picture counts no more than a small one.
    const double inverse_lambda = std::exp2((12 - record.qp) / 3.0);
    const double copies = 1e5 / (source.size().w * source.size().h);
    for (const InterBlock& block : record.areas) {
      const Rect area = cut_to(block.area, source.size());
      for (int y = area.y; y + 8 <= area.bottom(); y += 8) {
        for (int x = area.x; x + 8 <= area.right(); x += 8) survey.add({x, y}, block.motion, inverse_lambda, copies);
      }
    }
  }
  pictures_.push_back(survey.statistics);
}

std::string FilterTrainer::table() const {
  Banks banks;
  for (int kind = 0; kind < kFilterKinds; ++kind) {
    for (int choice = 0; choice < kFilterChoices; ++choice)
      banks[kind][choice] =
          stored_filter(length_of(FilterKind::numbered(kind)), FilterKind::numbered(kind), choice).taps;
  }
  for (int round = 0; round < 20; ++round) {
    Fits fits{};
    for (const FilterStatistics& statistics : pictures_) {
      // Where motion compensation fails, any blur gains much. A few such pictures must not capture a filter.
      const double weight = kOrdinaryGain / (kOrdinaryGain + best_gain(statistics));
      for (int position = 0; position < kFilterPositions; ++position)
        add_to_best_choice(banks, statistics, position, weight, fits);
    }
    for (int i = 0; i < kFilterKinds; ++i) {
      const auto kind = FilterKind::numbered(i);
      for (int choice = 1; choice < kFilterChoices; ++choice)
        banks[i][choice] =
            transmitted_filter(length_of(kind), kind.half, best_deltas(fits[i][choice], length_of(kind), kind.half));
    }
  }
  std::string text = "// Choices 1, 2 and 3 of each kind of filter. Written by tinytrain.\n";
  for (const auto& bank : banks) {
    text += fmt::format("{{{{{}}}, {{{}}}, {{{}}}}},\n", fmt::join(bank[1], ", "), fmt::join(bank[2], ", "),
                        fmt::join(bank[3], ", "));
  }
  return text;
}

}  // namespace tiny
