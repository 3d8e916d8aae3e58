#include "libenc/rate/second_pass.hpp"

#include "libenc/rate/landing.hpp"

namespace tiny {
namespace {

constexpr double kTwoPassTolerance = 0.004;
constexpr double kBinsPerQp = 16;
/// The fit starts as if this share of the video's bits had shown no offset, and the usual slope at `kPriorQpChange`.
constexpr double kOffsetPrior = 0.3;
constexpr double kSlopePrior = 0.1;
constexpr double kPriorQpChange = 2;
constexpr double kLargestSlopeChange = 0.5 / kQpPerHalving;

int bin_of(const PictureStats& stats) { return nearest_whole(stats.qp * kBinsPerQp); }

}  // namespace

SecondPass::SecondPass(const Budget& budget, std::vector<PictureStats> first)
    : budget_(budget), first_(std::move(first)) {
  for (const PictureStats& stats : first_) bits_by_qp_[bin_of(stats)] += stats.bits;
  const double total = budget_.allowance(0) * static_cast<double>(first_.size());
  fit_.products[0][0] = kOffsetPrior * total;
  fit_.products[1][1] = kSlopePrior * total * kPriorQpChange * kPriorQpChange;
}

double SecondPass::qp(double previous) const {
  const std::array<double, 2> fitted = fit_.solve();
  const double slope = 1 / kQpPerHalving + std::clamp(fitted[1], -kLargestSlopeChange, kLargestSlopeChange);
  double complexity = 0;
  for (const auto& [bin, bits] : bits_by_qp_)
    complexity += static_cast<double>(bits) * portable_exp2(fitted[0] + slope * bin / kBinsPerQp);
  for (const auto& [number, tried] : attempts_)
    complexity += static_cast<double>(tried.bits) * portable_exp2(slope * tried.qp);
  const double bits_left = budget_.allowance(0) * static_cast<double>(first_.size()) - budget_.spent();
  return landing_qp(budget_, bits_left, kTwoPassTolerance, previous,
                    [&](double qp) { return complexity * portable_exp2(-slope * qp); });
}

void SecondPass::attempt(const SourcePicture& picture, double bits) {
  const PictureStats& first = first_.at(picture.number);
  if (!attempts_.contains(picture.number)) bits_by_qp_[bin_of(first)] -= first.bits;
  attempts_[picture.number] = {picture.qp, static_cast<std::int64_t>(bits)};
}

void SecondPass::commit(const SourcePicture& picture) {
  const PictureStats& first = first_.at(picture.number);
  const auto bits = static_cast<double>(attempts_.extract(picture.number).mapped().bits);
  const double change = first.qp - picture.qp;
  const double usual = bits_at(static_cast<double>(first.bits), -change);
  const double miss = portable_log2(bits / usual);
  fit_.add({.products = {{{1, 0}, {change, change * change}}}, .with_target = {miss, miss * change}},
           std::sqrt(bits * usual));
}

}  // namespace tiny
