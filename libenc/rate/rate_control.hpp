// Chooses the QP from which each picture's blocks start: the user's, or one that holds a bit rate.
//
// A steady QP compresses best. So the QP is the one at which the pictures seen and foreseen would have had the rate,
// and what has been spent too much is paid back slowly. A leaky bucket can raise it further, for as long as it must.
#pragma once

#include <map>
#include <optional>
#include <span>

#include "libenc/settings/settings.hpp"
#include "libenc/lookahead/source_picture.hpp"

namespace tiny {

struct RateResult {
  double seconds = 0;
  double share_spent = 1;                ///< Of the bits that `bitrates` allow.
  bool out_of_reach = false;             ///< Even the pictures at the highest QP took more than was allowed them.
  std::optional<std::int64_t> overflow;  ///< The first picture that the bucket did not hold.
};

class RateControl {
 public:
  RateControl(const EncoderSettings& settings, tinydec::Ratio frame_rate);

  [[nodiscard]] double qp() const { return qp_; }
  /// For a picture that has not been studied yet: after a change of the link, too.
  [[nodiscard]] double qp_foreseen(const SourcePicture& picture) const;
  /// The bit rate that is asked of a picture, over the highest before it.
  [[nodiscard]] double share_of_link(std::int64_t number) const;

  /// `coming` are the studied pictures, in coding order. `left` counts all that are still to be coded, if that is
  /// known.
  void plan(std::span<SourcePicture* const> coming, std::optional<std::int64_t> left);
  /// The QP for the first of `coming`, with which the bucket should hold them all.
  [[nodiscard]] double qp_within_bucket(std::span<SourcePicture* const> coming) const;
  /// If the picture does not fit the bucket: a higher QP to try.
  [[nodiscard]] std::optional<double> retry(const SourcePicture& picture, std::size_t bytes) const;
  void coded(const SourcePicture& picture, std::size_t bytes);

  [[nodiscard]] RateResult result() const;

 private:
  /// A ratio of two sums, in which old terms fade.
  struct FadingMean {
    double sum = 0;
    double weight = 0;
    void add(double term, double of, double kept) { *this = {kept * sum + term, kept * weight + of}; }
  };

  [[nodiscard]] double kbps_at(std::int64_t number) const;
  /// In bits, for one picture.
  [[nodiscard]] double allowance(std::int64_t number) const { return 1000 * kbps_at(number) / fps_; }
  /// The bucket is that of the widest link. On a narrower one each bit takes longer to send, and so counts for more.
  [[nodiscard]] double bucket_weight(const SourcePicture& picture) const;
  [[nodiscard]] double refilled(double room) const;
  [[nodiscard]] double complexity(const SourcePicture& picture) const;
  /// The bits that a picture will take at QP 0, if they went on doubling at the same pace.
  [[nodiscard]] double need(const SourcePicture& picture) const;
  [[nodiscard]] bool is_like_key(const SourcePicture& picture) const;
  [[nodiscard]] double key_period() const;
  [[nodiscard]] double unpaid_key_bits() const;
  /// `mean_need` is that of a picture over a key period.
  [[nodiscard]] double live_qp(const SourcePicture& next, double mean_need, bool new_link) const;
  [[nodiscard]] double steady_qp(std::span<SourcePicture* const> coming, double mean_need, bool ends) const;

  const EncoderSettings& settings_;
  double fps_;
  double qp_;
  std::map<int, FadingMean> need_by_layer_;  ///< For each unit of complexity. Key pictures are layer -1.
  FadingMean usual_need_;                    ///< Of a picture that is no key.
  double key_need_ = 0;
  double key_bits_ = 0;
  double since_key_ = 0;
  double link_kbps_ = 0;
  double overspent_ = 0;
  double room_;  ///< In the bucket, in bits.
  std::int64_t pictures_ = 0;
  double spent_ = 0;
  double allowed_ = 0;
  double over_at_coarsest_ = 0;  ///< What the pictures at the highest QP have spent beyond their allowance.
  RateResult result_;
};

}  // namespace tiny
