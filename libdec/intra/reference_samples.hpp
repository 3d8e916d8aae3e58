// Fetches an intra block's reference samples, and substitutes the invalid ones (specification: Reference samples).
#pragma once

#include "libdec/intra/constrained_intra.hpp"

namespace tiny {

/// Room for the 4N + 1 samples, and for kernels to read past their ends.
class EdgeBuffer {
 public:
  [[nodiscard]] PlaneView corner(int depth) { return samples_.view(depth).at(3 * kMaxTransformSize, 0); }

 private:
  SampleBuffer<7 * kMaxTransformSize, 1> samples_;
};

/// `block` points at the block's top-left sample in the picture. The result lies in `buffer`.
IntraEdge reference_samples(ConstPlaneView block, int size, const IntraNeighbours& neighbours, bool constrained,
                            SubstitutionRule rule, EdgeBuffer& buffer);

}  // namespace tiny
