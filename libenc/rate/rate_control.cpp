#include "libenc/rate/rate_control.hpp"

#include <algorithm>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/mbtree.hpp"
#include "libenc/picture/tuning.hpp"
#include "libenc/rate/tuning.hpp"

namespace tiny {
namespace {

constexpr double kFirstRoom = 0.9;  ///< Of the bucket, as in x264.
constexpr double kHeaderBits = 200;
constexpr int kBucketForesight = 48;  ///< Pictures.

int rate_layer(const SourcePicture& picture) { return picture.type == PictureType::I ? -1 : picture.layer; }
double bits_at(double need, double qp) { return need * portable_exp2(-qp / kQpPerHalving); }
double qp_for(double need, double bits) { return kQpPerHalving * portable_log2(std::max(need, 1.0) / bits); }

}  // namespace

RateControl::RateControl(const EncoderSettings& settings, tinydec::Ratio frame_rate)
    : settings_(settings),
      fps_(1.0 * frame_rate.numerator / frame_rate.denominator),
      qp_(settings.qp),
      room_(kFirstRoom * 1000 * settings.bufsize_kbit) {}

double RateControl::kbps_at(std::int64_t number) const {
  const auto later =
      std::ranges::upper_bound(settings_.bitrates, settings_.first_picture + number, {}, &Bitrate::picture);
  return later == settings_.bitrates.begin() ? 0 : std::prev(later)->kbps;
}

double RateControl::qp_foreseen(const SourcePicture& picture) const {
  if (settings_.bitrates.empty()) return qp_;
  if (link_kbps_ > 0) return qp_ + qp_for(link_kbps_, kbps_at(picture.number));
  return qp_for(kUsualNeed * picture.frame().size().w * picture.frame().size().h, allowance(picture.number));
}

double RateControl::share_of_link(std::int64_t number) const {
  double highest = 0;
  for (const Bitrate& rate : settings_.bitrates) {
    if (rate.picture <= settings_.first_picture + number) highest = std::max(highest, rate.kbps);
  }
  return highest > 0 ? kbps_at(number) / highest : 1;
}

double RateControl::bucket_weight(const SourcePicture& picture) const {
  return settings_.bitrates.empty() ? 1 : settings_.highest_kbps() / kbps_at(picture.number);
}

double RateControl::refilled(double room) const {
  return std::min(room + 1000 * settings_.maxrate_kbps / fps_, 1000 * settings_.bufsize_kbit);
}

double RateControl::complexity(const SourcePicture& picture) const {
  const Grid<float> qps = block_qps(picture, settings_, 0);
  double sum = 1;
  for (std::size_t i = 0; const BlockAnalysis& block : picture.analysis.cells) {
    const int cost = picture.type == PictureType::I ? block.intra_cost : std::min(block.intra_cost, block.inter_cost);
    sum += bits_at(cost + kAnalysisBlock, qps.cells[i++]);
  }
  return sum * picture.area_share();
}

double RateControl::need(const SourcePicture& picture) const {
  // What much simpler pictures have cost, such as black ones, says little about this one.
  const double own = complexity(picture);
  const auto known = need_by_layer_.find(rate_layer(picture));
  FadingMean mean = known != need_by_layer_.end() ? known->second : FadingMean{};
  mean.add(kFirstNeeds[rate_layer(picture) + 1] * kFirstNeedWeight * own, kFirstNeedWeight * own, 1);
  return own * mean.sum / mean.weight;
}

/// A live stream has no key picture at a cut, but the picture there costs as much, and is as unlike those after it.
bool RateControl::is_like_key(const SourcePicture& picture) const {
  return picture.type == PictureType::I || (picture.starts_scene && settings_.is_live());
}

double RateControl::key_period() const {
  if (settings_.gop == GopKind::Intra) return 1;
  return std::max(1.0, std::min(settings_.keyint > 0 ? settings_.keyint : HUGE_VAL, kLongestCredit * fps_));
}

void RateControl::plan(std::span<SourcePicture* const> coming, std::optional<std::int64_t> left) {
  if (settings_.bitrates.empty()) return;
  const SourcePicture& next = *coming[0];
  const bool new_link = link_kbps_ != kbps_at(next.number);
  if (link_kbps_ > 0) qp_ = qp_foreseen(next);
  link_kbps_ = kbps_at(next.number);
  if (new_link && settings_.is_live()) overspent_ = key_bits_ = 0;  // Those bits have been sent.

  FadingMean usual = next.starts_scene && settings_.is_live() ? FadingMean{} : usual_need_;
  double key_need = key_need_;
  for (const SourcePicture* picture : coming)
    is_like_key(*picture) ? void(key_need = need(*picture)) : usual.add(need(*picture), 1, 1);
  const double usual_need = usual.weight > 0 ? usual.sum / usual.weight : kUsualAgainstKey * key_need;
  const double mean_need = (key_need + (key_period() - 1) * usual_need) / key_period();
  const double qp = settings_.is_live() ? live_qp(next, mean_need, new_link)
                                        : steady_qp(coming, mean_need, left == std::ssize(coming));
  qp_ = std::clamp<double>(qp, 0, kMaxStartQp);
}

/// A key picture is paid for over its period.
double RateControl::unpaid_key_bits() const { return key_bits_ * std::max(0.0, 1 - since_key_ / key_period()); }

double RateControl::live_qp(const SourcePicture& next, double mean_need, bool new_link) const {
  // The end comes unannounced, so half of a key picture is saved first.
  const double saved = 0.5 * key_bits_ * std::min(1.0, static_cast<double>(next.number) / (2 * key_period()));
  const double seconds_over = (overspent_ - unpaid_key_bits() + saved) / (1000 * link_kbps_);
  double qp = qp_for(mean_need, allowance(next.number)) +
              kQpPerHalving * std::clamp(seconds_over / kLivePaybackSeconds, -2.0, 3.0);
  if (!new_link && !next.starts_scene) {
    if (next.number > 2) qp = qp_ + kLiveQpPace * (qp - qp_);  // One picture says little about the next.
    qp = std::max(qp, qp_ - kLiveQpFall);
  }
  // While nothing happens the QP sinks, so the next picture that has anything to say must be held back.
  const double longest = is_like_key(next) ? kLongestKeyBurst : kLongestBurst;
  return std::max(qp, qp_for(need(next), std::max(1000 * link_kbps_ * longest, 2 * allowance(next.number))));
}

/// One QP for all that is seen, and for some seconds beyond it unless the video `ends` there. On another link,
/// `qp_foreseen` will scale a picture's bits as the link does.
double RateControl::steady_qp(std::span<SourcePicture* const> coming, double mean_need, bool ends) const {
  double needs = 0;
  double bits = 0;
  const auto count = [&](std::int64_t number, double own, double times) {
    needs += times * own * kbps_at(number) / link_kbps_;
    bits += times * std::max(allowance(number) - kHeaderBits, allowance(number) / 8);
  };
  for (const SourcePicture* picture : coming) count(picture->number, need(*picture), 1);
  if (!ends) count(coming.back()->number, mean_need, std::max(1.0, kPaybackSeconds * fps_));
  const double qp = qp_for(needs, std::max(bits - overspent_ + (ends ? 0 : unpaid_key_bits()), bits / 8));
  return ends && spent_ > 0 ? std::clamp(qp, qp_ - kLastQpChange, qp_ + 2 * kLastQpChange) : qp;
}

double RateControl::qp_within_bucket(std::span<SourcePicture* const> coming) const {
  double qp = std::clamp<double>(qp_foreseen(*coming[0]), 0, kMaxStartQp);  // A group may span a change of the link.
  if (settings_.bufsize_kbit == 0) return qp;
  // A picture on another link will have another QP, and so take as large a share of the bucket as it would on this one.
  std::vector<double> needs;
  for (const SourcePicture* picture : coming.first(std::min<std::size_t>(coming.size(), kBucketForesight)))
    needs.push_back(need(*picture) * bucket_weight(*coming[0]));
  const auto holds = [&](double trial) {
    double room = room_;
    for (const double own : needs) {
      const double bits = bits_at(own, trial);
      if (kBucketCaution * bits > room) return false;
      room = refilled(room - bits);
    }
    // What follows is unknown, so the bucket must head for half full, unless a key picture has just drained it.
    const double half = 500 * settings_.bufsize_kbit;
    const double pace = std::min(1.0, static_cast<double>(needs.size()) / kBucketRecovery);
    return coming[needs.size() - 1]->type == PictureType::I || room >= room_ + pace * (half - room_);
  };
  while (qp < kMaxStartQp && !holds(qp)) qp += 0.5;
  return qp;
}

std::optional<double> RateControl::retry(const SourcePicture& picture, std::size_t bytes) const {
  const double bits = 8.0 * static_cast<double>(bytes) * bucket_weight(picture);
  if (settings_.bufsize_kbit == 0 || bits <= room_ || picture.qp >= kMaxStartQp) return std::nullopt;
  return std::min<double>(picture.qp + 1.5 + qp_for(bits, std::max(room_, 1.0)), kMaxStartQp);
}

void RateControl::coded(const SourcePicture& picture, std::size_t bytes) {
  if (!settings_.controls_rate()) return;
  const double bits = 8.0 * static_cast<double>(bytes);
  const double own = bits / bits_at(1, picture.qp);
  need_by_layer_[rate_layer(picture)].add(std::max(bits - kHeaderBits, 0.1 * bits) / bits * own, complexity(picture),
                                          kNeedKept);
  if (picture.starts_scene && settings_.is_live()) usual_need_ = {};
  if (is_like_key(picture)) {
    key_need_ = own;
  } else {
    usual_need_.add(own, 1, 1 - 1 / std::max(2.0, kRateMemorySeconds * fps_));
  }
  if (picture.type == PictureType::I) {
    key_bits_ = std::max(0.0, bits - allowance(picture.number));
    since_key_ = 0;
  }
  ++since_key_;
  ++pictures_;
  spent_ += bits;
  allowed_ += allowance(picture.number);
  // What an easy scene has left unspent is not spent much later.
  overspent_ = std::max(overspent_ + bits - allowance(picture.number), -kLongestCredit * 1000 * link_kbps_);
  if (mean_of(block_qps(picture, settings_, picture.qp)) > kMaxQp - 1)
    over_at_coarsest_ += bits - allowance(picture.number);
  if (settings_.bufsize_kbit == 0) return;
  const double drawn = bits * bucket_weight(picture);
  if (drawn > room_ && !result_.overflow) result_.overflow = settings_.first_picture + picture.number;
  room_ = refilled(std::max(0.0, room_ - drawn));
}

RateResult RateControl::result() const {
  RateResult result = result_;
  result.share_spent = allowed_ > 0 ? spent_ / allowed_ : 1;
  result.out_of_reach = over_at_coarsest_ > 0;
  result.seconds = static_cast<double>(pictures_) / fps_;
  return result;
}

}  // namespace tiny
