#include "libdec/inter/block_motion.hpp"

#include <algorithm>
#include <span>

#include "libdec/inter/affine.hpp"
#include "libdec/inter/bdof.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/inter/temporal.hpp"
#include "libdec/inter/vector_prediction.hpp"

namespace tiny {
namespace {

/// Gives each 8x8 of the block `motion_at(x, y)`. Equal ones in a row are joined, and then equal rows, which is faster
/// and predicts the same samples. In a scaled reference it would not, since positions there are rounded from the start
/// of each area.
void cut_into_sub_blocks(const BlockSite& site, std::vector<InterBlock>& blocks, auto motion_at) {
  const Rect block = site.block;
  const auto joins = [&](const Motion& a, const Motion& b) { return a == b && !site.picture.uses_scaled(a); };
  const auto continues = [&](const InterBlock& upper, const InterBlock& lower) {
    return upper.area.w == lower.area.w && joins(upper.motion, lower.motion);
  };
  auto upper_row = std::ssize(blocks);
  for (int y = block.y; y < block.bottom(); y += 8) {
    const auto row = std::ssize(blocks);
    for (int x = block.x; x < block.right(); x += 8) {
      const Motion& motion = motion_at(x, y);
      if (x > block.x && joins(motion, blocks.back().motion)) {
        blocks.back().area.w += 8;
      } else {
        blocks.emplace_back() = {{x, y, 8, 8}, motion};
      }
    }
    const auto upper = std::span(blocks).subspan(upper_row, row - upper_row);
    if (std::ranges::equal(upper, std::span(blocks).subspan(row), continues)) {
      for (InterBlock& taller : upper) taller.area.h += 8;
      blocks.resize(row);
    } else {
      upper_row = row;
    }
  }
}

}  // namespace

void cut_affine_block(const BlockSite& site, const BlockMotion& model, std::vector<InterBlock>& blocks) {
  const int centre_x = site.block.x + site.block.w / 2;
  const int centre_y = site.block.y + site.block.h / 2;
  cut_into_sub_blocks(site, blocks, [&](int x, int y) { return warped(model, x + 4 - centre_x, y + 4 - centre_y); });
}

BlockMotion derive_motion(const BlockSite& site, const MotionSyntax& syntax, std::vector<InterBlock>& blocks) {
  if (syntax.affine) {
    const BlockMotion model = affine_motion(site, syntax);
    cut_affine_block(site, model, blocks);
    return model;
  }
  if (syntax.sbtmvp) {
    SubBlockMotion field(site);
    cut_into_sub_blocks(site, blocks, [&](int x, int y) -> const Motion& { return field.at(x, y); });
    return {field.at(site.block.x, site.block.y)};
  }
  const Motion motion =
      syntax.merge ? merge_candidates(site, syntax.merge_idx + 1)[syntax.merge_idx] : signalled_motion(site, syntax);
  InterBlock& whole = blocks.emplace_back();
  whole.area = site.block;
  whole.bdof = motion.is_bi() && bdof_failures(site.picture, {site.block.w, site.block.h}, syntax, motion).none();
  whole.motion = motion;
  return {motion};
}

}  // namespace tiny
