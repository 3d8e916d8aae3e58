#include "apps/tinytrain/filter_trainer.hpp"

#include <fmt/format.h>

#include <cmath>

namespace tiny {
namespace {

constexpr double kOrdinaryGain = 1000;  ///< In bits, for one picture.

using Banks = std::array<std::array<Taps, kFilterChoices>, kFilterKinds>;
using Fits = std::array<std::array<TapFit, kFilterChoices>, kFilterKinds>;

/// Both passes take one choice, as in set 2. So a choice comes to mean the same in every kind of filter.
void add_to_best_choice(const Banks& banks, const FilterStatistics& statistics, int position, double weight,
                        Fits& fits) {
  std::array<double, kFilterChoices> gains{};
  for_each_pass(statistics, position, [&](int /*direction*/, FilterKind kind, const TapFit& fit) {
    for (int choice = 0; choice < kFilterChoices; ++choice)
      gains[choice] += filter_gain(fit, kind, banks[static_cast<int>(kind)][choice]);
  });
  const auto best = std::ranges::max_element(gains) - gains.begin();
  for_each_pass(statistics, position, [&](int /*direction*/, FilterKind kind, const TapFit& fit) {
    fits[static_cast<int>(kind)][best].add(fit, weight);
  });
}

/// The most that any filters could gain in a picture.
double best_gain(const FilterStatistics& statistics) {
  double gain = 0;
  for (const auto& passes : statistics) {
    for (const TapFit& fit : passes) gain += fit.gain(fit.solve());
  }
  return gain;
}

}  // namespace

void FilterTrainer::add(const PictureRecord& picture, const Frame& source) {
  const PictureContext& context = picture.context;
  if (context.header.type == PictureType::I || context.header.size != source.size()) return;
  FilterStatistics& statistics = pictures_.emplace_back();
  for (const BlockRecord& record : picture.blocks) {
    // Error is priced in bits, as the encoder does, and a large picture counts no more than a small one.
    const double price = std::exp2((12 - record.qp) / 3.0);
    const double copies = 1e5 / (source.size().w * source.size().h);
    for (const InterBlock& block : record.areas) {
      const Rect area = cut_to(block.area, source.size());
      for (int y = area.y; y + 8 <= area.bottom(); y += 8) {
        for (int x = area.x; x + 8 <= area.right(); x += 8)
          add_block_statistics(tools_, context, source, {{x, y, 8, 8}, block.motion}, price, copies, statistics);
      }
    }
  }
}

std::string FilterTrainer::table() const {
  Banks banks;
  for (int kind = 0; kind < kFilterKinds; ++kind) {
    for (int choice = 0; choice < kFilterChoices; ++choice)
      banks[kind][choice] = stored_filter(static_cast<FilterKind>(kind), choice);
  }
  for (int round = 0; round < 20; ++round) {
    Fits fits{};
    for (const FilterStatistics& statistics : pictures_) {
      // Where motion fails, any blur gains much. A few such pictures must not take a choice for themselves.
      const double weight = kOrdinaryGain / (kOrdinaryGain + best_gain(statistics));
      for (int position = 0; position < kFilterPositions; ++position)
        add_to_best_choice(banks, statistics, position, weight, fits);
    }
    for (int i = 0; i < kFilterKinds; ++i) {
      const auto kind = static_cast<FilterKind>(i);
      for (int choice = 1; choice < kFilterChoices; ++choice)
        banks[i][choice] = transmitted_filter(kind, best_deltas(fits[i][choice], kind));
    }
  }
  std::string text = "// Choices 1, 2 and 3 of each kind of filter. Written by tinytrain.\n";
  for (const auto& bank : banks) {
    text += fmt::format("{{{{{{{}}}, {{{}}}, {{{}}}}}}},\n", fmt::join(bank[1], ", "), fmt::join(bank[2], ", "),
                        fmt::join(bank[3], ", "));
  }
  return text;
}

}  // namespace tiny
