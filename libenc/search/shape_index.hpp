// Finds new text in an old picture. A letter comes again and again, but anywhere, so no downhill search would get
// there. Instead, each 8x8 of the reference is filed under its shape: a bit for each sample, set where the next is much
// brighter. Unlike a hash of the samples, that survives a little noise.
#pragma once

#include <cstdint>
#include <vector>

#include "libenc/lookahead/source_picture.hpp"

namespace tiny {

/// Whether enough of the picture is new text to be worth an index.
bool has_new_text(const SourcePicture& picture);

class ShapeIndex {
 public:
  explicit ShapeIndex(const Frame& reference);

  /// For each 8x8 in `area` of `picture`, adds the vectors to some places of the same shape.
  void add_matches(const Frame& picture, Rect area, std::vector<MotionVector>& vectors) const;

 private:
  struct Place {
    std::uint64_t shape = 0;
    int x = 0;
    int y = 0;
  };

  std::vector<Place> places_;  ///< Sorted by shape.
};

}  // namespace tiny
