// The one way to watch the decoder at work. The trace, the block dump and the report stand on it; plain decoding has
// none. An observed decoder has one thread and takes one picture at a time, so the calls come in stream order.
#pragma once

#include <span>

#include "bitstream/unit.hpp"
#include "libdec/block/plan.hpp"
#include "libdec/inter/affine.hpp"
#include "libdec/inter/amvp.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/intra/mpm.hpp"
#include "syntax/tracing.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// What the decoder has made of a unit's header. The pointers live only during `identify`.
struct UnitIdentity {
  std::int64_t picture = -1;                 ///< The number of its picture, or for a sequence header of the first.
  const SequenceHeader* sequence = nullptr;  ///< If the unit holds an intact one.
  const PictureHeader* header = nullptr;     ///< That of its picture, unless it is lost or damaged.
  const PictureFilters* filters = nullptr;   ///< If the unit is the header of a picture that the decoder accepts.
  const SliceHeader* slice = nullptr;        ///< If the unit is a slice that the decoder accepts.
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
  /// How much of the decoder's work it needs: the syntax alone, the pictures, or their earlier stages too.
  enum class Needs { Syntax, Pictures, Stages };

  Observer(Needs with_needs, SyntaxObserver& with_syntax) : needs(with_needs), syntax(with_syntax) {}
  virtual ~Observer() = default;

  /// After `begin_unit`, `syntax` hears the elements of the unit's header. Then comes `identify`, unless a fault leaves
  /// the unit unknown. If that returns true for a slice, `syntax` hears the slice data too.
  virtual void begin_unit(const NalUnit& unit) = 0;
  virtual bool identify(const UnitIdentity& identity) = 0;
  virtual void end_unit(bool header_was_whole) = 0;
  /// Bytes that are no intact unit. A fault follows.
  virtual void damage(std::uint64_t offset, std::span<const std::uint8_t> bytes) = 0;
  virtual void fault(const tinydec::Error& error) = 0;

  /// The calls for a picture's blocks come between these two, after its last slice.
  virtual void begin_picture(std::int64_t number, const PictureContext& context) = 0;
  virtual void end_picture(std::shared_ptr<const DecodedPicture> picture) = 0;

  virtual void intra_block(const PlannedBlock& block, int mode, const MpmDerivation& mpm) = 0;
  /// An inter block's lists come before the block. They are whole, not cut short at the entry that it takes.
  virtual void candidates(const MergeList& list) = 0;
  virtual void candidates(const AffineMergeList& list) = 0;
  virtual void predictors(int list, const AmvpList& predictors) = 0;
  virtual void predictors(int list, const AffinePredictors& predictors) = 0;
  virtual void inter_block(const PlannedBlock& block, const BlockMotion& motion, std::span<const InterBlock> areas) = 0;
  /// The steps of the coding unit whose blocks have just come, and after a row the coefficients of all its steps.
  virtual void steps(std::span<const TransformStep> steps) = 0;
  virtual void coefficients(std::span<const Coefficient> coefficients) = 0;

  const Needs needs;
  SyntaxObserver& syntax;
};

}  // namespace tiny
