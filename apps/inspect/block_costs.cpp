#include "apps/inspect/block_costs.hpp"

#include <unordered_map>
#include <utility>

#include "syntax/unit_syntax.hpp"

namespace tiny {

void BlockCosts::begin_unit(const TracedUnit& unit) {
  if (unit.unit.type == static_cast<int>(UnitType::Picture)) blocks_.clear();
  unit_start_ = blocks_.size();
  waiting_ = 0;
}

void BlockCosts::enter(const Structure& structure) {
  if (is(structure.name, "coding_tree_unit") || is(structure.name, "coding_tree")) {
    unit_start_ = blocks_.size();
  } else if (is(structure.name, "prediction_block")) {
    blocks_.push_back({structure.area, std::exchange(waiting_, 0), blocks_.size()});
  } else if (is(structure.name, "transform_block") && structure.name.index == 0) {
    blocks_[owner_of(structure.area)].transforms.push_back(structure.area);
  }
}

void BlockCosts::element(const TracedElement& element) {
  const Rect area = element.within.area;
  if (area.w == 0) return;
  const std::size_t owner = owner_of(area);
  (owner == blocks_.size() ? waiting_ : blocks_[owner].cost) += element.cost;
}

std::size_t BlockCosts::owner_of(Rect area) const {
  if (unit_start_ == blocks_.size()) return unit_start_;
  std::size_t i = blocks_.size() - 1;
  while (i > unit_start_ && !blocks_[i].area.contains(area.x, area.y)) --i;
  return i;
}

std::vector<CostedBlock> BlockCosts::join(const PictureRecord& record) {
  const auto place = [](Rect area) { return area.y * 2 * kMaxPictureSide + area.x; };
  std::unordered_map<int, const BlockRecord*> records(record.blocks.size());
  for (const BlockRecord& block : record.blocks) records[place(block.area)] = &block;
  for (CostedBlock& block : blocks_) block.record = std::exchange(records[place(block.area)], nullptr);
  std::erase_if(blocks_, [](const CostedBlock& block) { return block.record == nullptr; });
  unit_start_ = 0;
  return std::exchange(blocks_, {});
}

}  // namespace tiny
