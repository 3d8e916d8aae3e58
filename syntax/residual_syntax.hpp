// The transform tree of a coding unit (CU), down to its coefficients (specification: Transform tree; Residual coding).
#pragma once

#include <algorithm>

#include "syntax/block_cursor.hpp"
#include "syntax/dependent_quantisation.hpp"
#include "syntax/level_contexts_fast.hpp"
#include "syntax/scan.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

template <Coder C>
void last_position(C& c, const TransformBlock& t, Coefficient& last) {
  c.bucketed("last_x", last.x, t.block.size() - 1, last_x_context(t));
  c.bucketed("last_y", last.y, t.block.size() - 1, last_y_context(t, last.x));
}

/// The usual quantiser, which stores a level as it is sent. Version 2 has another in dependent_quantisation.hpp.
struct UniformQuantiser {
  static constexpr int kMaxLevel = kMaxMagnitude;
  static constexpr std::array<Context, 3> contexts(std::array<Context, 3> bins) { return bins; }
  static constexpr int level_of(int coefficient) { return coefficient; }
  static constexpr int coefficient_of(int level) { return level; }
  static void before_level(auto& /*hooks*/) {}
  static void after_level(std::int64_t /*magnitude*/) {}
};

/// The levels of one transform block. They are sent in groups of 4x4 (coefficient groups), from the last level that is
/// not zero back to the lowest frequency.
template <typename Quantiser, Coder C>
void residual_coding(C& c, Cursor<C>& cursor, TransformBlock& t) {
  LevelContexts contexts(t);
  Quantiser quantiser;

  // Codes one level, and returns whether it is non-zero.
  const auto level_at = [&](int x, int y, bool cannot_be_zero) __attribute__((always_inline)) {
    const Range range{-Quantiser::kMaxLevel, Quantiser::kMaxLevel, cannot_be_zero};
    int level = Quantiser::level_of(cursor.level_at(x, y));
    quantiser.before_level(c.hooks);
    const std::int64_t magnitude =
        c.signed_magnitude({"level", (y << t.block.log2) + x}, level, range, quantiser.contexts(contexts.level(x, y)),
                           [&] { return contexts.escape_order(x, y); });
    if (magnitude != 0) {
      contexts.record(x, y, static_cast<int>(std::min(magnitude, range.max)));
      cursor.take_level(t, x, y, quantiser.coefficient_of(level));
    }
    quantiser.after_level(magnitude);
    return magnitude != 0;
  };

  Coefficient last = cursor.last_level(t);
  last_position(c, t, last);
  const DiagonalScan& groups = scan_of_groups(t.block.log2);
  const int last_group = groups.index[last.y / 4][last.x / 4];

  for (int g = last_group; g >= 0; --g) {
    // A flag says whether a group has a non-zero level. The group of the last position and the DC group have no flag.
    const ScanPosition group = groups.position[g];
    const bool has_flag = g != last_group && g != 0;
    if (has_flag) {
      bool coded = cursor.has_level_in_group(group.x, group.y);
      c.flag({"group_coded_flag", g}, coded, contexts.group(group.x, group.y));
      if (!coded) continue;
    }
    contexts.record_group(group.x, group.y);

    // The level at the last position cannot be zero. Nor can the final level of a flagged group, if all others were.
    const int first = g == last_group ? kScanInGroup.index[last.y % 4][last.x % 4] : kGroupSize - 1;
    int inferred_nonzero = g == last_group ? first : has_flag ? 0 : -1;
    for (int i = first; i >= 0; --i) {
      const ScanPosition inner = kScanInGroup.position[i];
      if (level_at(4 * group.x + inner.x, 4 * group.y + inner.y, i == inferred_nonzero)) inferred_nonzero = -1;
    }
  }
}

constexpr Context coded_flag_context(const CodingUnit& unit, const TransformBlock& t, int earlier) {
  const bool largest = t.block.log2 == std::min(unit.block.log2, 5);
  return coded_context(unit.kind == CuMode::Intra, t.plane, t.block.log2, largest, earlier);
}

/// Version 2: whether a block has the MTS flag. It follows the levels, so that blocks with only one can leave it out.
inline bool has_mts_flag(const SequenceHeader& sequence, const TransformBlock& t) {
  return sequence.mts_enabled && t.plane == 0 && t.block.log2 <= 4 && !t.transform_skip && t.coefficient_count > 1;
}

