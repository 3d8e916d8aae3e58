#include "libdec/intra/intra_prediction.hpp"

#include "libdec/intra/selective_dc.hpp"

namespace tiny {

IntraPredictor::IntraPredictor(const PictureContext& picture, const Frame& frame, int plane, Square block,
                               const IntraNeighbours& neighbours, IntraFlags flags)
    : picture_(picture), plane_(plane), log2_(block.log2), neighbours_(neighbours), selective_dc_(flags.selective_dc) {
  reference_samples(frame.plane(plane).at(block.x, block.y), block.size(), neighbours, flags.constrained,
                    picture.sequence.substitution_rule, plain_);
}

void IntraPredictor::predict(int mode, PlaneView to) {
  const int size = 1 << log2_;
  IntraEdge corner = plain_.corner(to.depth());
  if (wants_smoothing(plane_, log2_, mode)) {
    if (!std::exchange(has_smoothed_, true)) smooth_edge(corner, size, smoothed_.corner(to.depth()));
    corner = smoothed_.corner(to.depth());
  }
  if (mode == kPlanar) {
    picture_.kernels->intra_planar(corner, log2_, to);
  } else if (mode == kDc) {
    const int dc =
        selective_dc_ ? selective_dc(corner, size, neighbours_, picture_.sequence.dc_rule) : plain_dc(corner, size);
    fill_block(to, {size, size}, dc);
  } else {
    picture_.kernels->intra_directional(corner, log2_, mode, to);
  }
}

}  // namespace tiny
