// Affine motion search, a part of `MotionSearch`. From the block's translational vector it takes Gauss-Newton steps:
// least squares on the prediction's gradients give the shift, zoom and rotation that best explain the error.
#include <cmath>

#include "libdec/inter/affine.hpp"
#include "libenc/dsp/portable_math.hpp"
#include "libenc/search/motion_search.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {
namespace {

/// One step of the fit: the shift in x and y in samples, then the zoom and the rotation in samples per sample.
template <typename Sample>
std::array<double, 4> leftover_motion(const Measures& measures, View<const Sample> source,
                                      View<const Sample> prediction, int size) {
  // Each 8x8 moves as a whole, so five sums over its gradients and its error are all that the fit needs of it.
  LeastSquares<4> fit;
  for (int top = 0; top < size; top += 8) {
    for (int left = 0; left < size; left += 8) {
      std::array<std::int16_t, 32> gx, gy, error;  // NOLINT(readability-isolate-declaration)
      const int inset = left == 0 ? 1 : left == size - 8 ? -1 : 0;
      for (int row = 0; row < 4; ++row) {
        const int y = std::min(top + 2 * row + 1, size - 2);
        const Sample* p = &prediction(left + inset, y);
        const Sample* s = &source(left + inset, y);
        for (int x = 0; x < 8; ++x) {
          gx[8 * row + x] = static_cast<std::int16_t>(p[x + 1] - p[x - 1]);
          gy[8 * row + x] = static_cast<std::int16_t>(p[x + prediction.stride] - p[x - prediction.stride]);
          error[8 * row + x] = static_cast<std::int16_t>(2 * (s[x] - p[x]));
        }
      }
      const auto dot = [&](const auto& a, const auto& b) {
        return static_cast<double>(measures.dot(a.data(), b.data(), 32));
      };
      const std::array sums{dot(gx, gx), dot(gx, gy), dot(gy, gy), dot(gx, error), dot(gy, error)};
      const double dx = left + 4 - size * 0.5;
      const double dy = top + 4 - size * 0.5;
      const std::array<double, 4> moves_x{1, 0, dx, -dy};
      const std::array<double, 4> moves_y{0, 1, dy, dx};
      for (int i = 0; i < 4; ++i) {
        fit.with_target[i] += moves_x[i] * sums[3] + moves_y[i] * sums[4];
        for (int j = 0; j <= i; ++j) {
          fit.products[i][j] += moves_x[i] * (moves_x[j] * sums[0] + moves_y[j] * sums[1]) +
                                moves_y[i] * (moves_x[j] * sums[1] + moves_y[j] * sums[2]);
        }
      }
    }
  }
  return fit.solve();
}

std::int16_t moved(int value, double by) { return clip16(value + std::lround(std::clamp(by, -256.0, 256.0))); }

}  // namespace

MotionChoices::Entry MotionSearch::fit_affine(int list) {
  const auto& [ref_idx, found] = best_of_list_[list];
  const auto predictors = affine_predictors(state_.site(block_), list, ref_idx);
  MotionSyntax syntax{.affine = true, .direction = static_cast<Direction>(list)};
  syntax.ref_idx[list] = ref_idx;
  const auto steps = [](int wanted, int predicted) { return clip16(round_away(wanted, 2) - round_away(predicted, 2)); };
  syntax.mvd[list] = {steps(found.mv.x, predictors[0].mv.x), steps(found.mv.y, predictors[0].mv.y)};

  // An inherited affine model may be better unchanged than with its centre moved to the translational vector.
  if (predictors[0].warp != Warp{}) {
    MotionSyntax inherited = syntax;
    inherited.mvd[list] = {};
    if (estimate(inherited) < estimate(syntax)) syntax = inherited;
  }

  MotionChoices::Entry best{syntax, estimate(syntax)};
  for (int round = 0; round < 1 + 2 * refinement_ && best.cost < HUGE_VALF; ++round) {
    const auto [x, y, zoom, turn] = with_sample_type(source_, [&]<typename Sample>(Sample) {
      return leftover_motion<Sample>(state_.measures, source_.as<Sample>(),
                                     scratch_[0].view(kDepth<Sample>).template as<Sample>(), block_.w);
    });
    VectorDifference& mvd = syntax.mvd[list];
    VectorDifference& corner = syntax.corner_mvd[list];
    // Differences over two samples understate the slopes of fine detail, so the fit overshoots a little.
    constexpr double kDamping = 0.85;
    mvd = {moved(mvd.x, kDamping * 4 * x), moved(mvd.y, kDamping * 4 * y)};
    corner = {moved(corner.x, kDamping * 16 * block_.w * zoom), moved(corner.y, kDamping * 16 * block_.w * turn)};
    const float cost = estimate(syntax);
    if (cost >= best.cost) break;
    const bool settled = cost > 0.99F * best.cost;
    best = {syntax, cost};
    if (settled) break;
  }
  return best;
}

void MotionSearch::offer_affine(MotionChoices& choices) {
  MotionSyntax pair{.affine = true, .direction = Direction::Bi};
  const int lists = state_.headers.picture.list_count();
  for (int list = 0; list < lists; ++list) {
    const auto [syntax, cost] = fit_affine(list);
    if (list == 0 && cost > static_cast<float>(best_of_list_[0].found.cost) + kAffineSlack * state_.lambda.satd) return;
    choices.offer(syntax, cost);
    pair.ref_idx[list] = syntax.ref_idx[list];
    pair.mvd[list] = syntax.mvd[list];
    pair.corner_mvd[list] = syntax.corner_mvd[list];
  }
  if (lists == 2) choices.offer(pair, estimate(pair));
}

}  // namespace tiny
