// Adaptive quantisation (AQ) for `Tune::Ssim`: texture masks errors, so a textured block gets a higher QP.
//
// SSIM weights the squared error in each 8x8 window by 1 / (2 * variance + C). Flat samples get little error at any QP,
// so an area's mean weight counts each 4x4 tile by the error that it is expected to have. Masking is 1 / that mean.
#pragma once

#include "libenc/lookahead/source_picture.hpp"

namespace tiny {

Grid<Visibility> analyse_visibility(const Frame& frame);

/// The QP offset that AQ gives an area. The area is given in cells of the grid.
float aq_offset_of(const Grid<Visibility>& grid, Rect cells);

}  // namespace tiny
