// From the motion syntax of a prediction block to areas that each have one motion (specification: Motion derivation).
#pragma once

#include <array>
#include <vector>

#include "libdec/block_map.hpp"
#include "libdec/inter/inter_prediction.hpp"

namespace tiny {

/// Appends the areas of the site's block to `blocks`, and returns its motion: for sbtmvp, that of the first 8x8.
BlockMotion derive_motion(const BlockSite& site, const MotionSyntax& syntax, std::vector<InterBlock>& blocks);

/// Appends the areas of an affine block.
void cut_affine_block(const BlockSite& site, const BlockMotion& model, std::vector<InterBlock>& blocks);

/// What later blocks see of an area of an inter unit.
Cell inter_cell(const PictureContext& picture, const Motion& motion, const std::array<Warp, 2>& warp, UnitTraits traits,
                int qp);

}  // namespace tiny
