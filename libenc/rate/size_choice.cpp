#include "libenc/rate/size_choice.hpp"

#include "libdec/residual/residual.hpp"
#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/zoom.hpp"
#include "libscale/resample.hpp"

namespace tiny {
namespace {

constexpr std::array kSizeSteps{12, 10, 8, 6};  ///< The smaller sizes that are tried, in sixteenths of each side.
constexpr int kSmallestSide = 64;
constexpr int kSampleStride = 4;
constexpr double kSmallestWindow = 0.6;

// A margin is log2 of a ratio of bits at equal distortion.

/// A smaller size or a scaling window must save this margin in the trial encode, which can be wrong by some percent.
constexpr double kSizeMargin = 0.04;
/// Once the target rate has fallen to kStarvedLink times its highest value so far, a smaller size is taken even if it
/// loses up to kStarvedMargin: its blur looks better than the artefacts of a very high QP.
constexpr double kStarvedLink = 0.34;
constexpr double kStarvedMargin = 0.4;
/// Otherwise a size is not tried if resizing alone gives a luma MSE > kMaxResizeLoss * the quantiser step.
constexpr double kMaxResizeLoss = 0.6;
constexpr double kSampleQpOffset = 4;  ///< A trial encode that skips pictures has a QP lower by this.
constexpr double kQpForNewSize = 4;    ///< The size is chosen again once the QP has moved by this much.
constexpr double kLeastZoom = 0.004;   ///< Windows need |zoom - 1| >= this between the sample's first pictures.

WindowOffsets centred_window(Size size, double share) {
  const auto sides = [&](int length) {
    const int both = 2 * nearest_whole(length * (1 - share) / 2);
    return std::pair(both / 4 * 2, both - both / 4 * 2);
  };
  const auto [left, right] = sides(size.w);
  const auto [top, bottom] = sides(size.h);
  return {left, right, top, bottom};
}

/// Sums the squared error of each plane. `logarithm` weights log2 of their MSEs 6:1:1, as the benchmark's PSNR does.
class ErrorSum {
 public:
  void add(const Measures& measures, const Frame& source, const Frame& other) {
    for (int p = 0; p < source.planes(); ++p) {
      const Size size{source.size(p).w & ~3, source.size(p).h & ~3};
      for_each_area({0, 0, size.w, size.h}, [&](Rect area) {
        errors_[p] +=
            measures.sse(source.plane(p).at(area.x, area.y), other.plane(p).at(area.x, area.y), {area.w, area.h});
      });
      samples_[p] += 1.0 * size.w * size.h;
    }
  }
  [[nodiscard]] double of_luma() const { return errors_[0] / samples_[0]; }
  [[nodiscard]] double logarithm() const {
    const auto of = [&](int p) { return portable_log2(errors_[p] / samples_[p] + 0.01); };
    return (6 * of(0) + of(1) + of(2)) / 8;
  }

