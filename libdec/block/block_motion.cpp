#include "libdec/block/block_motion.hpp"

#include "libdec/block/observer.hpp"
#include "libdec/inter/affine.hpp"
#include "libdec/inter/amvp.hpp"
#include "libdec/inter/dmvr.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/inter/tmvp.hpp"

namespace tiny {
namespace {

/// For affine and SbTMVP: gives each 8x8 the motion `motion_at(x, y)`. Neighbours with equal motion are joined, which
/// is faster and predicts the same samples. That does not hold for a scaled reference, where rounding restarts per
/// area.
void cut_into_sub_blocks(const BlockSite& site, std::vector<InterBlock>& blocks, auto motion_at) {
  const Rect block = site.block;
  const auto joins = [&](const Motion& a, const Motion& b) { return same_bits(a, b) && !site.picture.uses_scaled(a); };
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

Motion merged_motion(const BlockSite& site, const MotionSyntax& syntax, Observer* observer) {
  const MergeList list = merge_candidates(site, observer ? site.picture.sequence.merge_count : syntax.merge_idx + 1);
  if (observer) observer->candidates(list);
  if (syntax.offset == 0) return list[syntax.merge_idx];
  return apply_mmvd(site.picture, list[syntax.merge_idx], syntax);  // Version 2.
}

Motion signalled_motion(const BlockSite& site, const MotionSyntax& syntax, Observer* observer) {
  Motion motion{.filter_idx = own_filter_idx(site.picture.sequence, syntax), .bcw_idx = syntax.bcw_idx};
  for (int list = 0; list < 2; ++list) {
    if (!uses_list(syntax.direction, list)) continue;
    const int index = syntax.mvp_idx[list];
    const AmvpList predictors = amvp_candidates(site, list, syntax.ref_idx[list], observer ? 2 : index + 1);
    if (observer) observer->predictors(list, predictors);
    motion.ref_idx[list] = static_cast<std::int8_t>(syntax.ref_idx[list]);
    motion.mv[list] = add_difference(predictors[index], difference_of(syntax, list), syntax.resolution);
  }
  return motion;
}

BlockMotion affine_motion(const BlockSite& site, const MotionSyntax& syntax, Observer* observer) {
  if (syntax.merge) {
    const AffineMergeList list = affine_candidates(site);
    if (observer) observer->candidates(list);
    return list[syntax.merge_idx];
  }
  BlockMotion model{{.filter_idx = own_filter_idx(site.picture.sequence, syntax), .bcw_idx = syntax.bcw_idx}};
  for (int list = 0; list < 2; ++list) {
    if (!uses_list(syntax.direction, list)) continue;
    const AffinePredictors predictors = affine_predictors(site, list, syntax.ref_idx[list]);
    if (observer) observer->predictors(list, predictors);
    const auto [mv, warp] = predictors[syntax.mvp_idx[list]];
    model.motion.ref_idx[list] = static_cast<std::int8_t>(syntax.ref_idx[list]);
    model.motion.mv[list] = add_difference(mv, syntax.mvd[list], MvResolution::Quarter);
    model.warp[list] = add_corner_difference(warp, syntax.corner_mvd[list], site.unit.log2);
  }
  return model;
}

BlockMotion motion_of_areas(const BlockSite& site, const MotionSyntax& syntax, std::vector<InterBlock>& blocks,
                            Observer* observer) {
  const Rect block = site.block;
  if (syntax.affine) {
    const BlockMotion model = affine_motion(site, syntax, observer);
    const Point centre{block.x + block.w / 2, block.y + block.h / 2};
    cut_into_sub_blocks(site, blocks, [&](int x, int y) { return warped(model, x + 4 - centre.x, y + 4 - centre.y); });
    return model;
  }
  if (syntax.sbtmvp) {
    SubBlockMotion field(site);
    cut_into_sub_blocks(site, blocks, [&](int x, int y) -> const Motion& { return field.at(x, y); });
    return {field.at(block.x, block.y)};
  }
  const Motion motion = syntax.merge ? merged_motion(site, syntax, observer) : signalled_motion(site, syntax, observer);
  InterBlock& whole = blocks.emplace_back();
  whole.area = block;
  whole.bdof = motion.is_bi() && bdof_failures(site.picture, block.size(), syntax, motion).none();
  whole.dmvr = whole.bdof && uses_dmvr(site.picture, syntax, motion);  // Version 2.
  whole.motion = motion;
  return {motion};
}

}  // namespace

BlockMotion derive_motion(const BlockSite& site, const MotionSyntax& syntax, std::vector<InterBlock>& blocks,
                          Observer* observer) {
  if (site.unit.size() <= kMaxAreaSize) return motion_of_areas(site, syntax, blocks, observer);
  // Version 2: a CU of 128x128 is predicted in areas of at most 64x64.
  std::vector<InterBlock> uncut;
  const BlockMotion motion = motion_of_areas(site, syntax, uncut, observer);
  for (const InterBlock& large : uncut) {
    for_each_area(large.area, [&](Rect area) { blocks.emplace_back(large).area = area; });
  }
  return motion;
}

}  // namespace tiny
