#include "libenc/search/trellis.hpp"

#include <cmath>

#include "libenc/search/tuning.hpp"

namespace tiny {
namespace {

constexpr int kStates = kNextState.size();
constexpr int kNotStarted = kStates;  ///< The path that has had only zeros, and so costs nothing.

/// A path through one group. Both arrays go by rows of 4.
struct Path {
  /// For each position, the two context sums over its five neighbours, as in `LevelContexts`. The first 16 entries are
  /// padding, which takes the sums for positions above the group.
  std::array<std::uint16_t, 32> around{};
  std::array<std::int16_t, kGroupSize> magnitudes{};
  int origin = kNotStarted;  ///< Its state before this group.

  static int at(int x, int y) { return 4 * y + x + 16; }
  /// Adds a level to the sums of the positions whose context it is in. (x, y) may lie in a group to the right or below.
  void spread(int x, int y, int magnitude) {
    const int sums = std::min(magnitude, 3) + 16 * std::min(magnitude, 255);
    for (const auto [dx, dy] : {Point{1, 0}, {2, 0}, {0, 1}, {1, 1}, {0, 2}}) {
      if (x - dx >= 0 && x - dx < 4 && y - dy < 4) around[at(x - dx, y - dy)] += sums;
    }
  }
};

class Trellis {
 public:
  Trellis(const BitCosts& costs, const QuantiserInput& input, const TransformBlock& block)
      : costs_(costs), input_(input), block_(block), groups_(scan_of_groups(block.block.log2)) {
    totals_.fill(HUGE_VALF);
  }

  void pass_group(int g) {
    const ScanPosition group = groups_.position[g];
    std::array<float, kStates> if_empty = totals_;
    for (int state = 0; state < kStates; ++state) {
      if (totals_[state] == HUGE_VALF) continue;
      const Context flag = group_context(level_family(block_), enter(g, state));
      if_empty[state] += g > 0 ? costs_(flag, false) : HUGE_VALF;
      totals_[state] += g > 0 ? costs_(flag, true) : 0;
    }
    const bool looks = g == 0 || (input_.groups >> (8 * group.y + group.x) & 1) != 0;
    for (int i = kGroupSize - 1; i >= 0 && looks; --i) pass_level(group, kScanInGroup.position[i]);
    for (int state = 0; state < kStates; ++state) {
      const Path& path = (*paths_)[state];
      Passed& passed = passed_[g][state] = {path.magnitudes, path.origin, path.magnitudes != kZeros};
      if (looks && (g == 0 || (passed.has_levels && totals_[state] < if_empty[state]))) continue;
      passed = {kZeros, state, false};
      totals_[state] = if_empty[state];
    }
  }

  /// Traces the best path back, appends its levels in coding order, and returns its cost.
  float finish(std::vector<Coefficient>& levels) const {
    const auto* best = std::ranges::min_element(totals_);
    if (*best >= 0) return 0;
    std::array<const Passed*, 64> chosen;
    int count = 0;
    for (auto state = static_cast<int>(best - totals_.begin()); state != kNotStarted; ++count)
      state = (chosen[count] = &passed_[count][state])->origin;
    for (int state = 0, g = count - 1; g >= 0; --g) {
      for (int i = kGroupSize - 1; i >= 0 && chosen[g]->has_levels; --i) {
        const ScanPosition inner = kScanInGroup.position[i];
        const int magnitude = chosen[g]->magnitudes[4 * inner.y + inner.x];
        const std::uint8_t x = 4 * groups_.position[g].x + inner.x;
        const std::uint8_t y = 4 * groups_.position[g].y + inner.y;
        if (magnitude > 0)
          levels.push_back({x, y, clip16(half_steps_of(value_at(x, y) < 0 ? -magnitude : magnitude, state))});
        state = kNextState[state][magnitude % 2];
      }
    }
    return *best;
  }

 private:
  static constexpr std::array<std::int16_t, kGroupSize> kZeros{};
  struct Passed {
    std::array<std::int16_t, kGroupSize> magnitudes;
    int origin;
    bool has_levels;
  };
  struct Step {
    int from;
    int magnitude;
  };

  [[nodiscard]] int value_at(int x, int y) const { return input_.values[(y << block_.block.log2) + x]; }

