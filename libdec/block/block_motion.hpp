// From the motion syntax of a prediction block to areas that each have one motion (specification: Motion derivation).
#pragma once

#include <array>
#include <vector>

#include "libdec/inter/inter_prediction.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "libdec/picture/block_map.hpp"

namespace tiny {

class Observer;

/// Appends the areas of the site's block to `blocks`, and returns its motion: for sbtmvp, that of the first 8x8.
BlockMotion derive_motion(const BlockSite& site, const MotionSyntax& syntax, std::vector<InterBlock>& blocks,
                          Observer* observer = nullptr);

/// What later blocks see of an area of an inter unit.
inline Cell inter_cell(const PictureContext& picture, const Motion& motion, const std::array<Warp, 2>& warp,
                       CuTraits traits, int qp) {
  Cell cell{{motion, warp}, kDc, static_cast<std::uint8_t>(qp), traits};
  cell.motion.filter_idx = filter_stored(picture.sequence, motion.filter_idx, picture.uses_scaled(motion));
  return cell;
}

}  // namespace tiny
