// `--resize auto`: the size at which pictures are coded, and their scaling windows.
//
// A smaller picture loses fine detail for good, but takes fewer bits for the rest. No formula tells well which weighs
// more. So a few pictures are coded quickly at each size, enlarged again, and compared with the source.
#pragma once

#include "libenc/lookahead/gop_planner.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

class SizeChooser {
 public:
  /// It wants to see so many pictures, if the lookahead allows.
  static constexpr int kPicturesSeen = 33;

  /// Runs a whole encoder of its own on a few pictures.
  using TrialEncoder = std::function<void(const EncoderSettings&, std::span<const SourcePicture* const>, EncoderOutput)>;

  SizeChooser(const Toolbox& tools, const EncoderSettings& settings, Size size, TrialEncoder encode)
      : tools_(tools), settings_(settings), encode_(std::move(encode)), size_(size) {}

  /// Takes the pictures in order, and sets the size and the window of each. `share_of_link` is `RateControl`'s.
  void frame(const PictureWindow& window, SourcePicture& picture, bool key, double qp, double share_of_link);

 private:
  using Sample = std::vector<const SourcePicture*>;
  /// What a quick encoder made of a sample, as logarithms.
  struct Result {
    double bits = 0;
    double error = 0;
  };

  void choose(const Sample& sample, bool key, double qp, bool must_shrink);
  [[nodiscard]] std::vector<double> zooms_of(const Sample& sample) const;
  [[nodiscard]] Result trial_encode(const Sample& sample, int qp, Size size, std::span<const double> windows = {}) const;

  const Toolbox& tools_;
  const EncoderSettings& settings_;
  TrialEncoder encode_;
  Size size_;
  bool follows_zoom_ = false;
  double window_share_ = 1;  ///< Of each side of the picture.
  std::int64_t chosen_at_ = 0;
  double chosen_for_qp_ = 0;
  double chosen_for_link_ = 1;
};

/// A smaller picture that is as like the source as it can be once it has been enlarged again.
Frame shrunk(const Frame& source, Size size);

}  // namespace tiny
