// `--slice-max-bytes`: cuts a picture into slices that each fit a packet (MTU). Where a slice ends changes what later
// CTUs may predict from, so the CTUs are searched serially, and each is entropy-coded at once to get its true size.
#pragma once

#include "libenc/picture/wavefront.hpp"
#include "libenc/settings/pins.hpp"

namespace tiny {

/// Searches the picture and fills `slices`. Throws std::invalid_argument if a single CTU cannot be made to fit.
std::vector<CodedCtu> search_to_fit(PictureWork& picture, const Pins& pins, std::size_t most_bytes,
                                    std::vector<SliceHeader>& slices);

/// The Wiener filters are chosen after the search, and their indices take bits. This turns them off in each slice that
/// they would make too long, or if that is not enough, in the whole picture.
void fit_wiener_filters(PictureContext& picture, std::size_t most_bytes, std::span<const SliceHeader> slices,
                        std::span<CodedCtu> ctus);

}  // namespace tiny
