// The motion between two source pictures, found from coarse to fine so that long vectors cost little.
#pragma once

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/lookahead/vector_search.hpp"

namespace tiny {

/// Extends the picture's edges, and adds the smaller levels.
void build_pyramid(SourcePicture& picture);

/// A vector for each study block of pyramid level `finest`. At level 0 they are to a quarter sample.
Grid<FoundVector> motion_field(const Toolbox& tools, const SourcePicture& from, const SourcePicture& to,
                               int finest = 0);

/// A guess at the SATD that intra prediction would leave in a study block.
int intra_cost(const Toolbox& tools, const Frame& frame, int x, int y);

/// Fills in `picture.analysis`, but for the dependants. A reference is null where the picture has none.
void analyse_picture(const Toolbox& tools, SourcePicture& picture, std::array<const SourcePicture*, 2> references);

/// The value for `SourcePicture::change`. It is judged at a coarse level first, and at full size only if it is great.
float change_between(const Toolbox& tools, const SourcePicture& picture, const SourcePicture& previous, int level = 2);

}  // namespace tiny
