// The error that lost slices will leave in a decoder. A lost block is concealed, and so differs from what the encoder
// has. Every block that is predicted from it inherits that drift, until an intra block ends it. The encoder follows the
// expected drift of each 8x8, and adds it to the cost of an inter unit. So intra blocks go where they save the most.
#pragma once

#include "libenc/search/search_state.hpp"

namespace tiny {

/// The squared error that an area is expected to inherit, over all its luma samples.
float inherited_drift(const PictureWork& picture, Rect area, const Motion& motion);

/// For a coded picture, each of whose slices is lost with this chance.
Grid<float> expected_drift(const PictureWork& picture, float chance);

}  // namespace tiny
