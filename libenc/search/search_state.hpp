// Lambda and the RD cost, and the state that the rate-distortion optimisation (RDO) of one CTU row shares.
//
// Every decision minimises J = R + D / lambda, for R bits and a squared error D: the usual D + lambda * R, divided by
// lambda. So every cost is in bits, and the costs of blocks with different QPs can be added.
#pragma once

#include <memory>
#include <vector>

#include "libdec/inter/merge.hpp"
#include "libdec/intra/mpm.hpp"
#include "libenc/lookahead/source_picture.hpp"
#include "libenc/search/bit_costs.hpp"
#include "libenc/search/decoding_time.hpp"
#include "libenc/search/intra_refresh.hpp"
#include "libenc/search/shape_index.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

constexpr Size size_of(Square block) { return {block.size(), block.size()}; }

/// One picture while it is being coded.
struct PictureWork {
  const Toolbox& tools;
  const SourcePicture& lookahead;
  const Frame& source;  ///< At the coded size.
  DecodedPicture* output = nullptr;
  PictureContext context{};
  Grid<float> qps{};  ///< The QP of each lookahead block, before rounding.
  BlockMap map{};
  Grid<Motion> motions{};  ///< The chosen motion at the top-left sample of each 8x8.
  /// Each reference as the motion search needs it: already scaled and weighted.
  PerReference<std::shared_ptr<const Frame>> search_frames{};
  PerReference<const SourcePicture*> sources{};  ///< The source picture of each reference.
  /// If this picture has new text: the hash table of each list's first reference.
  std::array<std::optional<ShapeIndex>, 2> shapes{};
  RefreshColumn refresh{};
  Effort effort = tools.effort;
  bool expects_loss = false;
  float cycle_price = 0;  ///< The bits that a cycle of decoding time is worth.

  /// The lookahead blocks that cover an area of the coded picture. The lookahead works at the input's size.
  [[nodiscard]] Rect analysis_area(Rect area, int block = kAnalysisBlock) const;
};

/// The Lagrange multiplier of one area, from the QPs of its lookahead blocks. tuning.hpp has the formula.
struct Lambda {
  Lambda() = default;
  Lambda(const PictureWork& picture, Rect area, int qp_penalty = 0);

  int qp = 0;                            ///< The QP that matches this lambda.
  std::array<float, kPlanes> inverse{};  ///< Each plane's weight / lambda, which turns a squared error into bits.
  float satd = 0;                        ///< The lambda of the fast estimates, whose cost is SATD + satd * bits.
};

/// One candidate coding of a coding unit (CU), with its RD cost.
struct Trial {
  struct Area {
    Rect area;
    Cell cell;
    float cycles = 0;  ///< A prediction block's last area has the decoding time of all of them.
  };

  CodingUnit unit;
  BlockLists residual;  ///< Its transform blocks and coefficients.
  std::vector<Area> areas;
  /// The reconstruction of an intra CU, or the prediction of an inter CU, whose residual is added only if it wins.
  std::array<BlockBuffer, kPlanes> samples;
  float cost = 0;
  float error_cost = 0;  ///< D / lambda of an inter CU's prediction, without a residual.
  float drift_cost = 0;  ///< D / lambda that lost slices are expected to add to an inter CU.
};

/// What coding a CU changes for the CUs after it, besides samples and the block map.
struct RunningState {
  int qp = 0;
  bool qp_delta_due = false;
  ModeHistory history{};
  HmvpTable hmvp{};
};

struct SearchState {
  SearchState(PictureWork& work, const SliceHeader& slice_header);

  [[nodiscard]] BlockSite site(Rect block) const {
    return {picture.context, picture.map, region, node, block, &running.hmvp};
  }
  [[nodiscard]] ConstPlaneView source(int plane, int x, int y) const { return picture.source.plane(plane).at(x, y); }
  [[nodiscard]] PlaneView output(int plane, int x, int y) const { return picture.output->frame.plane(plane).at(x, y); }
  [[nodiscard]] PlaneView view(BlockBuffer& buffer) const { return buffer.view(format.depth); }
  /// These two measure `samples` against the source.
  [[nodiscard]] float sse(int plane, Square block, ConstPlaneView samples) const {
    return measures.sse(source(plane, block.x, block.y), samples, size_of(block));
  }
  [[nodiscard]] int satd(int plane, Square block, ConstPlaneView samples) const {
    return measures.satd(source(plane, block.x, block.y), samples, size_of(block));
  }
  /// Decoding time, as bits.
  [[nodiscard]] float charge(float cycles) const { return picture.cycle_price * cycles; }
  /// The QP that the CU has if it has a residual.
  [[nodiscard]] int unit_qp() const { return running.qp_delta_due ? group_qp : running.qp; }
  [[nodiscard]] float prediction_bits(CodingUnit& unit) const;
  /// Sets `qp_delta` for a CU with a residual, and returns its bits.
  float qp_bits(CodingUnit& unit) const;
  /// If `trial` costs less than the best so far, the two are swapped.
  void offer(std::unique_ptr<Trial>& trial) const {
    if (trial->cost < (*best)->cost) std::swap(trial, *best);
  }

  PictureWork& picture;
  const Effort& effort;
  const Measures& measures;
  SliceHeaders headers;
  SampleFormat format;
  SliceShape shape;
  Region region;  ///< What the current CTU may predict from.
  BitCosts costs;
  RunningState running;
  int group_qp = 0;
  int qp_penalty = 0;  ///< Added to the QP of a CTU that would not fit its slice.

  // The CU that is being decided.
  Square node;
  CuNeighbours near;
  Lambda lambda;
  std::unique_ptr<Trial>* best = nullptr;
};

}  // namespace tiny