  /// Starts a path's context sums from its levels in the groups to the right, below and diagonally below. Returns how
  /// many of the first two have levels, which selects the context of the group's flag.
  int enter(int g, int state) {
    Path& path = (*paths_)[state] = {.origin = state};
    const ScanPosition own = groups_.position[g];
    int visited = 0;
    for (int other = g + 1; state != kNotStarted; state = passed_[other++][state].origin) {
      const int dx = groups_.position[other].x - own.x;
      const int dy = groups_.position[other].y - own.y;
      if (dx + dy > 2) break;
      const Passed& passed = passed_[other][state];
      if (!passed.has_levels || (dx | dy) != 1) continue;
      visited += dx + dy == 1 ? 1 : 0;
      for (int y = 0; y < 4 - 2 * dy; ++y) {
        for (int x = 0; x < 4 - 2 * dx; ++x) {
          if (const int magnitude = passed.magnitudes[4 * y + x]; magnitude > 0)
            path.spread(4 * dx + x, 4 * dy + y, magnitude);
        }
      }
    }
    return visited;
  }

  void pass_level(ScanPosition group, ScanPosition inner) {
    const std::uint8_t x = 4 * group.x + inner.x;
    const std::uint8_t y = 4 * group.y + inner.y;
    const float exact = static_cast<float>(std::abs(value_at(x, y))) * per_step_;
    if (!started_ && exact < kLeastLastHalfSteps) return;
    started_ = true;
    const auto gain = [&](int magnitude, int state) {
      const auto half_steps = static_cast<float>(half_steps_of(magnitude, state));
      return input_.weight * half_steps * (2 * exact - half_steps);
    };
    // Each quantiser offers the levels on both sides of the value.
    const std::array lower{std::min(static_cast<int>(exact / 2), kMaxDependentLevel - 1),
                           std::min(static_cast<int>((exact + 1) / 2), kMaxDependentLevel - 1)};

    std::array<float, kStates> totals;
    totals.fill(HUGE_VALF);
    std::array<Step, kStates> steps;
    const auto offer = [&](int from, int magnitude, float total) {
      const int to = kNextState[from % kStates][magnitude % 2];
      if (total >= totals[to]) return;
      totals[to] = total;
      steps[to] = {from, magnitude};
    };
    const auto offer_levels = [&](int from, float total, const std::array<Context, 3>& above, int order) {
      for (int magnitude = std::max(lower[from % 2], 1); magnitude <= lower[from % 2] + 1; ++magnitude)
        offer(from, magnitude, total + magnitude_bits(costs_, above, magnitude, order) - gain(magnitude, from));
    };
    const float pruning_threshold = std::min(*std::ranges::min_element(totals_), 0.0F) + kTrellisBeam;
    for (int state = 0; state < kStates; ++state) {
      if (totals_[state] > pruning_threshold) continue;
      const int sums = (*paths_)[state].around[Path::at(inner.x, inner.y)];
      const std::array<Context, 3> above = in_state(state, contexts_.of_sums(x, y, sums));
      if (lower[state % 2] <= 1) offer(state, 0, totals_[state] + costs_(above[0], false));
      offer_levels(state, totals_[state] + costs_(above[0], true), above, LevelContexts::order_of_sums(sums));
    }
    if (exact >= kLeastLastHalfSteps && pruning_threshold > -gain(lower[0] + 1, 0) - input_.weight * 4)
      offer_levels(kNotStarted, last_position_bits(costs_, block_, {x, y}), contexts_.of_sums(x, y, 0), 0);

    for (int state = 0; state < kStates; ++state) {
      if (totals[state] == HUGE_VALF) continue;
      const auto [from, magnitude] = steps[state];
      Path& path = (*spare_)[state] = from == kNotStarted ? Path() : (*paths_)[from];
      if (magnitude == 0) continue;
      path.magnitudes[4 * inner.y + inner.x] = static_cast<std::int16_t>(magnitude);
      path.spread(inner.x, inner.y, magnitude);
    }
    std::swap(paths_, spare_);
    totals_ = totals;
  }

  const BitCosts& costs_;
  const QuantiserInput& input_;
  const TransformBlock& block_;
  const DiagonalScan& groups_;
  LevelContexts contexts_{block_};
  float per_step_ = 1 / input_.step;
  bool started_ = false;
  std::array<float, kStates> totals_;
  std::array<std::array<Path, kStates>, 2> room_;
  std::array<Path, kStates>* paths_ = room_.data();
  std::array<Path, kStates>* spare_ = &room_[1];
  std::array<std::array<Passed, kStates>, 64> passed_;  ///< By group, then by the state after it.
};

}  // namespace

float trellis_quantise(const BitCosts& costs, const QuantiserInput& input, TransformBlock& block,
                       std::vector<Coefficient>& levels) {
  Trellis trellis(costs, input, block);
  for (int g = last_group(input, block); g >= 0; --g) trellis.pass_group(g);
  const std::size_t before = levels.size();
  const float cost = trellis.finish(levels);
  block.coefficient_count = levels.size() - before;
  block.dependent = true;
  return cost;
}

}  // namespace tiny
