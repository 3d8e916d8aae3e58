#include "libenc/picture/filter_statistics.hpp"

#include "libdec/inter/weights.hpp"
#include "libenc/picture/tuning.hpp"

namespace tiny {
namespace {

constexpr int kMostBlocks = 1200;
constexpr int kTapCount = std::tuple_size_v<Taps>;
constexpr int kBasisCount = std::tuple_size_v<FilterWeights>;

auto block_of(auto sample_at) {
  std::array<std::int16_t, 64> block;
  for (int y = 0; y < 8; ++y) {
    for (int x = 0; x < 8; ++x) block[8 * y + x] = static_cast<std::int16_t>(sample_at(x, y));
  }
  return block;
}

/// The quarter-sample position of a vector, or -1 if it is an integer vector or off the quarter-sample grid.
int position_of(MotionVector mv) { return (mv.x | mv.y) % 4 != 0 ? -1 : position_at((mv.x & 15) / 4, (mv.y & 15) / 4); }

ConstPlaneView under_tap(ConstPlaneView block, int direction, int tap) {
  return direction == 0 ? block.at(tap - kCentreTap, 0) : block.at(0, tap - kCentreTap);
}

}  // namespace

FilterSurvey::FilterSurvey(const Toolbox& tools, const PictureContext& picture, const Frame& source)
    : tools_(tools), picture_(picture), source_(source), fixed_(fixed_filters(picture.sequence.filters)) {}

FilterSurvey::Samples FilterSurvey::predict(const Frame& reference, MotionVector mv, FilterPointers passes) {
  const ConstPlaneView from = reference_.fetch(reference, 0, {at_.x + (mv.x >> 4), at_.y + (mv.y >> 4), 8, 8});
  tools_.kernels.interpolate_round({from, passes.horizontal, passes.vertical}, {8, 8}, buffer_.view(from.depth()));
  return block_of(buffer_.view(from.depth()));
}

/// The input of the pass in `direction`: the block and its margin, filtered in the other direction only.
ConstPlaneView FilterSurvey::through_other_pass(const Frame& reference, MotionVector mv, int direction) {
  const Rect around{at_.x + (mv.x >> 4) - kCentreTap, at_.y + (mv.y >> 4) - kCentreTap, 8 + kTapCount, 8 + kTapCount};
  const FilterPointers other =
      luma_filters_fast(*fixed_, direction == 0 ? MotionVector{0, mv.y} : MotionVector{mv.x, 0}, 0);
  const PlaneView to = buffer_.view(reference.format().depth);
  tools_.kernels.interpolate_round({reference_.fetch(reference, 0, around), other.horizontal, other.vertical},
                                   {around.w, around.h}, to);
  return to.at(kCentreTap, kCentreTap);
}

void FilterSurvey::add(Point at, const Motion& motion, double inverse_lambda, double copies) {
  if (motion.filter_idx != 0 || motion.bcw_idx != 0 || picture_.uses_scaled(motion) || uses_weighted(picture_, motion))
    return;
  at_ = at;
  const int lists = motion.is_bi() ? 2 : 1;
  error_ = block_of([&, source = source_.plane(0).at(at.x, at.y)](int x, int y) { return lists * source(x, y); });
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const Samples prediction = predict(picture_.reference(motion, list).picture->frame, motion.mv[list],
                                       luma_filters_fast(*fixed_, motion.mv[list], 0));
    for (int i = 0; i < 64; ++i) error_[i] -= prediction[i];
  }
  // The rate of a residual that gets coded grows only with the logarithm of its energy, so large errors count less.
  inverse_lambda /= 1 << 2 * (source_.format().depth - 8);
  const double error_bits = inverse_lambda * dot(error_, error_) / (lists * lists * 64);
  const double weight = copies * inverse_lambda / (1 + error_bits) / (lists * lists);

  if (picture_.sequence.filters.coeffs_rule == FilterCoeffsRule::Weights) add_weights(motion, weight);
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list) || position_of(motion.mv[list]) < 0) continue;
    const Frame& reference = picture_.reference(motion, list).picture->frame;
    add_taps(reference, motion.mv[list], lists, weight);
    if (picture_.sequence.filters.nonseparable) add_diagonals(reference, motion.mv[list], lists, weight);
  }
}

