// What the searches of one row of coding tree units share.
//
// Every choice is made by its cost: the bits that it takes, plus its squared error times what error is worth at that
// place. So all costs are in bits, and blocks with different QPs can be compared and added.
#pragma once

#include <memory>
#include <vector>

#include "libdec/inter/inter_prediction.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/intra/mpm.hpp"
#include "libenc/lookahead/source_picture.hpp"
#include "libenc/search/intra_refresh.hpp"
#include "libenc/search/bit_costs.hpp"
#include "libenc/search/shape_index.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

/// One picture while it is being coded.
struct PictureWork {
  const Toolbox& tools;
  const SourcePicture& lookahead;
  const Frame& source;  ///< At the coded size.
  DecodedPicture* output = nullptr;
  PictureContext context{};
  Grid<float> qps{};  ///< On the lookahead's grid.
  BlockMap map{};
  Grid<Motion> motions{};  ///< As chosen, at the corner of each 8x8.
  /// Each reference as a vector search should see it: scaled and weighted already.
  PerReference<std::shared_ptr<const Frame>> search_frames{};
  PerReference<const SourcePicture*> sources{};  ///< Of the references.
  std::optional<ShapeIndex> shapes{};            ///< Of the first reference, if this picture has new text.
  RefreshColumn refresh{};
  Effort effort = tools.effort;
  bool expects_loss = false;

  /// The lookahead's blocks under an area, which it saw at the input's size.
  [[nodiscard]] Rect analysis_area(Rect area, int block = kAnalysisBlock) const;
};

/// What error is worth in one area.
struct Lambda {
  Lambda() = default;
  Lambda(const PictureWork& picture, Rect area, int qp_penalty = 0);

  int qp = 0;
  std::array<float, kPlanes> error{};  ///< Bits for each unit of squared error.
  float bit_cost = 0;                  ///< The SATD that one bit is worth.
};

/// One way to code a unit.
struct Trial {
  struct Area {
    Rect area;
    Cell cell;
  };

  CodingUnit unit;
  BlockLists residual;  ///< Its transform blocks and coefficients.
  std::vector<Area> areas;
  /// An intra unit's reconstruction. An inter unit's prediction: its residual is added only if it wins.
  std::array<BlockBuffer, kPlanes> samples;
  float cost = 0;
  float error_cost = 0;  ///< Of an inter unit's prediction alone.
  float drift_cost = 0;  ///< What lost slices are expected to add to an inter unit's error.
};

/// What coding a unit changes for the units after it, besides samples and cells.
struct Running {
  int qp = 0;
  bool qp_delta_due = false;
  ModeHistory history{};
  HmvpTable motions{};
};

struct SearchState {
  SearchState(PictureWork& work, const SliceHeader& slice_header);

  [[nodiscard]] BlockSite site(Rect block) const {
    return {picture.context, picture.map, region, node, block, &running.motions};
  }
  [[nodiscard]] ConstPlaneView source(int plane, int x, int y) const { return picture.source.plane(plane).at(x, y); }
  /// The QP that the unit has if it has a residual.
  [[nodiscard]] int unit_qp() const { return running.qp_delta_due ? group_qp : running.qp; }
  [[nodiscard]] float prediction_bits(CodingUnit& unit) const;
  /// Sets `qp_delta` for a unit with a residual, and returns its bits.
  float qp_bits(CodingUnit& unit) const;
  /// Makes `trial` the best if it is, and gives back a spare one.
  void offer(std::unique_ptr<Trial>& trial) const {
    if (trial->cost < (*best)->cost) std::swap(trial, *best);
  }

  PictureWork& picture;
  const Effort& effort;
  const Measures& measures;
  SliceHeaders headers;
  SampleFormat format;
  SliceShape shape;
  Region region;  ///< Of the current coding tree unit.
  BitCosts costs;
  Running running;
  int group_qp = 0;
  int qp_penalty = 0;  ///< For a unit that would not fit its slice.

  // The unit being decided.
  Square node;
  CuNeighbours near;
  Lambda lambda;
  std::unique_ptr<Trial>* best = nullptr;
};

}  // namespace tiny
