#include "libenc/rate/average_control.hpp"

#include "libenc/rate/landing.hpp"

namespace tiny {
namespace {

constexpr double kUnseenSeconds = 2;  ///< The plan reaches this far beyond the lookahead.
constexpr double kAverageMemorySeconds = 3;
/// Until an inter picture has been seen, it is taken to have this share of a key picture's bits.
constexpr double kInterAgainstKey = 0.12;
constexpr double kLeastPlanShare = 0.125;  ///< However large the debt is, a plan gets this share of its allowance.
constexpr double kOnePassTolerance = 0.015;

}  // namespace

double AverageControl::allowance_of(std::span<SourcePicture* const> pictures) const {
  double bits = 0;
  for (const SourcePicture* picture : pictures) bits += budget_.allowance(picture->number);
  return bits;
}

double AverageControl::unseen_complexity(std::span<SourcePicture* const> coming, const Forecast& forecast) const {
  FadingMean inter = inter_complexity_;
  double key = key_complexity_;
  for (std::size_t i = 0; i < coming.size(); ++i) {
    if (coming[i]->type == PictureType::I) {
      key = forecast.pictures[i].residual;
    } else {
      inter.add(forecast.pictures[i].residual, HUGE_VAL);
    }
  }
  return (key + (budget_.key_period() - 1) * inter.value_or(kInterAgainstKey * key)) / budget_.key_period();
}

double AverageControl::qp(std::span<SourcePicture* const> coming, const Forecast& forecast, bool ends,
                          double previous) const {
  if (ends) {
    return landing_qp(budget_, allowance_of(coming) - budget_.debt(), kOnePassTolerance, previous,
                      [&](double qp) { return forecast.total_bits(qp); });
  }
  const double unseen_pictures = std::max(1.0, kUnseenSeconds * budget_.fps());
  const double unseen = unseen_pictures * unseen_complexity(coming, forecast) * forecast.pictures.back().scale;
  const double allowance = allowance_of(coming) + unseen_pictures * budget_.allowance(coming.back()->number);
  const double bits = std::max(allowance - budget_.debt() + budget_.key_bits_not_due(), kLeastPlanShare * allowance);
  return lowest_qp(0, [&](double qp) { return forecast.total_bits(qp) + bits_at(unseen, qp) <= bits; });
}

double AverageControl::first_pass_qp(std::span<SourcePicture* const> coming, const Forecast& forecast,
                                     bool ends) const {
  const double unseen_pictures = ends ? 0 : kUnseenSeconds * budget_.fps();
  const double others = total_complexity_ + unseen_pictures * unseen_complexity(coming, forecast);
  const double bits =
      budget_.allowed() + allowance_of(coming) + unseen_pictures * budget_.allowance(coming.back()->number);
  return lowest_qp(0, [&](double qp) { return forecast.total_bits(qp) + bits_at(others, qp) <= bits; });
}

void AverageControl::learn(const SourcePicture& picture, double bits) {
  const double complexity = complexity_of(bits, picture.qp);
  total_complexity_ += complexity;
  if (picture.type == PictureType::I) {
    key_complexity_ = complexity;
  } else {
    inter_complexity_.add(complexity, kAverageMemorySeconds * budget_.fps());
  }
}

}  // namespace tiny