void FilterSurvey::add_taps(const Frame& reference, MotionVector mv, int lists, double weight) {
  const int position = position_of(mv);
  const int length = picture_.sequence.filters.length(needs_two_passes(position));
  // Every pass of every list aims at the same error, so each may claim only its share of it.
  const int passes = lists * (needs_two_passes(position) ? 2 : 1);
  for (int direction = 0; direction < 2; ++direction) {
    if (quarters_of(position, direction) == 0) continue;
    const ConstPlaneView block = through_other_pass(reference, mv, direction);
    const auto under = [&](int tap) {
      return under_tap(block, direction, quarters_of(position, direction) == 3 ? kTapCount - 1 - tap : tap);
    };
    TapFit& fit = statistics.passes[position][direction];
    std::array<Samples, kTapCount> features;
    const int first = (kTapCount - length) / 2;
    for (int i = first; i < first + length; ++i) {
      features[i] =
          block_of([tap = under(i), centre = under(kCentreTap)](int x, int y) { return tap(x, y) - centre(x, y); });
      fit.with_target[i] += weight * dot(features[i], error_);
      for (int j = first; j <= i; ++j) fit.products[i][j] += weight * passes * dot(features[i], features[j]);
    }
  }
}

void FilterSurvey::add_diagonals(const Frame& reference, MotionVector mv, int lists, double weight) {
  const FilterSettings& settings = picture_.sequence.filters;
  const int position = position_of(mv);
  if (!needs_two_passes(position)) return;
  const Samples with_fixed = predict(reference, mv, luma_filters_fast(*fixed_, mv, 0));
  for (int choice = settings.choices() / 2; choice < settings.choices(); ++choice) {
    const FilterPair pair = position_filters(settings, {.set = kIndexForEachPosition}, position, choice, choice);
    Samples change = predict(reference, mv, {&pair.horizontal, &pair.vertical});
    for (int i = 0; i < 64; ++i) change[i] -= with_fixed[i];
    statistics.diagonal_gains[position][choice] += weight * (2 * dot(change, error_) - lists * dot(change, change));
  }
}

/// One set of weights serves every pass of every list, so the effects of all passes are summed before the fit.
void FilterSurvey::add_weights(const Motion& motion, double weight) {
  std::array<std::array<int, 64>, 2 * kBasisCount> sums{};
  for (int pass = 0; pass < 4; ++pass) {
    const int direction = pass % 2;
    const MotionVector mv = motion.mv[pass / 2];
    const int phase = (direction == 0 ? mv.x : mv.y) & 15;
    if (phase == 0) continue;
    const FilterPointers passes = luma_filters_fast(*fixed_, mv, 0);
    const int length = (direction == 0 ? passes.horizontal : passes.vertical)->length;
    const ConstPlaneView block = through_other_pass(picture_.reference(motion, pass / 2).picture->frame, mv, direction);
    std::array<Samples, kTapCount> under;
    for (int tap = 0; tap < kTapCount; ++tap) under[tap] = block_of(under_tap(block, direction, tap));
    for (int i = 0; i < kBasisCount; ++i) {
      const Taps basis = basis_filter(length, phase, i);
      for (int tap = 0; tap < kTapCount; ++tap) {
        for (int k = 0; k < 64 && basis[tap] != 0; ++k)
          sums[direction * kBasisCount + i][k] +=
              basis[tap] * static_cast<std::int16_t>(under[tap][k] - under[kCentreTap][k]);
      }
    }
  }
  // A weight of 1 adds sums / 16384 to the prediction. The features are sums / 128, which leaves a scale of 1 / 128.
  constexpr double kScale = 1.0 / 128;
  std::array<Samples, 2 * kBasisCount> features;
  for (int i = 0; i < std::ssize(features); ++i) {
    for (int k = 0; k < 64; ++k)
      features[i][k] = static_cast<std::int16_t>(std::clamp((sums[i][k] + 64) >> 7, -4096, 4096));
    statistics.weights.with_target[i] += weight * kScale * dot(features[i], error_);
    for (int j = 0; j <= i; ++j)
      statistics.weights.products[i][j] += weight * kScale * kScale * dot(features[i], features[j]);
  }
}

FilterStatistics picture_statistics(const PictureWork& picture) {
  const auto survey = std::make_unique<FilterSurvey>(picture.tools, picture.context, picture.source);
  const int columns = picture.source.size().w / 8;
  const int count = columns * (picture.source.size().h / 8);
  const int stride = ceil_div(count, kMostBlocks) | 1;
  for (int i = stride / 2; i < count; i += stride) {
    const Rect area{i % columns * 8, i / columns * 8, 8, 8};
    const Motion& motion = picture.motions.at(area.x / 8, area.y / 8);
    if (motion.is_inter())
      survey->add({area.x, area.y}, motion, Lambda(picture, area).inverse[0], kFilterTrust * stride);
  }
  return survey->statistics;
}

}  // namespace tiny
