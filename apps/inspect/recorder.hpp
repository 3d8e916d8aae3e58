// Keeps what the decoder derives for a picture, for --blocks, --stats and --report.
#pragma once

#include <memory>
#include <vector>

#include "libdec/block/observer.hpp"
#include "libdec/inter/bdof.hpp"

namespace tiny {

struct RecordedStep {
  CandidateSource source;
  CandidateFate fate;
  BlockMotion offer{};  ///< Of a vector predictor, only the vector and the warp of its own list.
};

struct BlockRecord : PlannedBlock {
  // Of an intra block.
  int mode = kDc;
  MpmDerivation mpm{};

  // Of an inter block.
  BlockMotion motion{};              ///< With its own filter index; see `filter_used` and `filter_stored`.
  std::vector<InterBlock> areas{};   ///< More than one under affine and sbtmvp.
  std::vector<Motion> candidates{};  ///< The whole merge list, or affine merge list, if it used one.
  BdofFailures bdof{};
  /// How the merge list was built, or else the predictors of each reference list.
  std::array<std::vector<RecordedStep>, 2> candidate_steps{};
};

struct PictureRecord {
  std::int64_t number = 0;  ///< In display order across the stream. A reference's is this less its `delta`.
  PictureContext context;
  std::vector<BlockRecord> blocks{};   ///< Row by row of the picture; a stable sort by slice gives stream order.
  std::vector<TransformStep> steps{};  ///< In the same order.
  std::vector<Coefficient> coefficients{};
  std::shared_ptr<const DecodedPicture> picture{};
};

/// The half of an observer that hears of blocks.
class Recorder : public Observer {
 public:
  using Observer::Observer;

  void intra_block(const PlannedBlock& block, int mode, const MpmDerivation& mpm) override;
  void candidates(const MergeList& list) override;
  void candidates(const AffineMergeList& list) override;
  void predictors(int list, const VectorPredictors& predictors) override;
  void predictors(int list, const AffinePredictors& predictors) override;
  void inter_block(const PlannedBlock& block, const BlockMotion& motion, std::span<const InterBlock> areas) override;
  void row(const RowPlan& plan) override;

 protected:
  /// Blocks are added to it. While there is none, they are ignored.
  std::shared_ptr<PictureRecord> record;

 private:
  void add(const PlannedBlock& block);

  BlockRecord next_;
};

}  // namespace tiny
