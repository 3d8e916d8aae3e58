// Shares out the bits of slice data among the prediction blocks, and joins these with what the decoder derived.
// A coding unit's own bits, and those of the tree above it, go to its first block. A transform and its bits go to the
// block that holds its top-left sample.
#pragma once

#include <vector>

#include "apps/inspect/recorder.hpp"
#include "apps/inspect/sink.hpp"

namespace tiny {

struct CostedBlock {
  Rect area;
  Ticks cost = 0;
  std::size_t ordinal = 0;              ///< How many blocks of the picture were read before it.
  std::vector<Rect> transforms{};       ///< Those of luma, with coefficients or without.
  const BlockRecord* record = nullptr;  ///< Set by `join`.
};

/// A sink to derive from, or to pass a sink's calls on to.
class BlockCosts : public Sink {
 public:
  void begin_unit(const TracedUnit& unit) override;
  void enter(const Structure& structure) override;
  void element(const TracedElement& element) override;

  /// The picture's blocks in stream order. Blocks of a coding tree unit with a fault are left out.
  std::vector<CostedBlock> join(const PictureRecord& record);

 protected:
  /// The ordinal of the block that pays for what is read now, within `area`. That block may be still to come.
  [[nodiscard]] std::size_t owner_of(Rect area) const;

 private:
  std::vector<CostedBlock> blocks_;
  std::size_t unit_start_ = 0;  ///< The first block of the current coding unit.
  Ticks waiting_ = 0;           ///< Spent since the last coding unit, and before the next one's first block.
};

}  // namespace tiny
