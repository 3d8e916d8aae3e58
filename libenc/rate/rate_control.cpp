#include "libenc/rate/rate_control.hpp"

#include <numeric>

#include "libenc/lookahead/mbtree.hpp"
#include "libenc/rate/qp_scale.hpp"

namespace tiny {
namespace {

constexpr double kUsualComplexity = 2;  ///< For each luma sample, until a picture has been analysed.
/// Pictures are coded again if what they teach moves their QP by `kQpForRetry`, and if they take at least
/// `kPicturesForRetry` pictures' worth of the rate. That happens at most `kMostRetries` times, unless the VBV needs
/// more.
constexpr double kQpForRetry = 2;
constexpr double kPicturesForRetry = 3;
constexpr int kMostRetries = 2;
constexpr double kLeastRiseToFit = 1;  ///< Of the QP, for a picture that did not fit the VBV.

double bits_in(std::size_t bytes) { return 8.0 * static_cast<double>(bytes); }

}  // namespace

RateControl::RateControl(const EncoderSettings& settings, tinydec::Ratio frame_rate, Pass pass)
    : settings_(settings),
      is_first_pass_(pass.is_first),
      budget_(settings, 1.0 * frame_rate.numerator / frame_rate.denominator),
      qp_(settings.qp),
      typical_qp_(settings.qp) {
  if (settings.bufsize_kbit > 0)
    vbv_.emplace(1000 * settings.bufsize_kbit, 1000 * settings.maxrate_kbps / budget_.fps());
  if (pass.is_second()) second_pass_.emplace(budget_, std::move(pass.first));
}

double RateControl::qp_foreseen(const SourcePicture& picture) const {
  if (settings_.bitrates.empty()) return typical_qp_;
  if (link_kbps_ > 0) return typical_qp_ + kQpPerHalving * portable_log2(link_kbps_ / budget_.kbps_at(picture.number));
  if (second_pass_) return second_pass_->qp(qp_);
  const Size size = picture.frame().size();
  return qp_for(kUsualComplexity * size.w * size.h, budget_.allowance(picture.number));
}

double RateControl::share_of_link(std::int64_t number) const {
  double highest = 0;
  for (const Bitrate& rate : settings_.bitrates) {
    if (rate.picture <= settings_.first_picture + number) highest = std::max(highest, rate.kbps);
  }
  return highest > 0 ? budget_.kbps_at(number) / highest : 1;
}

double RateControl::vbv_weight(const SourcePicture& picture) const {
  return settings_.bitrates.empty() ? 1 : settings_.highest_kbps() / budget_.kbps_at(picture.number);
}

void RateControl::look_ahead(Pictures coming, bool ends) {
  ends_ = ends;
  if (settings_.controls_rate()) model_.analyse(coming);
}

Forecast RateControl::forecast(Pictures coming) const {
  Forecast result = model_.forecast(coming);
  result.vbv = vbv_;
  for (std::size_t i = 0; i < coming.size() && !settings_.bitrates.empty(); ++i) {
    result.pictures[i].scale = budget_.kbps_at(coming[i]->number) / budget_.kbps_at(coming[0]->number);
    result.pictures[i].vbv_weight = vbv_weight(*coming[i]);
  }
  return result;
}

void RateControl::choose_average_qp(Pictures coming, const Forecast& expected) {
  const double kbps = budget_.kbps_at(coming[0]->number);
  const bool new_link = kbps != link_kbps_;
  if (new_link && link_kbps_ > 0) qp_ += kQpPerHalving * portable_log2(link_kbps_ / kbps);
  link_kbps_ = kbps;
  if (second_pass_) {
    qp_ = second_pass_->qp(qp_);
  } else if (is_first_pass_) {
    qp_ = average_.first_pass_qp(coming, expected, ends_);
  } else if (is_live()) {
    if (new_link) budget_.write_off();  // Those bits have been sent.
    qp_ = live_.qp(*coming[0], expected, new_link, qp_);
  } else {
    qp_ = average_.qp(coming, expected, ends_, qp_);
  }
  qp_ = std::clamp<double>(qp_, 0, kMaxStartQp);
}

/// Also raises `typical_qp_` to where the link can carry the whole lookahead.
double RateControl::qp_within_vbv(Pictures coming, const Forecast& expected) {
  const auto drawn = [&](double qp) {
    std::vector<double> bits = expected.bits(qp);
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] *= expected.pictures[i].vbv_weight;
    return bits;
  };
  const double capacity = vbv_->fullness() / 2 + vbv_->refill() * static_cast<double>(coming.size());
  typical_qp_ = lowest_qp(qp_, [&](double qp) {
    const std::vector<double> bits = drawn(qp);
    return std::accumulate(bits.begin(), bits.end(), 0.0) <= capacity;
  });
  // A key picture may drain the buffer, as the pictures after it are small.
  const bool must_recover = !ends_ && coming.back()->type != PictureType::I;
  const double qp = lowest_qp(qp_, [&](double trial) { return vbv_->allows(drawn(trial), must_recover); });
  result_.capped = result_.capped || qp > qp_;
  return qp;
}

