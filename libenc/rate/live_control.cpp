#include "libenc/rate/live_control.hpp"

#include "libenc/rate/qp_scale.hpp"

namespace tiny {
namespace {

constexpr double kSceneMemorySeconds = 2;
constexpr double kStreamMemorySeconds = 10;
/// The expected complexity is scene^kSceneWeight * stream^(1 - kSceneWeight).
constexpr double kSceneWeight = 0.4;
/// The stream's complexity counts as within these multiples of the scene's, so that black pictures do not mislead.
constexpr double kLeastStreamRatio = 0.2;
constexpr double kMostStreamRatio = 8;
/// Until an inter picture has been seen, it is taken to have this share of a key picture's bits.
constexpr double kLiveInterAgainstKey = 0.12;

/// If the first scene reaches a lower QP than `kCautiousQp`, harder ones may well follow. The stream's complexity then
/// starts as that of this QP, and goes over to the measured one within `kCautiousSeconds`.
constexpr double kCautiousQp = 36;
constexpr double kCautiousSeconds = 7;

/// Debt is tolerated up to `kEarlyDebtShare` of the time that is left until `kSettlingSeconds`. Each
/// `kSecondsPerHalving` of the rate beyond that halves the bits.
constexpr double kEarlyDebtShare = 0.3;
constexpr double kSettlingSeconds = 10;
constexpr double kSecondsPerHalving = 0.5;
/// Credit is tolerated up to `kCreditShare` of the stream so far, but not beyond `kMostCreditSeconds`. What lies beyond
/// doubles the bits likewise.
constexpr double kCreditShare = 0.04;
constexpr double kMostCreditSeconds = 2;
constexpr double kMostHalvings = 5;
constexpr double kMostDoublings = 2;

/// Within a scene, the QP goes this share of the way to its aim with each picture.
constexpr double kLiveQpPace = 0.5;
/// A picture that is much finer than its reference codes the whole scene anew, so the QP falls by at most this.
constexpr double kLiveQpFall = 0.75;
constexpr double kLiveQpFallAtCut = 2;
/// The seconds of the link that one picture is planned to take at most, and one that starts a scene or is a key.
constexpr double kLongestBurst = 0.5;
constexpr double kLongestKeyBurst = 1;

/// A live stream has no key picture at a cut. The picture there costs about as much as one, so it is modelled as one.
bool is_like_key(const SourcePicture& picture) { return picture.type == PictureType::I || picture.starts_scene; }

}  // namespace

double LiveControl::expected_complexity(const SourcePicture& next, double own) const {
  FadingMean recent = next.starts_scene ? FadingMean{} : scene_complexity_;
  if (!is_like_key(next)) recent.add(own, HUGE_VAL);
  const double key = is_like_key(next) ? own : key_complexity_;
  const double scene = std::max(1.0, recent.value_or(kLiveInterAgainstKey * key));
  double stream = stream_complexity_.value_or(scene);
  const double cautious = complexity_of(budget_.allowance(next.number), kCautiousQp);
  if (cautious > stream && budget_.can_save()) {
    const double doubt = std::max(0.0, 1 - budget_.seconds() / kCautiousSeconds);
    stream *= portable_exp2(doubt * portable_log2(cautious / std::max(stream, 1.0)));
  }
  const double ratio = std::clamp(stream / scene, kLeastStreamRatio, budget_.can_save() ? kMostStreamRatio : 1);
  const double inter = scene * portable_exp2((1 - kSceneWeight) * portable_log2(ratio));
  return (key + (budget_.key_period() - 1) * inter) / budget_.key_period();
}

double LiveControl::halvings_for_debt(double bits_per_second) const {
  const double debt = (budget_.debt() - budget_.key_bits_not_due()) / bits_per_second;
  const double seconds = budget_.seconds();
  const double to_settle = std::max(0.0, kSettlingSeconds - seconds);
  const double most_debt = budget_.can_save() ? kEarlyDebtShare * to_settle : 0;
  const double most_credit = budget_.can_save() ? std::min(kCreditShare * seconds, kMostCreditSeconds) : 0;
  if (debt > most_debt) return std::min((debt - most_debt) / kSecondsPerHalving, kMostHalvings);
  return -std::clamp((-debt - most_credit) / kSecondsPerHalving, 0.0, kMostDoublings);
}

double LiveControl::qp(const SourcePicture& next, const Forecast& forecast, bool new_link, double previous) const {
  const double allowance = budget_.allowance(next.number);
  const double bits_per_second = allowance * budget_.fps();
  double qp = qp_for(expected_complexity(next, forecast.pictures[0].residual), allowance) +
              kQpPerHalving * halvings_for_debt(bits_per_second);
  if (!new_link) {
    // One picture says little about the next.
    if (next.number > 2 && !next.starts_scene) qp = previous + kLiveQpPace * (qp - previous);
    qp = std::max(qp, previous - (next.starts_scene ? kLiveQpFallAtCut : kLiveQpFall));
  }
  // While nothing happens the QP sinks, so the next picture that has anything to say must be held back.
  const double longest = is_like_key(next) ? kLongestKeyBurst : kLongestBurst;
  return std::max(qp, qp_for(forecast.pictures[0].residual, std::max(bits_per_second * longest, 2 * allowance)));
}

void LiveControl::learn(const SourcePicture& picture, double bits) {
  const double complexity = complexity_of(bits, picture.qp);
  if (picture.starts_scene) scene_complexity_ = {};
  if (is_like_key(picture)) {
    key_complexity_ = complexity;
    return;
  }
  scene_complexity_.add(complexity, kSceneMemorySeconds * budget_.fps());
  stream_complexity_.add(complexity, kStreamMemorySeconds * budget_.fps());
}

}  // namespace tiny
