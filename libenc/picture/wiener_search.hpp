// The Wiener loop filter, like VVC's ALF: designs a picture's filters, and gives each CTU the best one or none by RDO.
#pragma once

#include "libenc/picture/wavefront.hpp"

namespace tiny {

/// The reconstruction must be deblocked and have its edges extended. A `count` from 0 up forces the number of filters.
WienerFilters choose_wiener_filters(const PictureWork& picture, int plane, int count, std::span<CodedCtu> ctus,
                                    ThreadPool& pool);

}  // namespace tiny
