// Hash-based motion search for screen content. A letter recurs anywhere in the reference, where no local search would
// find it. So every 8x8 of the reference is indexed by a hash, its shape: one bit for each sample, set if the sample on
// its right is much brighter. Unlike a hash of the sample values, the shape survives a little noise.
#pragma once

#include <cstdint>
#include <vector>

#include "libenc/lookahead/source_picture.hpp"

namespace tiny {

/// Whether enough of the picture is unmatched screen content to justify building an index.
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
