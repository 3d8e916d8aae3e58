#include "libenc/search/rdoq.hpp"

#include <cmath>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {
namespace {

/// Walks a block from its last coefficient to its first, as the syntax does, since contexts depend on later levels.
class LevelChooser {
 public:
  LevelChooser(const BitCosts& costs, const QuantiserInput& input, const TransformBlock& block,
               std::vector<Coefficient>& levels)
      : costs_(costs), input_(input), block_(block), levels_(levels), first_(levels.size()), contexts_(block) {}

  void choose_group(ScanPosition group, bool has_flag) {
    const bool started = count() > 0;
    const Context flag = contexts_.group(group.x, group.y);
    const std::size_t size_before = levels_.size();
    const float total_before = total_;
    if ((input_.groups >> (8 * group.y + group.x) & 1) != 0 || (started && !has_flag)) {
      for (int i = kGroupSize - 1; i >= 0; --i)
        choose_level(4 * group.x + kScanInGroup.position[i].x, 4 * group.y + kScanInGroup.position[i].y);
    }
    if (started && has_flag) {
      const float if_empty = total_before + costs_(flag, false);
      if (levels_.size() == size_before || if_empty <= total_ + costs_(flag, true)) {
        for (; levels_.size() > size_before; levels_.pop_back())
          contexts_.forget(levels_.back().x, levels_.back().y, std::abs(levels_.back().level));
        total_ = if_empty;
        return;
      }
      total_ += costs_(flag, true);
      // A block that ends in this group sends no flag for it.
      for (std::size_t i = size_before; i < levels_.size(); ++i) saved_if_last_[i - first_] += costs_(flag, true);
    }
    if (count() > 0) contexts_.record_group(group.x, group.y);
  }

  /// Chooses the last significant position, and drops the levels beyond it. Returns the RD cost of the levels that
  /// are kept, relative to a block of zeros.
  float choose_end() {
    float best = 0;
    int dropped = count();
    for (int i = 0; i < count(); ++i) {
      const Coefficient last = levels_[first_ + i];
      const float levels = total_ - saved_if_last_[i];
      const float cost = levels + 1 < best ? levels + last_position_bits(costs_, block_, last) : HUGE_VALF;
      if (cost < best) {
        best = cost;
        dropped = i;
      }
      if (std::abs(last.level) > 2) break;
    }
    const auto first = levels_.begin() + static_cast<std::ptrdiff_t>(first_);
    levels_.erase(first, first + dropped);
    return best;
  }

  [[nodiscard]] int count() const { return static_cast<int>(levels_.size() - first_); }

 private:
  void choose_level(std::uint8_t x, std::uint8_t y) {
    const int value = input_.values[(y << block_.block.log2) + x];
    const float exact = static_cast<float>(std::abs(value)) * per_step_;
    if (exact < kDeadZone) {
      if (count() > 0) total_ += costs_(contexts_.level(x, y)[0], false);
      return;
    }
    const std::array<Context, 3> above = contexts_.level(x, y);
    const int order = contexts_.escape_order(x, y);
    const float nonzero_bits = costs_(above[0], true);
    const int nearest = std::min(nearest_whole(exact), kMaxMagnitude);
    int chosen = 0;
    float best = count() > 0 && nearest <= 2 ? costs_(above[0], false) : HUGE_VALF;
    for (int magnitude = nearest; magnitude >= std::max(1, nearest - 1); --magnitude) {
      const auto level = static_cast<float>(magnitude);
      const float cost =
          nonzero_bits + magnitude_bits(costs_, above, magnitude, order) - input_.weight * level * (2 * exact - level);
      if (cost < best) {
        best = cost;
        chosen = magnitude;
      }
    }
    if (chosen > 0) {
      saved_if_last_[count()] = total_ + nonzero_bits;
      levels_.push_back({x, y, static_cast<std::int16_t>(value < 0 ? -chosen : chosen)});
      contexts_.record(x, y, chosen);
    }
    total_ += best;
  }

  const BitCosts& costs_;
  const QuantiserInput& input_;
  const TransformBlock& block_;
  std::vector<Coefficient>& levels_;
  std::size_t first_;
  LevelContexts contexts_;
  float per_step_ = 1 / input_.step;
  float total_ = 0;
  /// For each level, the part of `total_` that is saved if the block ends on it.
  std::array<float, kMaxTransformSize * kMaxTransformSize> saved_if_last_;
};

}  // namespace

int last_group(const QuantiserInput& input, const TransformBlock& block) {
  const DiagonalScan& groups = scan_of_groups(block.block.log2);
  int last = -1;
  for (std::uint64_t rest = input.groups; rest != 0; rest &= rest - 1)
    last = std::max<int>(last, groups.index[std::countr_zero(rest) / 8][std::countr_zero(rest) % 8]);
  return last;
}

float rdoq(const BitCosts& costs, const QuantiserInput& input, TransformBlock& block,
           std::vector<Coefficient>& levels) {
  const DiagonalScan& groups = scan_of_groups(block.block.log2);
  LevelChooser chooser(costs, input, block, levels);
  for (int g = last_group(input, block); g >= 0; --g) chooser.choose_group(groups.position[g], g > 0);
  const float cost = chooser.choose_end();
  block.coefficient_count = chooser.count();
  return cost;
}

float lossless_levels(const BitCosts& costs, const Matrix& values, TransformBlock& block,
                      std::vector<Coefficient>& levels) {
  const int log2 = block.block.log2;
  const std::size_t first = levels.size();
  for (int i = (1 << 2 * log2) - 1; i >= 0; --i) {
    const ScanPosition group = scan_of_groups(log2).position[i / kGroupSize];
    const std::uint8_t x = 4 * group.x + kScanInGroup.position[i % kGroupSize].x;
    const std::uint8_t y = 4 * group.y + kScanInGroup.position[i % kGroupSize].y;
    if (const std::int16_t value = values[(y << log2) + x]; value != 0) levels.push_back({x, y, value});
  }
  block.coefficient_count = levels.size() - first;
  if (block.coefficient_count == 0) return 0;
  ReplayingCursor cursor({}, {}, std::span(levels).subspan(first));
  return count_bits(costs, [&](auto& c) { residual_coding<UniformQuantiser>(c, cursor, block); });
}

}  // namespace tiny
