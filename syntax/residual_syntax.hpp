// The transform tree of a coding unit, down to its coefficients (specification: Transform tree; Residual coding).
#pragma once

#include <algorithm>
#include <span>

#include "syntax/level_contexts.hpp"
#include "syntax/scan.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

template <Coder C>
void last_position(C& c, const TransformBlock& t, Coefficient& last) {
  c.bucketed("last_x", last.x, t.block.size() - 1, last_x_context(t));
  c.bucketed("last_y", last.y, t.block.size() - 1, last_y_context(t, last.x));
}

/// The coefficients of one block, last to first. `given` is what to write; a coder that fills in appends to `found`.
template <Coder C>
void residual_coding(C& c, TransformBlock& t, std::span<const Coefficient> given, std::vector<Coefficient>& found) {
  Coefficient last = C::kFillsIn ? Coefficient{} : given[0];
  last_position(c, t, last);

  const DiagonalScan& groups = scan_of_groups(t.block.log2);
  const int last_group = groups.index[last.y / 4][last.x / 4];
  const int last_in_group = kScanInGroup.index[last.y % 4][last.x % 4];
  LevelContexts contexts(t);
  std::size_t count = 0;
  for (int g = last_group; g >= 0; --g) {
    const ScanPosition group = groups.position[g];
    const bool flagged = g != last_group && g != 0;
    if (flagged) {
      bool coded = !C::kFillsIn && count < given.size() && groups.index[given[count].y / 4][given[count].x / 4] == g;
      c.flag({"group_coded_flag", g}, coded, contexts.group(group.x, group.y));
      if (!coded) continue;
    }
    contexts.record_group(group.x, group.y);
    const int first = g == last_group ? last_in_group : kGroupSize - 1;
    // The last coefficient cannot be zero, nor can all of a flagged group.
    int known_nonzero = g == last_group ? first : flagged ? 0 : -1;
    for (int i = first; i >= 0; --i) {
      const int x = 4 * group.x + kScanInGroup.position[i].x;
      const int y = 4 * group.y + kScanInGroup.position[i].y;
      std::int16_t level = 0;
      if (!C::kFillsIn && count < given.size() && given[count].x == x && given[count].y == y)
        level = given[count].level;
      const std::int64_t magnitude = c.signed_magnitude(
          {"level", (y << t.block.log2) + x}, level, {-kMaxMagnitude, kMaxMagnitude, i == known_nonzero},
          contexts.level(x, y), [&] { return contexts.escape_order(x, y); });
      if (magnitude == 0) continue;
      contexts.record(x, y, static_cast<int>(std::min<std::int64_t>(magnitude, kMaxMagnitude)));
      if constexpr (C::kFillsIn)
        found.emplace_back() = {static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(y), level};
      known_nonzero = -1;
      ++count;
    }
  }
  if constexpr (C::kFillsIn) t.coefficient_count = count;
}

/// `earlier` has a bit for each earlier plane of the same place that is coded: 1 for luma, 2 for Cb.
constexpr Context coded_flag_context(const CodingUnit& unit, const TransformBlock& t, int earlier) {
  const bool largest = t.block.log2 == std::min(unit.block.log2, 5);
  const int within = t.plane == 0 ? 2 * (t.block.log2 - 2) + largest : t.plane == 1 ? 8 + earlier : 10 + earlier;
  return Context::CodedFlag + ((unit.kind == UnitKind::Intra ? 0 : 14) + within);
}

/// What the transform tree of one coding unit works with.
struct ResidualState {
  const SliceHeaders& headers;
  BlockCursor& cursor;
  bool& qp_delta_due;  ///< True until the current QP group has sent its `qp_delta`.
};

template <Coder C>
void qp_change(C& c, CodingUnit& unit) {
  constexpr Context kFirst = Context::QpDelta;
  c.signed_magnitude("qp_delta", unit.qp_delta, {-26, 25}, std::array{kFirst, kFirst + 1, kFirst + 2, kFirst + 3}, 0);
}

/// Returns whether the block has coefficients.
template <Coder C>
bool transform_block(C& c, const ResidualState& state, CodingUnit& unit, const Square& block, int plane, int earlier) {
  const int shift = plane_shift(plane);
  const auto scope =
      c.structure({"transform_block", plane}, Square{block.x << shift, block.y << shift, block.log2 + shift}.rect());
  TransformBlock& t = state.cursor.next_transform<C>(block, plane);
  if constexpr (C::kFillsIn) ++unit.transform_count;
  bool coded = t.coefficient_count > 0;
  c.flag("coded_flag", coded, coded_flag_context(unit, t, earlier));
  if (!coded) return false;
  if (state.qp_delta_due) {
    qp_change(c, unit);
    state.qp_delta_due = false;
  }
  if (state.headers.picture.lossless) {
    t.transform_skip = true;
  } else if (state.headers.sequence.transform_skip_enabled) {
    c.flag("transform_skip_flag", t.transform_skip, Context::TransformSkipFlag + plane_shift(plane));
  }
  residual_coding(c, t, C::kFillsIn ? std::span<const Coefficient>() : state.cursor.given_coefficients(t),
                  state.cursor.lists.coefficients);
  return true;
}

enum class TransformSplit { Never, Signalled, Inferred };

inline TransformSplit transform_split(const SequenceHeader& sequence, const CodingUnit& unit, int log2) {
  const bool whole_unit = log2 == unit.block.log2;
  // Under an asymmetric partition the first split goes two levels down at once, to where no transform straddles it.
  const int levels = is_asymmetric(unit.partition) ? 2 : 1;
  if (log2 > sequence.log2_max_transform_size || (!whole_unit && log2 > unit.block.log2 - levels)) {
    return TransformSplit::Inferred;
  }
  if (whole_unit && unit.kind == UnitKind::Intra && unit.partition != Partition::Whole) return TransformSplit::Inferred;
  const int root = std::min(unit.block.log2, sequence.log2_max_transform_size);
  const int smallest = std::max(sequence.log2_min_transform_size, root - sequence.max_transform_depth);
  return log2 - (whole_unit ? levels : 1) >= smallest ? TransformSplit::Signalled : TransformSplit::Never;
}

constexpr Context transform_split_context(const CodingUnit& unit, int log2) {
  return Context::TransformSplitFlag + ((unit.kind == UnitKind::Intra ? 0 : 4) + log2 - 3);
}

/// Returns whether any luma block below `node` has coefficients.
template <Coder C>
bool transform_tree(C& c, const ResidualState& state, CodingUnit& unit, const Square& node) {
  const auto scope = c.structure("transform_tree", node.rect());
  const TransformSplit rule = transform_split(state.headers.sequence, unit, node.log2);
  bool split = rule == TransformSplit::Inferred;
  if (rule == TransformSplit::Signalled) {
    split = !C::kFillsIn && state.cursor.lists.transforms[state.cursor.transform].block.log2 < node.log2;
    c.flag("transform_split_flag", split, transform_split_context(unit, node.log2));
  }
  bool luma = false;
  if (split) {
    for (int i = 0; i < 4; ++i) luma |= transform_tree(c, state, unit, node.quarter(i));
  } else {
    luma = transform_block(c, state, unit, node, 0, 0);
  }
  // Chroma has no 2x2 transform: four 4x4 luma blocks share one 4x4 block of each chroma plane.
  if (node.log2 == 3 || (node.log2 > 3 && !split)) {
    const Square chroma = in_plane(node, 1);
    const bool cb = transform_block(c, state, unit, chroma, 1, luma);
    transform_block(c, state, unit, chroma, 2, luma + 2 * cb);
  }
  return luma;
}

}  // namespace tiny
