// Keeps what the decoder derives for a picture, for --blocks, --stats and --report.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "apps/inspect/sink.hpp"
#include "libdec/block/observer.hpp"
#include "libdec/inter/bdof.hpp"

namespace tiny {

struct RecordedStep {
  CandidateSource source;
  CandidateFate fate;
  BlockMotion offer{};  ///< For an AMVP predictor, only the vector and the warp of its own list are set.
};

struct BlockRecord : PlannedBlock {
  // Known once it has been parsed.
  std::size_t ordinal = 0;  ///< How many blocks of the picture were parsed before it, lost ones included.
  Ticks cost = 0;
  std::vector<Rect> transforms{};  ///< Those of luma, with coefficients or without.
  bool lost = false;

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

struct StepRecord : TransformStep {
  Region region;
};

struct PictureRecord {
  std::int64_t number = 0;  ///< In display order across the stream. A reference's is this less its `delta`.
  PictureContext context;
  std::vector<BlockRecord> blocks{};        ///< In stream order. Those of a coding tree unit with a fault are left out.
  std::vector<StepRecord> steps{};          ///< Row by row of the picture.
  std::vector<Coefficient> coefficients{};  ///< Each step owns the next few.
  std::shared_ptr<const DecodedPicture> picture{};
};

/// The part of an observer that records blocks. A record is started when the block is parsed, and completed when it is
/// planned. The decoder plans a slice's blocks in the order in which it parsed them.
class Recorder : public Observer {
 public:
  using Observer::Observer;

  /// A coding unit's own bits, and those of the tree above it, are charged to its first block. A transform and its bits
  /// go to the block that holds its top-left sample. `charge` returns the ordinal of the block that is charged.
  void begin_slice(int index);
  void parsed(const Structure& structure);
  std::size_t charge(Rect area, Ticks cost);
  void discard_ctu();

  void intra_block(const PlannedBlock& block, int mode, const MpmDerivation& mpm) override;
  void candidates(const MergeList& list) override;
  void candidates(const AffineMergeList& list) override;
  void predictors(int list, const AmvpList& predictors) override;
  void predictors(int list, const AffinePredictors& predictors) override;
  void inter_block(const PlannedBlock& block, const BlockMotion& motion, std::span<const InterBlock> areas) override;
  void steps(std::span<const TransformStep> steps) override;
  void coefficients(std::span<const Coefficient> coefficients) override;

 protected:
  /// The calls for planned blocks are recorded between these two, and ignored otherwise.
  void start_record(std::int64_t number, const PictureContext& context);
  std::shared_ptr<PictureRecord> finish_record();

 private:
  [[nodiscard]] std::size_t owner_of(Rect area) const;
  BlockRecord& next_in_slice(const PlannedBlock& block);

  std::shared_ptr<PictureRecord> record_;
  std::vector<BlockRecord> blocks_;
  std::map<int, std::size_t> next_to_plan_;  ///< By slice.
  std::size_t ctu_start_ = 0;
  std::size_t cu_start_ = 0;
  Ticks waiting_ = 0;  ///< The bits since the last coding unit, which go to the next one's first block.
  Region region_;
  std::vector<Motion> candidates_;
  std::array<std::vector<RecordedStep>, 2> candidate_steps_;
};

}  // namespace tiny
