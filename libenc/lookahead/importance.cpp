#include "libenc/lookahead/importance.hpp"

#include <algorithm>

#include "libdec/residual/residual.hpp"
#include "libenc/portable_math.hpp"
#include "libenc/tuning.hpp"

namespace tiny {
namespace {

/// How much of its reference's error a block keeps. It keeps none where intra does as well, and all of it where the
/// change is too small to be worth coding at this quantiser step.
float inherited_share(const BlockStudy& block, float step) {
  const float inter = static_cast<float>(block.inter_cost);
  const float unexplained = std::min(1.0F, (inter + 1) / static_cast<float>(block.intra_cost + 1));
  const float change = inter / (kHalfCodedChange * step * kStudyBlock * kStudyBlock);
  const float coded = change * change / (1 + change * change);
  return (1 - unexplained * coded) * (1 - kCodedLoss * coded);
}

/// Shares `amount` among the up to four blocks that a block covers, once moved.
void hand_back(Grid<BlockStudy>& study, int x, int y, MotionVector mv, float amount) {
  const int left = x * kStudyBlock + (mv.x >> 4);
  const int top = y * kStudyBlock + (mv.y >> 4);
  for (int i = 0; i < 4; ++i) {
    const int width = i % 2 == 1 ? left & 15 : kStudyBlock - (left & 15);
    const int height = i / 2 == 1 ? top & 15 : kStudyBlock - (top & 15);
    const int column = (left >> 4) + i % 2;
    const int row = (top >> 4) + i / 2;
    if (Rect{0, 0, study.size.w, study.size.h}.contains(column, row)) {
      study(column, row).dependants += amount * static_cast<float>(width * height) / (kStudyBlock * kStudyBlock);
    }
  }
}

}  // namespace

void count_dependants(const PictureWindow& window, std::span<SourcePicture* const> pictures, int qp) {
  const float step = static_cast<float>(quantiser_step(qp)) / 64;
  for (SourcePicture* picture : pictures) {
    for (BlockStudy& block : picture->study.cells) block.dependants = 0;
  }
  for (auto next = pictures.rbegin(); next != pictures.rend(); ++next) {
    const SourcePicture& picture = **next;
    for (int list = 0; list < static_cast<int>(picture.type); ++list) {
      Grid<BlockStudy>& reference = window.reference(picture, list, 0)->study;
      for (int y = 0; y < picture.study.size.h; ++y) {
        for (int x = 0; x < picture.study.size.w; ++x) {
          const BlockStudy& block = picture.study.at(x, y);
          if (!uses_list(block.direction, list)) continue;
          // A block that matters more has a finer step of its own.
          const float own_step = step / std::sqrt(std::sqrt(1 + block.dependants));
          const float share = inherited_share(block, own_step) * (block.direction == Direction::Bi ? 0.5F : 1);
          hand_back(reference, x, y, block.mv[list], share * (1 + block.dependants));
        }
      }
    }
  }
}

Grid<float> block_qps(const SourcePicture& picture, const EncoderSettings& settings) {
  Grid<float> qps(picture.frame().size(), kStudyBlock);
  // The user's QP is about that of a picture in the middle of the hierarchy.
  float base = static_cast<float>(settings.qp);
  if (settings.gop == GopKind::RandomAccess)
    base += picture.order == 0 ? 1 : 2 + kQpPerLayer * static_cast<float>(picture.layer);
  if (settings.gop == GopKind::LowDelay) base += static_cast<float>(picture.layer > 0 ? 4 + picture.layer : 2);
  for (std::size_t i = 0; i < qps.cells.size(); ++i) {
    const double qp = base - kQpPerDoubling * portable_log2(1 + picture.study.cells[i].dependants);
    qps.cells[i] = std::clamp<float>(static_cast<float>(qp), 0, kMaxQp);
  }
  return qps;
}

}  // namespace tiny
