#include "libenc/lookahead/mbtree.hpp"

#include <algorithm>
#include <numeric>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/tuning.hpp"

namespace tiny {
namespace {

/// The share of its reference's error that a block inherits (see tuning.hpp). It is near 0 if the residual is large and
/// intra prediction does as well, and near 1 if the residual is too small to be coded at this quantiser step.
float propagate_fraction(const BlockAnalysis& block, float step) {
  const float inter = static_cast<float>(block.inter_cost);
  const float inter_ratio = std::min(1.0F, (inter + 1) / static_cast<float>(block.intra_cost + 1));
  const float change = inter / (kHalfCodedChange * step * kAnalysisBlock * kAnalysisBlock);
  const float coded = change * change / (1 + change * change);
  return (1 - inter_ratio * coded) * (1 - kCodedLoss * coded);
}

/// Shares `amount` by area among the up to four reference blocks that block (x, y) overlaps when moved by `mv`.
void propagate_to(Grid<BlockAnalysis>& analysis, int x, int y, MotionVector mv, float amount) {
  const int left = x * kAnalysisBlock + (mv.x >> 4);
  const int top = y * kAnalysisBlock + (mv.y >> 4);
  for (int i = 0; i < 4; ++i) {
    const int width = i % 2 == 1 ? left & 15 : kAnalysisBlock - (left & 15);
    const int height = i / 2 == 1 ? top & 15 : kAnalysisBlock - (top & 15);
    const int column = (left >> 4) + i % 2;
    const int row = (top >> 4) + i / 2;
    if (Rect{0, 0, analysis.size.w, analysis.size.h}.contains(column, row)) {
      analysis(column, row).propagation +=
          amount * static_cast<float>(width * height) / (kAnalysisBlock * kAnalysisBlock);
    }
  }
}

/// The propagation into a block if each of the next n pictures inherits a fraction f: f + f^2 + ... + f^n.
float future_propagation(float fraction, int pictures) {
  const double last = portable_exp2(pictures * portable_log2(std::max(fraction, 0.01F)));
  return static_cast<float>(fraction > 0.999F ? pictures : fraction * (1 - last) / (1 - fraction));
}

/// Updates `BlockAnalysis::recent_fraction`. A key picture inside a scene has been analysed against the picture before.
void update_recent_fractions(const PictureWindow& window, SourcePicture& picture, float step) {
  const SourcePicture* previous = window.find(picture.number - 1);
  const bool goes_on = previous != nullptr && !previous->analysis.cells.empty() && !picture.starts_scene;
  for (std::size_t i = 0; BlockAnalysis & block : picture.analysis.cells) {
    const float before = goes_on ? previous->analysis.cells[i++].recent_fraction : kInitialFraction;
    block.recent_fraction = !goes_on ? before : before + kFractionRate * (propagate_fraction(block, step / 2) - before);
  }
}

/// A key picture that few pictures follow has little propagation, so a still scene would visibly blur there. This gives
/// its still blocks a minimum of propagation.
void keep_still_areas(SourcePicture& key, float step) {
  for (BlockAnalysis& block : key.analysis.cells) {
    const float stillness = (propagate_fraction(block, step / 2) - kStillFraction) / (1 - kStillFraction);
    if (stillness > 0) block.propagation = std::max(block.propagation, stillness * kStillPropagation);
  }
}

}  // namespace

void propagate_mbtree(const PictureWindow& window, std::span<SourcePicture* const> pictures, double qp, int unseen) {
  const auto step = static_cast<float>(portable_exp2((qp - 4) / 6));
  for (SourcePicture* picture : pictures) {
    if (unseen > 0) update_recent_fractions(window, *picture, step);
    const bool is_last = picture == *std::ranges::max_element(pictures, {}, &SourcePicture::number);
    for (BlockAnalysis& block : picture->analysis.cells)
      block.propagation = is_last && unseen > 0 ? future_propagation(block.recent_fraction, unseen) : 0;
  }
  for (auto next = pictures.rbegin(); next != pictures.rend(); ++next) {
    SourcePicture& picture = **next;
    if (picture.poc == 0 && picture.is_reference && picture.number > 0 && !picture.starts_scene)
      keep_still_areas(picture, step);
    for (int list = 0; list < static_cast<int>(picture.type); ++list) {
      if (window.reference(picture, list, 0)->is_coded) continue;
      Grid<BlockAnalysis>& reference = window.reference(picture, list, 0)->analysis;
      for (int y = 0; y < picture.analysis.size.h; ++y) {
        for (int x = 0; x < picture.analysis.size.w; ++x) {
          const BlockAnalysis& block = picture.analysis.at(x, y);
          if (!uses_list(block.direction, list)) continue;
          // AQ and the block's own propagation change its QP, and so how much of its residual is coded.
          const float own_step = step * static_cast<float>(portable_exp2(block.aq_offset / 6)) /
                                 std::sqrt(std::sqrt(1 + block.propagation));
          const float share = propagate_fraction(block, own_step) * (block.direction == Direction::Bi ? 0.5F : 1);
          propagate_to(reference, x, y, block.mv[list], share * (1 + block.propagation));
        }
      }
    }
  }
}

Grid<float> block_qps(const SourcePicture& picture, const EncoderSettings& settings, double qp) {
  Grid<float> qps(picture.frame().size(), kAnalysisBlock);
  // The user's QP is about that of a picture in the middle of the hierarchy.
  if (settings.gop == GopKind::RandomAccess) qp += picture.poc == 0 ? 1 : 2 + kQpPerLayer * picture.layer;
  if (settings.is_low_delay()) qp += picture.poc == 0 ? 0 : picture.layer > 0 ? kLowDelayQp + picture.layer : 2;
  if (settings.keeps_lambda) qp += kQpPerAreaDoubling * portable_log2(picture.area_share());
  for (std::size_t i = 0; const BlockAnalysis& block : picture.analysis.cells)
    qps.cells[i++] = static_cast<float>(qp + block.aq_offset - kMbtreeStrength * portable_log2(1 + block.propagation));
  return qps;
}

float mean_of(const Grid<float>& qps) {
  return static_cast<float>(std::accumulate(qps.cells.begin(), qps.cells.end(), 0.0) /
                            static_cast<double>(qps.cells.size()));
}

}  // namespace tiny
