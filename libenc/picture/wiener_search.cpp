#include "libenc/picture/wiener_search.hpp"

#include <algorithm>
#include <cmath>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/picture/tuning.hpp"

namespace tiny {
namespace {

/// The values of `wiener_clip_idx` that are tried: a tight limit for ringing and noise, and a loose one for blur.
constexpr std::array kClipChoices{1, 3};

/// The correlations of one CTU for each clipping limit. They are divided by lambda, so gains come out in bits.
using Statistics = std::array<LeastSquares<kWienerTaps>, kClipChoices.size()>;

struct Design {
  WienerFilter filter;
  int clip_choice = 0;
  LeastSquares<kWienerTaps>::Vector weights{};

  [[nodiscard]] double gain(const Statistics& statistics) const { return statistics[clip_choice].gain(weights); }
  [[nodiscard]] double bits() const {
    int sum = 3;
    for (const int coeff : filter.coeffs) sum += signed_golomb_bits(coeff);
    return sum;
  }
};

/// Gathers a CTU's statistics from every second row.
template <typename Sample>
Statistics gather(const PictureWork& picture, int plane, Rect luma_area) {
  constexpr int kMost = kMaxCtuSize * kMaxCtuSize / 2;
  const Rect area = picture.source.format().in_plane(luma_area, plane);
  const View<const Sample> from = picture.output->frame.plane(plane).as<Sample>().at(area.x, area.y);
  const View<const Sample> source = picture.source.plane(plane).as<Sample>().at(area.x, area.y);
  const int samples = area.w * ((area.h + 1) / 2);
  const double weight = Lambda(picture, luma_area).inverse[plane] * static_cast<double>(area.w * area.h) /
                        (samples << 2 * (kDepth<Sample> - 8));
  alignas(64) std::array<std::array<std::int16_t, kMost>, kWienerTaps + 1> rows;
  for (auto& row : rows) std::fill(row.begin() + samples, row.begin() + round_up(samples, 32), 0);
  const auto dot = [&](int i, int j) {
    return weight * picture.tools.measures.dot(rows[i].data(), rows[j].data(), round_up(samples, 32));
  };

  Statistics statistics;
  for (std::size_t choice = 0; choice < kClipChoices.size(); ++choice) {
    const auto limit = static_cast<std::int16_t>(wiener_clip({kClipChoices[choice]}, kDepth<Sample>));
    const auto clipped = [=](int d) {
      return std::clamp<std::int16_t>(static_cast<std::int16_t>(d), static_cast<std::int16_t>(-limit), limit);
    };
    for (int y = 0; y < area.h; y += 2) {
      const Sample* centre = from.row(y);
      const int start = y / 2 * area.w;
      for (int x = 0; x < area.w; ++x)
        rows[kWienerTaps][start + x] = static_cast<std::int16_t>(source(x, y) - centre[x]);
      for (int tap = 0; tap < kWienerTaps; ++tap) {
        const std::ptrdiff_t offset = kWienerOffsets[tap][0] + kWienerOffsets[tap][1] * from.stride;
        std::int16_t* feature = &rows[tap][start];
        for (int x = 0; x < area.w; ++x)
          feature[x] = static_cast<std::int16_t>(clipped(centre[x + offset] - centre[x]) +
                                                 clipped(centre[x - offset] - centre[x]));
      }
    }
    for (int i = 0; i < kWienerTaps; ++i) {
      statistics[choice].with_target[i] = dot(i, kWienerTaps);
      for (int j = 0; j <= i; ++j) statistics[choice].products[i][j] = dot(i, j);
    }
  }
  return statistics;
}

/// Designs the best filter for the CTUs whose index `belongs` accepts.
Design design_for(std::span<const Statistics> ctu_sums, auto belongs) {
  Statistics total;
  for (std::size_t i = 0; i < ctu_sums.size(); ++i) {
    for (std::size_t choice = 0; choice < total.size() && belongs(i); ++choice) total[choice].add(ctu_sums[i][choice]);
  }
  Design best;
  const auto value = [&](const Design& design) { return design.gain(total) - design.bits(); };
  for (int choice = 0; choice < std::ssize(total); ++choice) {
    Design design{{kClipChoices[choice]}, choice};
    const auto set = [](Design& d, int tap, double coeff) {
      d.filter.coeffs[tap] =
          static_cast<std::int8_t>(std::lround(std::clamp<double>(coeff, -kMaxWienerCoeff, kMaxWienerCoeff)));
      d.weights[tap] = d.filter.coeffs[tap] / static_cast<double>(1 << kWienerBits);
    };
    const auto exact = total[choice].solve();
    for (int tap = 0; tap < kWienerTaps; ++tap) set(design, tap, exact[tap] * (1 << kWienerBits));
    // Refine the rounded taps by RD cost: rounding each alone is not optimal, and smaller taps take fewer bits.
    for (int i = 0; i < 3 * 2 * kWienerTaps; ++i) {
      Design moved = design;
      set(moved, i / 2 % kWienerTaps, design.filter.coeffs[i / 2 % kWienerTaps] + (i % 2 == 0 ? -1 : 1));
      if (value(moved) > value(design)) design = moved;
    }
    if (choice == 0 || value(design) > value(best)) best = design;
  }
  return best;
}

struct Assignment {
  std::vector<Design> designs;
  std::vector<int> choices;  ///< The `wiener_idx` of each CTU.
  std::vector<double> gains;
  double value = 0;  ///< The fall in RD cost, in bits.
};

/// As in k-means: designs each filter for its CTUs, and then gives each CTU its best filter, three times over.
/// `charge` is the time of filtering a CTU, as bits.
void refine(std::span<const Statistics> ctu_sums, double charge, Assignment& a) {
  const auto count = static_cast<int>(a.designs.size());
  for (int round = 0; round < 3; ++round) {
    std::array<double, kMaxWienerFilters + 1> bits{};
    for (int f = 0; f <= count; ++f) {
      const auto users = static_cast<double>(std::ranges::count(a.choices, f));
      bits[f] = round == 0 ? 1 : -portable_log2((users + 1) / static_cast<double>(ctu_sums.size() + count + 1));
      if (f > 0) a.designs[f - 1] = design_for(ctu_sums, [&](std::size_t i) { return a.choices[i] == f; });
    }
    a.value = 0;
    for (std::size_t i = 0; i < ctu_sums.size(); ++i) {
      a.choices[i] = 0;
      a.gains[i] = -bits[0];
      for (int f = 1; f <= count; ++f) {
        const double gain = a.designs[f - 1].gain(ctu_sums[i]) * kWienerTrust - bits[f] - charge;
        if (gain > a.gains[i]) a.choices[i] = f, a.gains[i] = gain;
      }
      a.value += a.gains[i];
    }
    for (const Design& design : a.designs) a.value -= design.bits();
  }
}

/// Adds a filter, and assigns to it the CTUs that would gain most from a filter of their own.
void add_filter(std::span<const double> own_gains, Assignment& a) {
  a.designs.emplace_back();
  std::vector<std::pair<double, std::size_t>> by_regret;
  for (std::size_t i = 0; i < own_gains.size(); ++i) by_regret.emplace_back(a.gains[i] - own_gains[i], i);
  std::ranges::sort(by_regret);
  by_regret.resize((by_regret.size() - 1) / a.designs.size() + 1);
  for (const auto& [regret, i] : by_regret) a.choices[i] = static_cast<int>(a.designs.size());
}

}  // namespace

WienerFilters choose_wiener_filters(const PictureWork& picture, int plane, int count, std::span<CodedCtu> ctus,
                                    ThreadPool& pool) {
  std::vector<Statistics> ctu_sums(ctus.size());
  std::vector<double> own_gains(ctus.size());
  const int size = picture.context.sequence.ctu_size();
  pool.for_each(static_cast<int>(ctus.size()), [&](int i) {
    const Rect area = cut_to({ctus[i].column * size, ctus[i].row * size, size, size}, picture.context.header.size);
    ctu_sums[i] = with_sample_type(picture.source.plane(0),
                                   [&]<typename Sample>(Sample) { return gather<Sample>(picture, plane, area); });
    own_gains[i] = ctu_sums[i].back().gain(ctu_sums[i].back().solve());
  });
  const int side = size >> picture.source.format().shift(plane);
  const double charge = picture.cycle_price * kWienerCycles * static_cast<float>(side * side);
  Assignment best{{}, std::vector<int>(ctus.size()), std::vector<double>(ctus.size())};
  while (std::ssize(best.designs) < (count >= 0 ? count : kMaxWienerFilters)) {
    Assignment more = best;
    add_filter(own_gains, more);
    refine(ctu_sums, charge, more);
    if (count < 0 && more.value <= best.value) break;
    best = std::move(more);
  }
  WienerFilters filters;
  for (const Design& design : best.designs) filters.filters[filters.count++] = design.filter;
  for (std::size_t i = 0; i < ctus.size(); ++i) ctus[i].wiener[plane] = best.choices[i];
  return filters;
}

}  // namespace tiny
