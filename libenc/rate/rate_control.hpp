// Rate control: chooses the base QP of each picture, from which its blocks start.
//
// The QP is the user's, or one that holds a bit rate: see average_control.hpp, live_control.hpp and second_pass.hpp.
// A VBV then raises it as far as the pictures in the lookahead require. The plan is made anew after each picture.
#pragma once

#include <optional>
#include <span>

#include "libenc/rate/average_control.hpp"
#include "libenc/rate/live_control.hpp"
#include "libenc/rate/second_pass.hpp"
#include "libenc/rate/vbv.hpp"

namespace tiny {

struct RateResult {
  double seconds = 0;
  double share_spent = 1;                ///< Of the bits that `bitrates` allow.
  bool out_of_reach = false;             ///< Even the pictures at the highest QP took more than was allowed them.
  bool needs_no_more = false;            ///< Most pictures had the lowest QP.
  bool capped = false;                   ///< The VBV raised the QP of a picture.
  std::optional<std::int64_t> overflow;  ///< The first picture that did not fit the VBV.
  std::vector<PictureStats> stats;       ///< From a first pass, in display order.
};

class RateControl {
 public:
  /// The pictures that are analysed but not coded, in coding order.
  using Pictures = std::span<SourcePicture* const>;

  RateControl(const EncoderSettings& settings, tinydec::Ratio frame_rate, Pass pass);

  /// About the mean QP of the pictures in the lookahead, which MB-tree needs.
  [[nodiscard]] double typical_qp() const { return typical_qp_; }
  /// For a picture that has not been analysed yet, even if the link changes before it.
  [[nodiscard]] double qp_foreseen(const SourcePicture& picture) const;
  /// The bit rate that is asked of a picture, over the highest before it.
  [[nodiscard]] double share_of_link(std::int64_t number) const;

  /// Call it whenever MB-tree has run. `ends` says that the video ends with these pictures.
  void look_ahead(Pictures coming, bool ends);
  /// Sets the `qp` of the first `count` pictures. Under a VBV, `count` must be 1.
  void plan(Pictures coming, std::size_t count);
  /// Learns from the bytes of the first pictures. If they should be coded again, it sets new QPs and returns false.
  [[nodiscard]] bool accept(Pictures coming, std::span<const std::size_t> bytes);

  [[nodiscard]] RateResult result() const;

 private:
  [[nodiscard]] Forecast forecast(Pictures coming) const;
  void choose_average_qp(Pictures coming, const Forecast& expected);
  [[nodiscard]] double qp_within_vbv(Pictures coming, const Forecast& expected);
  /// The VBV is that of the widest link. On a narrower one each bit takes longer to send, and so counts for more.
  [[nodiscard]] double vbv_weight(const SourcePicture& picture) const;
  [[nodiscard]] bool plan_changes(Pictures coming, std::span<const std::size_t> bytes);
  [[nodiscard]] bool is_live() const { return settings_.is_live() && !second_pass_; }
  void commit(const SourcePicture& picture, double bits);

  const EncoderSettings& settings_;
  bool is_first_pass_;
  Budget budget_;
  BitModel model_{settings_};
  AverageControl average_{budget_};
  LiveControl live_{budget_};
  std::optional<SecondPass> second_pass_;
  std::optional<Vbv> vbv_;

  double qp_;  ///< Before the VBV raises it.
  double typical_qp_;
  double link_kbps_ = 0;  ///< The rate for which `qp_` was chosen.
  bool ends_ = false;
  int attempts_ = 0;             ///< At the pictures that are being coded.
  double over_at_coarsest_ = 0;  ///< What the pictures at the highest QP have spent beyond their allowance.
  double seconds_at_finest_ = 0;
  RateResult result_;
};

}  // namespace tiny
