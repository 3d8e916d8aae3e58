// `--resize auto`: adaptive resolution. Chooses the size at which pictures are coded, and their scaling windows.
//
// A smaller picture loses fine detail, but takes fewer bits, and no formula predicts the balance well. So a sample of
// the pictures gets a fast trial encode at each size, and is upscaled again and compared with the source.
#pragma once

#include "libenc/lookahead/gop_planner.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

class SizeChooser {
 public:
  static constexpr int kPicturesSeen = 33;  ///< The sample is drawn from this many pictures, if the lookahead has them.

  /// Runs a whole encoder of its own on a few pictures.
  using TrialEncoder =
      std::function<void(const EncoderSettings&, std::span<const SourcePicture* const>, EncoderOutput)>;

  SizeChooser(const Toolbox& tools, const EncoderSettings& settings, Size size, TrialEncoder encode)
      : tools_(tools), settings_(settings), encode_(std::move(encode)), size_(size) {}

  /// Sets a picture's size and window. Call it in display order. `share_of_link` comes from `RateControl`.
  void set_size(const PictureWindow& window, SourcePicture& picture, bool key, double qp, double share_of_link);

 private:
  using Sample = std::vector<const SourcePicture*>;
  /// The outcome of a trial encode. Both are base-2 logarithms.
  struct Result {
    double bits = 0;
    double error = 0;
  };

  void choose(const Sample& sample, bool key, double qp, bool must_shrink);
  [[nodiscard]] std::vector<double> zooms_of(const Sample& sample) const;
  [[nodiscard]] Result trial_encode(const Sample& sample, int qp, Size size,
                                    std::span<const double> windows = {}) const;

  const Toolbox& tools_;
  const EncoderSettings& settings_;
  TrialEncoder encode_;
  Size size_;
  bool follows_zoom_ = false;
  double window_share_ = 1;  ///< The side of the scaling window over that of the picture.
  std::int64_t chosen_at_ = 0;
  double chosen_for_qp_ = 0;
  double chosen_for_link_ = 1;
};

/// Downscales with a pre-sharpening that brings the picture closer to the source once it is upscaled again.
Frame shrunk(const Frame& source, Size size);

}  // namespace tiny
