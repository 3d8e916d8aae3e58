#include "libdec/inter/block_motion.hpp"

#include "libdec/inter/affine.hpp"
#include "libdec/inter/bdof.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/temporal.hpp"
#include "libdec/inter/vector_prediction.hpp"

namespace tiny {
namespace {

/// Gives each 8x8 of the block `motion_at(x, y)`. Equal ones in a row are joined, which is faster and predicts the same
/// samples. In a scaled reference it would not, since positions there are rounded from the start of each area.
void cut_into_sub_blocks(const BlockSite& site, std::vector<InterBlock>& blocks, auto motion_at) {
  const Rect block = site.block;
  for (int y = block.y; y < block.bottom(); y += 8) {
    for (int x = block.x; x < block.right(); x += 8) {
      const Motion motion = motion_at(x, y);
      if (x > block.x && motion == blocks.back().motion && !site.picture.uses_scaled(motion)) {
        blocks.back().area.w += 8;
      } else {
        blocks.push_back({{x, y, 8, 8}, motion});
      }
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
    const SubBlockMotion field(site);
    cut_into_sub_blocks(site, blocks, [&](int x, int y) { return field.at(x, y); });
    return {field.at(site.block.x, site.block.y)};
  }
  const Motion motion =
      syntax.merge ? merge_candidates(site, syntax.merge_idx + 1)[syntax.merge_idx] : signalled_motion(site, syntax);
  blocks.push_back(
      {site.block, motion, bdof_failures(site.picture, {site.block.w, site.block.h}, syntax, motion).none()});
  return {motion};
}

Cell inter_cell(const PictureContext& picture, const Motion& motion, const std::array<Warp, 2>& warp, UnitTraits traits,
                int qp) {
  Cell cell{{motion, warp}, kDc, static_cast<std::uint8_t>(qp), traits};
  cell.motion.filter_idx = filter_stored(picture.sequence, motion.filter_idx, picture.uses_scaled(motion));
  return cell;
}

}  // namespace tiny
