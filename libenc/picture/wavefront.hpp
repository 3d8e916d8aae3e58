// Searches a picture's coding tree units (CTUs) as a wavefront (WPP): each row stays two CTUs behind the row above. A
// CTU sees the same neighbours and contexts with any number of threads, so the stream does not depend on that number.
#pragma once

#include <span>
#include <vector>

#include "libenc/dsp/thread_pool.hpp"
#include "libenc/search/search_state.hpp"

namespace tiny {

struct CodedCtu {
  int column = 0;
  int row = 0;
  int slice = 0;
  BlockLists blocks;
  WienerChoice wiener{};
};

/// Returns the picture's CTUs in raster order.
std::vector<CodedCtu> search_picture(PictureWork& picture, std::span<const SliceHeader> slices, ThreadPool& pool);

}  // namespace tiny