 private:
  std::array<double, kPlanes> errors_{};
  std::array<double, kPlanes> samples_{1, 1, 1};
};

}  // namespace

Frame shrunk(const Frame& source, Size size) {
  if (size.w >= source.size().w || size.h >= source.size().h) return resample(source, size);
  // Add to the source what downscaling and upscaling would take from it.
  Frame sharpened = resample(resample(source, size), source.size());
  for (int p = 0; p < source.planes(); ++p) {
    with_sample_type(source.plane(p), [&]<typename Sample>(Sample) {
      const auto [w, h] = source.size(p);
      for (int y = 0; y < h; ++y) {
        const Sample* own = source.plane(p).as<Sample>().row(y);
        Sample* to = sharpened.plane(p).as<Sample>().row(y);
        for (int x = 0; x < w; ++x) to[x] = clip_to_depth(2 * own[x] - to[x], kDepth<Sample>);
      }
    });
  }
  return resample(sharpened, size);
}

void SizeChooser::set_size(const PictureWindow& window, SourcePicture& picture, bool key, double qp,
                           double share_of_link) {
  const std::int64_t age = picture.number - chosen_at_;
  const bool changed = picture.starts_scene || share_of_link != chosen_for_link_ ||
                       (age >= kLongestGroup && std::abs(qp - chosen_for_qp_) >= kQpForNewSize);
  if (picture.number == 0 || changed || age >= (key ? kLongestGroup : 4 * kLongestGroup)) {
    // Future pictures are the best sample. Without a lookahead, the latest past pictures are used.
    Sample sample{&picture};
    const bool has_future = window.find(picture.number + kSampleStride) != nullptr;
    for (int i = 1; i < kPicturesSeen && settings_.gop != GopKind::Intra; ++i) {
      const SourcePicture* next = window.find(picture.number + (has_future ? i : -i));
      if (next == nullptr || next->pyramid.empty() || (has_future ? next : sample.back())->starts_scene) break;
      if (!has_future || i % kSampleStride == 0) sample.push_back(next);
    }
    // The pictures left out of the sample would have lowered its QP through MB-tree, so the trials use a lower QP.
    const bool is_lone = sample.size() == 1 && settings_.gop != GopKind::Intra;
    const double lower = has_future ? kSampleQpOffset : is_lone ? 2 * kSampleQpOffset : 0;
    choose(sample, key && has_future, qp - lower, share_of_link <= kStarvedLink);
    chosen_at_ = picture.number;
    chosen_for_qp_ = qp;
    chosen_for_link_ = share_of_link;
  } else if (key) {
    follows_zoom_ = false;
    window_share_ = 1;
  }
  if (follows_zoom_ && !key)
    window_share_ = std::clamp(window_share_ * zoom_between(tools_, picture, *window.find(picture.number - 1)),
                               kSmallestWindow, 1.0);
  picture.coded_size = size_;
  picture.window = centred_window(size_, window_share_);
}

void SizeChooser::choose(const Sample& sample, bool key, double qp, bool must_shrink) {
  const Frame& first = sample[0]->frame();
  const Size full = first.size();
  const Size before = std::exchange(size_, full);
  const double share_before = std::exchange(window_share_, 1);
  follows_zoom_ = false;
  const int whole_qp = std::clamp(nearest_whole(std::max(qp, 0.0)), 0, kMaxQp - 4);

  // Trial encodes at two QPs give the RD curve of the full size, as a line. Other choices are measured against it.
  std::optional<std::array<Result, 2>> line;
  const auto extra_bits = [&](Size size, std::span<const double> windows) {
    if (!line) line = {trial_encode(sample, whole_qp, full), trial_encode(sample, whole_qp + 4, full)};
    const auto [fine, coarse] = *line;
    if (coarse.error <= fine.error) return HUGE_VAL;
    const Result own = trial_encode(sample, whole_qp, size, windows);
    return own.bits - fine.bits - (own.error - fine.error) * (coarse.bits - fine.bits) / (coarse.error - fine.error);
  };
  const auto is_reachable = [&](Size size) {
    const Size from{nearest_whole(before.w * share_before), nearest_whole(before.h * share_before)};
    return key || sample[0]->number == 0 || (from.w <= 2 * size.w && from.h <= 2 * size.h);
  };

  double best = must_shrink ? kStarvedMargin : -kSizeMargin;
  for (const int sixteenths : kSizeSteps) {
    const Size size{round_up(full.w * sixteenths / 16, 8), round_up(full.h * sixteenths / 16, 8)};
    if (std::min(size.w, size.h) < kSmallestSide || !is_reachable(size)) break;
    ErrorSum lost;
    lost.add(tools_.measures, first, resample(resample(first, size), full));
    const double step = quantiser_step(whole_qp) / 64.0;
    if (lost.of_luma() > kMaxResizeLoss * step && !must_shrink) break;
    const double extra = extra_bits(size, {});
    if (extra >= best) {
      if (size_ != full || extra > best + 2 * kSizeMargin) break;
      continue;
    }
    best = extra;
    size_ = size;
  }

  const std::vector<double> windows = key ? zooms_of(sample) : std::vector<double>();
  if (windows.empty() || extra_bits(size_, windows) > std::min(best, 0.0) - kSizeMargin) return;
  follows_zoom_ = true;
  window_share_ = windows[0];
}

/// The window's share of each side for each picture of the sample, or nothing if there is no zoom.
std::vector<double> SizeChooser::zooms_of(const Sample& sample) const {
  std::vector<double> shares{1};
  for (std::size_t i = 1; i < sample.size(); ++i) {
    const double zoom = zoom_between(tools_, *sample[i], *sample[i - 1]);
    if (i == 1 && std::abs(zoom - 1) < kLeastZoom) return {};
    shares.push_back(shares.back() * zoom);
  }
  // A window that is to grow must start small.
  const double start = shares.back() > 1 ? kSmallestWindow : 1;
  for (double& share : shares) share = std::clamp(share * start, kSmallestWindow, 1.0);
  return shares.size() > 1 ? shares : std::vector<double>();
}

SizeChooser::Result SizeChooser::trial_encode(const Sample& sample, int qp, Size size,
                                              std::span<const double> windows) const {
  EncoderSettings trial{
      .qp = qp, .gop = settings_.gop, .keyint = 0, .threads = settings_.threads, .cpu = settings_.cpu};
  trial.keeps_lambda = true;
  trial.preset = windows.empty() ? Preset::Fast : Preset::Medium;  // Windows must beat medium's affine motion.
  for (std::size_t i = 0; i < sample.size(); ++i)
    trial.resizes.push_back(
        {static_cast<std::int64_t>(i), size, centred_window(size, windows.empty() ? 1 : windows[i])});
  double bytes = 0;
  const auto count_bytes = [&](std::span<const std::uint8_t> units) { bytes += static_cast<double>(units.size()); };
  ErrorSum error;
  auto next = sample.begin();
  const auto add_error = [&](const Frame& /*source*/, const Frame& coded) {
    const Frame& source = (*next++)->frame();
    coded.size() == source.size() ? error.add(tools_.measures, source, coded)
                                  : error.add(tools_.measures, source, resample(coded, source.size()));
  };
  encode_(trial, sample, {count_bytes, add_error});
  return {portable_log2(bytes), error.logarithm()};
}

}  // namespace tiny
