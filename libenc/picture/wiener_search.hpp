// Designs a picture's Wiener filters, and gives each coding tree unit the one that suits it, or none.
#pragma once

#include "libenc/picture/wavefront.hpp"

namespace tiny {

/// The reconstruction is deblocked, and has its edges extended. `count`, if not negative, forces the number of filters.
WienerFilters choose_wiener_filters(const PictureWork& picture, int plane, int count, std::span<CodedCtu> ctus,
                                    ThreadPool& pool);

}  // namespace tiny