void RateControl::plan(Pictures coming, std::size_t count) {
  if (!settings_.controls_rate()) {
    for (SourcePicture* picture : coming.first(count)) picture->qp = qp_;
    return;
  }
  const Forecast expected = forecast(coming);
  if (!settings_.bitrates.empty()) choose_average_qp(coming, expected);
  typical_qp_ = qp_;
  const double qp = vbv_ ? qp_within_vbv(coming, expected) : qp_;
  for (std::size_t i = 0; i < count; ++i) {
    const double scale = expected.pictures[i].scale;
    coming[i]->qp = scale == 1 ? qp : std::clamp<double>(qp - kQpPerHalving * portable_log2(scale), 0, kMaxStartQp);
  }
}

/// Plans again with what the latest attempt has taught. The new QPs are kept only if they are worth another attempt.
bool RateControl::plan_changes(Pictures coming, std::span<const std::size_t> bytes) {
  const double bits = bits_in(std::accumulate(bytes.begin(), bytes.end(), std::size_t{0}));
  const double usual = settings_.bitrates.empty() ? vbv_->refill() : budget_.allowance(coming[0]->number);
  if (is_live() || attempts_ > kMostRetries || bits < kPicturesForRetry * usual) return false;
  std::vector<double> tried;
  for (const SourcePicture* picture : coming.first(bytes.size())) tried.push_back(picture->qp);
  plan(coming, bytes.size());
  if (std::abs(coming[0]->qp - tried[0]) >= kQpForRetry) return true;
  for (std::size_t i = 0; i < tried.size(); ++i) coming[i]->qp = tried[i];
  return false;
}

bool RateControl::accept(Pictures coming, std::span<const std::size_t> bytes) {
  if (settings_.controls_rate()) {
    ++attempts_;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      model_.learn(*coming[i], bits_in(bytes[i]));
      if (second_pass_) second_pass_->attempt(*coming[i], bits_in(bytes[i]));
    }
    SourcePicture& first = *coming[0];
    const double tried = first.qp;
    const double drawn = bits_in(bytes[0]) * vbv_weight(first);
    const bool changes = plan_changes(coming, bytes);
    if (vbv_ && !vbv_->fits(drawn) && tried < kMaxStartQp) {
      const double to_fit = changes ? first.qp : tried + kLeastRiseToFit + qp_for(drawn, vbv_->fullness());
      first.qp = std::clamp<double>(to_fit, std::min(tried + kLeastRiseToFit, kMaxStartQp), kMaxStartQp);
      return false;
    }
    if (changes) return false;
    attempts_ = 0;
  }
  for (std::size_t i = 0; i < bytes.size(); ++i) commit(*coming[i], bits_in(bytes[i]));
  return true;
}

void RateControl::commit(const SourcePicture& picture, double bits) {
  if (is_first_pass_) {
    result_.stats.resize(std::max(result_.stats.size(), static_cast<std::size_t>(picture.number) + 1));
    result_.stats[picture.number] = {picture.qp, static_cast<std::int64_t>(bits)};
  }
  if (!settings_.controls_rate()) return;
  model_.commit(picture);
  average_.learn(picture, bits);
  live_.learn(picture, bits);
  if (second_pass_) second_pass_->commit(picture);
  budget_.spend(picture, bits);
  if (mean_of(block_qps(picture, settings_, picture.qp)) > kMaxQp - 1)
    over_at_coarsest_ += bits - budget_.allowance(picture.number);
  if (picture.qp < 1) seconds_at_finest_ += 1 / budget_.fps();
  if (!vbv_) return;
  const double drawn = bits * vbv_weight(picture);
  if (!vbv_->fits(drawn) && !result_.overflow) result_.overflow = settings_.first_picture + picture.number;
  vbv_->take(drawn);
}

RateResult RateControl::result() const {
  RateResult result = result_;
  result.share_spent = budget_.allowed() > 0 ? budget_.spent() / budget_.allowed() : 1;
  result.out_of_reach = over_at_coarsest_ > 0;
  result.seconds = budget_.seconds();
  result.needs_no_more = 2 * seconds_at_finest_ > result.seconds;
  return result;
}

}  // namespace tiny
