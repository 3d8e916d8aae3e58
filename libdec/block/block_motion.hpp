// From a prediction block's motion syntax to areas that each have one motion (specification: Motion derivation).
#pragma once

#include "libdec/inter/inter_prediction.hpp"
#include "libdec/inter/scaled_reference.hpp"
#include "libdec/picture/block_map.hpp"

namespace tiny {

class Observer;

/// Appends the block's areas to `blocks`, and returns its motion. Under SbTMVP that is the motion of its first 8x8.
BlockMotion derive_motion(const BlockSite& site, const MotionSyntax& syntax, std::vector<InterBlock>& blocks,
                          Observer* observer = nullptr);

/// The block map's entry for an area of an inter CU, which later blocks read as their neighbour.
inline Cell inter_cell(const PictureContext& picture, const Motion& motion, const std::array<Warp, 2>& warp,
                       CuTraits traits, int qp) {
  Cell cell{{motion, warp}, kDc, static_cast<std::uint8_t>(qp), traits};
  cell.motion.filter_idx = filter_stored(picture.sequence, motion.filter_idx, picture.uses_scaled(motion));
  return cell;
}

}  // namespace tiny
