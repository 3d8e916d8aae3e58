// Loss-aware mode decision, by an estimate of the expected distortion at the decoder (like ROPE, but for each 8x8). A
// concealed block differs from the encoder's reconstruction, and all blocks predicted from it inherit that drift until
// an intra block ends it. RDO adds the expected drift to the cost of an inter CU, so intra CUs go where they save most.
#pragma once

#include "libenc/search/search_state.hpp"

namespace tiny {

/// The squared error that an area is expected to inherit through `motion`, summed over its luma samples.
float inherited_drift(const PictureWork& picture, Rect area, const Motion& motion);

/// The expected drift of a coded picture, as an MSE for each 8x8, if each slice is lost with this probability.
Grid<float> expected_drift(const PictureWork& picture, float probability);

}  // namespace tiny
