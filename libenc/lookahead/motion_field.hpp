// Lookahead analysis: hierarchical motion estimation on a pyramid of the source, and intra and inter SATD per block.
#pragma once

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/lookahead/vector_search.hpp"

namespace tiny {

/// Extends the picture's edges, and adds the downscaled levels of its pyramid.
void build_pyramid(SourcePicture& picture);

/// A vector for each lookahead block of pyramid level `finest`. Only level 0 is refined to quarter samples.
Grid<FoundVector> motion_field(const Toolbox& tools, const SourcePicture& from, const SourcePicture& to,
                               int finest = 0);

/// Fills in `picture.analysis`, except for MB-tree's part. A reference is null if the picture has none in that list.
void analyse_picture(const Toolbox& tools, SourcePicture& picture, std::array<const SourcePicture*, 2> references);

/// Computes `SourcePicture::change` at a coarse level, and again at full size if the result suggests a scene cut.
float change_between(const Toolbox& tools, const SourcePicture& picture, const SourcePicture& previous, int level = 2);

}  // namespace tiny
