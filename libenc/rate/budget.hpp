// The account of a bit rate: the bits that `--bitrate` and `--bitrate-at` allow each picture, and those that were
// spent.
#pragma once

#include <algorithm>
#include <cmath>

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/settings/settings.hpp"

namespace tiny {

/// A weighted mean in which old terms fade.
struct FadingMean {
  double sum = 0;
  double weight = 0;

  /// `memory` is about the number of terms that count.
  void add(double term, double memory) {
    const double kept = 1 - 1 / std::max(2.0, memory);
    *this = {kept * sum + term, kept * weight + 1};
  }
  [[nodiscard]] double value_or(double fallback) const { return weight > 0 ? sum / weight : fallback; }
};

class Budget {
 public:
  /// What an easy scene leaves unspent is kept for later up to this many seconds of the rate, plus the lookahead.
  static constexpr double kLongestCredit = 4;

  Budget(const EncoderSettings& settings, double fps) : settings_(settings), fps_(fps) {}

  [[nodiscard]] double fps() const { return fps_; }
  /// Whether what is saved now can be spent later. A VBV at about the average rate leaves no room for that, and a link
  /// that has changed once may change again.
  [[nodiscard]] bool can_save() const {
    const bool has_room = settings_.bufsize_kbit == 0 || settings_.maxrate_kbps >= 2 * settings_.highest_kbps();
    return has_room && kbps_at(pictures_) == kbps_at(0);
  }
  /// The rate that is asked for at a picture, or 0 if there is none.
  [[nodiscard]] double kbps_at(std::int64_t number) const {
    const auto later =
        std::ranges::upper_bound(settings_.bitrates, settings_.first_picture + number, {}, &Bitrate::picture);
    return later == settings_.bitrates.begin() ? 0 : std::prev(later)->kbps;
  }
  /// That rate in bits for one picture.
  [[nodiscard]] double allowance(std::int64_t number) const { return 1000 * kbps_at(number) / fps_; }

  [[nodiscard]] double seconds() const { return static_cast<double>(pictures_) / fps_; }
  [[nodiscard]] double spent() const { return spent_; }
  [[nodiscard]] double allowed() const { return allowed_; }
  /// The bits to pay back. It is negative if there is credit.
  [[nodiscard]] double debt() const { return debt_; }

  /// The pictures over which a key picture is paid for.
  [[nodiscard]] double key_period() const {
    if (settings_.gop == GopKind::Intra) return 1;
    return std::max(1.0, std::min(settings_.keyint > 0 ? settings_.keyint : HUGE_VAL, kLongestCredit * fps_));
  }
  /// Of what the latest key picture took beyond its allowance, the part that is not due yet.
  [[nodiscard]] double key_bits_not_due() const { return key_bits_ * std::max(0.0, 1 - since_key_ / key_period()); }

  void spend(const SourcePicture& picture, double bits) {
    const double over = bits - allowance(picture.number);
    if (picture.type == PictureType::I) {
      key_bits_ = std::max(0.0, over);
      since_key_ = 0;
    }
    ++since_key_;
    ++pictures_;
    spent_ += bits;
    allowed_ += allowance(picture.number);
    const double credit_pictures = kLongestCredit * fps_ + settings_.pictures_ahead();
    debt_ = std::max(debt_ + over, -credit_pictures * allowance(picture.number));
  }
  void write_off() { debt_ = key_bits_ = 0; }

 private:
  const EncoderSettings& settings_;
  double fps_;
  std::int64_t pictures_ = 0;
  double spent_ = 0;
  double allowed_ = 0;
  double debt_ = 0;
  double key_bits_ = 0;
  double since_key_ = 0;
};

}  // namespace tiny
