// For `Tune::Ssim`: how much of an error the texture around it hides.
//
// SSIM weighs the squared error in each 8x8 window against twice the variance there, plus a constant. But flat samples
// get little error at any QP. So an area's weight is that of the places where its error will be: its busiest.
#pragma once

#include "libenc/lookahead/source_picture.hpp"

namespace tiny {

Grid<Visibility> analyse_visibility(const Frame& frame);

/// What masking adds to the QP of an area, which is given in cells of the grid.
float masking_of(const Grid<Visibility>& grid, Rect cells);

}  // namespace tiny
