// Cuts a picture into runs that each fit a packet. Where a slice ends changes what the units after it may predict from,
// so the units are searched one by one, and really written as they come.
#pragma once

#include "libenc/picture/wavefront.hpp"
#include "libenc/settings/pins.hpp"

namespace tiny {

/// Fills `slices`. Throws std::invalid_argument if a single unit cannot be made to fit.
std::vector<CodedCtu> search_to_fit(PictureWork& picture, const Pins& pins, std::size_t most_bytes,
                                    std::vector<SliceHeader>& slices);

/// The Wiener filters are chosen after the search. This takes them from the slices that they would make too long, or if
/// need be from the picture.
void fit_wiener_filters(PictureContext& picture, std::size_t most_bytes, std::span<const SliceHeader> slices,
                        std::span<CodedCtu> ctus);

}  // namespace tiny