/// The state that the functions of one CU's transform tree share.
template <Coder C>
struct ResidualState {
  const SliceHeaders& headers;
  Cursor<C>& cursor;
  bool& qp_delta_due;  ///< True until the current QP group has sent its `qp_delta`.
};

template <Coder C>
void qp_change(C& c, CodingUnit& unit) {
  c.signed_magnitude("qp_delta", unit.qp_delta, {-26, 25}, bins_from<4>(set_of("QpDelta")()), 0);
}

/// Codes the transform block of one plane at `node`, and returns its `coded_flag`. For `earlier`, see `coded_context`.
template <Coder C>
bool transform_block(C& c, const ResidualState<C>& state, CodingUnit& unit, const Square& node, int plane,
                     int earlier) {
  const SampleFormat& format = state.headers.sequence.samples;
  const auto scope = c.structure({"transform_block", plane, format.shift(plane)}, node.rect());
  TransformBlock& t = state.cursor.next_transform(unit, format.in_plane(node, plane), plane);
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
    c.flag("transform_skip_flag", t.transform_skip, transform_skip_context(plane));
  }
  // Version 2: dependent quantisation, and multiple transform selection (MTS). Version 1 runs only the `else` branch.
  t.dependent = state.headers.sequence.dependent_quantisation && !t.transform_skip;
  if (t.dependent) {
    residual_coding<DependentQuantiser>(c, state.cursor, t);
  } else {
    residual_coding<UniformQuantiser>(c, state.cursor, t);
  }
  if (has_mts_flag(state.headers.sequence, t))
    c.flag("other_basis_flag", t.mts_flag, mts_context(unit.kind == CuMode::Intra, t.block.log2));
  return true;
}

enum class TransformSplit { Never, Signalled, Inferred };

inline TransformSplit transform_split(const SequenceHeader& sequence, const CodingUnit& unit, int log2) {
  const bool whole_unit = log2 == unit.block.log2;
  // Under an asymmetric partition the first split goes down two levels at once, so that no block crosses the partition.
  const int levels = is_asymmetric(unit.partition) ? 2 : 1;
  if (log2 > sequence.log2_max_transform_size || (!whole_unit && log2 > unit.block.log2 - levels)) {
    return TransformSplit::Inferred;
  }
  if (whole_unit && unit.kind == CuMode::Intra && unit.partition != Partition::Whole) return TransformSplit::Inferred;
  const int root = std::min(unit.block.log2, sequence.log2_max_transform_size);
  const int smallest = std::max(sequence.log2_min_transform_size, root - sequence.max_transform_depth);
  return log2 - (whole_unit ? levels : 1) >= smallest ? TransformSplit::Signalled : TransformSplit::Never;
}

/// Whether a node ends with a block of each chroma plane. 4:2:0 has no 2x2 transform: four 4x4s of luma share one.
constexpr bool has_chroma_blocks(const SampleFormat& format, int log2, bool split) {
  if (format.chroma == ChromaFormat::Yuv420) return log2 == 3 || (log2 > 3 && !split);
  return format.chroma == ChromaFormat::Yuv444 && !split;  // Version 2.
}

/// Returns whether any luma block below `node` has coefficients.
template <Coder C>
bool transform_tree(C& c, const ResidualState<C>& state, CodingUnit& unit, const Square& node) {
  const auto scope = c.structure("transform_tree", node.rect());
  const TransformSplit rule = transform_split(state.headers.sequence, unit, node.log2);
  bool split = rule == TransformSplit::Inferred;
  if (rule == TransformSplit::Signalled) {
    split = state.cursor.transform_is_within(node);
    c.flag("transform_split_flag", split, transform_split_context(unit.kind == CuMode::Intra, node.log2));
  }
  bool luma = false;
  if (split) {
    for (int i = 0; i < 4; ++i) luma |= transform_tree(c, state, unit, node.quarter(i));
  } else {
    luma = transform_block(c, state, unit, node, 0, 0);
  }
  if (has_chroma_blocks(state.headers.sequence.samples, node.log2, split)) {
    const bool cb = transform_block(c, state, unit, node, 1, luma);
    transform_block(c, state, unit, node, 2, luma + 2 * cb);
  }
  return luma;
}

}  // namespace tiny
