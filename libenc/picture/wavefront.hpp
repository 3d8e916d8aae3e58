// Searches the coding tree units of a picture on several threads: each row stays two units behind the row above.
// What a unit sees is the same for any number of threads, and so is the stream.
#pragma once

#include <span>
#include <vector>

#include "libenc/search/search_state.hpp"
#include "libenc/dsp/thread_pool.hpp"

namespace tiny {

struct CodedCtu {
  int column = 0;
  int row = 0;
  int slice = 0;
  BlockLists blocks;
  WienerChoice wiener{};
};

/// In raster order across the picture.
std::vector<CodedCtu> search_picture(PictureWork& picture, std::span<const SliceHeader> slices, ThreadPool& pool);

}  // namespace tiny
