// The interface through which the trace, the block dump and the report watch the decoder. Normal decoding has no
// observer. An observed decoder has one thread and decodes one picture at a time, so the calls come in stream order.
#pragma once

#include "bitstream/unit.hpp"
#include "libdec/block/plan.hpp"
#include "libdec/inter/affine.hpp"
#include "libdec/inter/amvp.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/intra/mpm.hpp"
#include "syntax/tracing.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// What the decoder has learnt from a NAL unit's header. The pointers are valid only during `identify`.
struct UnitIdentity {
  std::int64_t picture = -1;                 ///< Its picture's number; for a sequence header, the first picture's.
  const SequenceHeader* sequence = nullptr;  ///< Set if the NAL unit holds an intact sequence header.
  const PictureHeader* header = nullptr;     ///< The header of its picture, unless that is lost or damaged.
  const PictureFilters* filters = nullptr;   ///< Set if the NAL unit is a picture header that the decoder accepts.
  const SliceHeader* slice = nullptr;        ///< Set if the NAL unit is a slice that the decoder accepts.
};

/// Prediction block `index` of a coding unit.
struct PlannedBlock {
  int slice = 0;
  Rect area;
  CodingUnit unit;
  int index = 0;
  int qp = 0;
  Region region;
};

class Observer {
 public:
  /// How much the observer needs: only the syntax, the decoded pictures, or their intermediate stages too.
  enum class Needs { Syntax, Pictures, Stages };

  Observer(Needs with_needs, SyntaxObserver& with_syntax) : needs(with_needs), syntax(with_syntax) {}
  virtual ~Observer() = default;

  /// After `begin_unit`, `syntax` receives the elements of the NAL unit's header. `identify` follows, unless an error
  /// leaves the NAL unit unknown. If `identify` returns true for a slice, `syntax` receives the slice data too.
  virtual void begin_unit(const NalUnit& unit) = 0;
  virtual bool identify(const UnitIdentity& identity) = 0;
  virtual void end_unit(bool header_was_whole) = 0;
  /// Reports bytes that do not form an intact NAL unit. A call of `fault` follows.
  virtual void damage(std::uint64_t offset, std::span<const std::uint8_t> bytes) = 0;
  virtual void fault(const tinydec::Error& error) = 0;

  /// The calls for a picture's blocks come between these two, after its last slice.
  virtual void begin_picture(std::int64_t number, const PictureContext& context) = 0;
  virtual void end_picture(std::shared_ptr<const DecodedPicture> picture) = 0;

  virtual void intra_block(const PlannedBlock& block, int mode, const MpmDerivation& mpm) = 0;
  /// A block's candidate lists are reported before the block. They are complete, not cut off at the chosen entry.
  virtual void candidates(const MergeList& list) = 0;
  virtual void candidates(const AffineMergeList& list) = 0;
  virtual void predictors(int list, const AmvpList& predictors) = 0;
  virtual void predictors(int list, const AffinePredictors& predictors) = 0;
  virtual void inter_block(const PlannedBlock& block, const BlockMotion& motion, std::span<const InterBlock> areas) = 0;
  /// `steps` follows the blocks of each CU. `coefficients` follows each CTU row, and covers all steps of that row.
  virtual void steps(std::span<const TransformStep> steps) = 0;
  virtual void coefficients(std::span<const Coefficient> coefficients) = 0;

  const Needs needs;
  SyntaxObserver& syntax;
};

}  // namespace tiny
