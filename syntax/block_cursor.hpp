// Cursors through which the syntax functions reach `BlockLists`. A reader appends to the lists, and a writer steps
// through them. Both cursors have the same calls, so one syntax function serves both. The queries, such as `level_at`,
// give a writer the value to write; a reader's cursor answers with a dummy.
#pragma once

#include <span>
#include <type_traits>

#include "syntax/blocks.hpp"
#include "syntax/coder.hpp"

namespace tiny {

class FillingCursor {
 public:
  explicit FillingCursor(BlockLists& lists) : lists_(lists) {}

  CodingUnit& next_unit(Square block) {
    static constexpr CodingUnit kBlank;  // Copying is quicker than initialising.
    CodingUnit& added = lists_.units.emplace_back(kBlank);
    added.block = block;
    return added;
  }
  TransformBlock& next_transform(CodingUnit& unit, Square block, std::uint8_t plane) {
    ++unit.transform_count;
    TransformBlock& added = lists_.transforms.emplace_back();
    added.block = block;
    added.plane = plane;
    return added;
  }
  void take_level(TransformBlock& t, std::uint8_t x, std::uint8_t y, std::int16_t level) {
    lists_.coefficients.emplace_back() = {x, y, level};
    ++t.coefficient_count;
  }

  static bool unit_is_within(Square /*node*/) { return false; }
  static bool transform_is_within(Square /*node*/) { return false; }
  static Coefficient last_level(const TransformBlock& /*t*/) { return {}; }
  static bool has_level_in_group(int /*x*/, int /*y*/) { return false; }
  static std::int16_t level_at(int /*x*/, int /*y*/) { return 0; }

 private:
  BlockLists& lists_;
};

class ReplayingCursor {
 public:
  explicit ReplayingCursor(BlockLists& lists) : ReplayingCursor(lists.units, lists.transforms, lists.coefficients) {}
  ReplayingCursor(std::span<CodingUnit> units, std::span<TransformBlock> transforms,
                  std::span<const Coefficient> levels)
      : unit_(units.data()), transform_(transforms.data()), level_(levels.data()) {}

  CodingUnit& next_unit(Square /*block*/) { return *unit_++; }
  TransformBlock& next_transform(CodingUnit& /*unit*/, Square /*block*/, std::uint8_t /*plane*/) {
    return *transform_++;
  }
  void take_level(TransformBlock& /*t*/, int /*x*/, int /*y*/, int /*level*/) { ++level_; }

  /// Whether the next block is only a part of `node`.
  [[nodiscard]] bool unit_is_within(Square node) const { return unit_->block.log2 < node.log2; }
  [[nodiscard]] bool transform_is_within(Square node) const { return transform_->block.log2 < node.log2; }
  /// Begins the levels of a block, and returns the last one in scan order, which is sent first.
  Coefficient last_level(const TransformBlock& t) {
    end_of_block_ = level_ + t.coefficient_count;
    return *level_;
  }
  [[nodiscard]] bool has_level_in_group(int x, int y) const {
    return level_ != end_of_block_ && level_->x / 4 == x && level_->y / 4 == y;
  }
  [[nodiscard]] std::int16_t level_at(int x, int y) const {
    return level_ != end_of_block_ && level_->x == x && level_->y == y ? level_->level : std::int16_t{0};
  }

 private:
  CodingUnit* unit_;
  TransformBlock* transform_;
  const Coefficient* level_;
  const Coefficient* end_of_block_ = nullptr;
};

template <Coder C>
using Cursor = std::conditional_t<C::kFillsIn, FillingCursor, ReplayingCursor>;

}  // namespace tiny
