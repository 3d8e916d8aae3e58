// The one way to watch the decoder at work. The trace, the block dump and the report stand on it; plain decoding has
// none. An observed decoder has one thread and takes one picture at a time, so the calls come in stream order.
#pragma once

#include <optional>
#include <span>

#include "bitstream/unit.hpp"
#include "libdec/block/plan.hpp"
#include "libdec/inter/affine.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/inter/vector_prediction.hpp"
#include "libdec/intra/mpm.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// A unit, and what was known when it came. Its payload lives until more bytes are sent.
struct TakenUnit {
  Unit unit;
  std::int64_t picture = -1;  ///< The number of its own picture, or else of the first that is still to come.
  std::optional<SequenceHeader> sequence;
  std::optional<PictureHeader> open_picture;
};

/// Prediction block `index` of a coding unit.
struct PlannedBlock {
  int slice = 0;
  Rect area;
  CodingUnit unit;
  int index = 0;
  int qp = 0;
};

class Observer {
 public:
  /// How much of the decoder's work it needs: framing and headers alone, the pictures, or their earlier stages too.
  enum class Needs { Headers, Pictures, Stages };

  explicit Observer(Needs with_needs) : needs(with_needs) {}
  virtual ~Observer() = default;

  virtual void unit(const TakenUnit& taken) = 0;
  virtual void fault(const tinydec::Error& error, bool in_slice_data) = 0;

  /// The calls for a picture's blocks come between these two, and the faults in its slice data after them.
  virtual void begin_picture(std::int64_t number, const PictureContext& context) = 0;
  virtual void end_picture(std::shared_ptr<const DecodedPicture> picture) = 0;

  virtual void intra_block(const PlannedBlock& block, int mode, const MpmDerivation& mpm) = 0;
  /// An inter block's lists come before the block. They are whole, not cut short at the entry that it takes.
  virtual void candidates(const MergeList& list) = 0;
  virtual void candidates(const AffineMergeList& list) = 0;
  virtual void predictors(int list, const VectorPredictors& predictors) = 0;
  virtual void predictors(int list, const AffinePredictors& predictors) = 0;
  virtual void inter_block(const PlannedBlock& block, const BlockMotion& motion, std::span<const InterBlock> areas) = 0;
  virtual void row(const RowPlan& plan) = 0;

  const Needs needs;
};

}  // namespace tiny
