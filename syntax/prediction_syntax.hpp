// The syntax of intra modes and of motion (specification: Prediction syntax). Parsing never needs a derived mode or
// vector, only the lengths of the candidate lists, which the headers fix.
#pragma once

#include "syntax/blocks.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

inline int remaining_modes(const SliceHeaders& h) {
  return h.sequence.mpm_miss_rule == MpmMissRule::Relative ? kIntraModes - h.slice.mpm_count : kIntraModes;
}

template <Coder C>
void intra_luma_mode(C& c, const SliceHeaders& h, Partition partition, IntraModeSyntax& s) {
  c.flag("mpm_flag", s.mpm_flag, mpm_flag_context(partition == Partition::Whole));
  if (s.mpm_flag) {
    c.truncated_unary("mpm_idx", s.mpm_idx, h.slice.mpm_count - 1, set_of("MpmIdx")());
  } else {
    c.truncated_binary("rem_mode", s.rem_mode, remaining_modes(h) - 1);
  }
}

template <Coder C>
void intra_chroma_mode(C& c, const SliceHeaders& h, CodingUnit& s) {
  const ChromaMode last = h.sequence.cfl_enabled ? ChromaMode::Cfl : ChromaMode::Vertical;
  c.truncated_unary("chroma_mode", s.chroma_mode, static_cast<int>(last), set_of("ChromaMode")());
  for (int i = 0; i < 2 && s.chroma_mode == ChromaMode::Cfl; ++i) {
    c.signed_magnitude({"cfl_alpha", i}, s.cfl_alpha[i], {-kMaxCflAlpha, kMaxCflAlpha}, cfl_alpha_contexts(i), 1);
  }
}

/// Affine motion and SbTMVP give each 8x8 its own motion. They need an unpartitioned CU of at least 16x16.
constexpr bool allows_sub_blocks(const CodingUnit& unit) {
  return unit.partition == Partition::Whole && unit.block.log2 >= 4;
}
inline bool allows_sbtmvp(const SliceHeaders& h, const CodingUnit& unit) {
  return h.sequence.sbtmvp_enabled && allows_sub_blocks(unit);
}
inline bool allows_affine(const SliceHeaders& h, const CodingUnit& unit) {
  return h.sequence.affine_enabled && allows_sub_blocks(unit);
}
inline bool allows_ciip(const SliceHeaders& h, const CodingUnit& unit) {
  return h.sequence.ciip_enabled && unit.kind == CuMode::Inter && unit.partition == Partition::Whole &&
         unit.block.size() <= kMaxTransformSize;
}
inline bool allows_smvd(const SliceHeaders& h) {
  return h.sequence.smvd_enabled && (h.picture.reference(0, 0).delta > 0) != (h.picture.reference(1, 0).delta > 0);
}

inline bool uses_scaled_reference(const SliceHeaders& h, const MotionSyntax& s) {
  const auto is_scaled = [&](int list) {
    return uses_list(s.direction, list) && h.picture.reference(list, s.ref_idx[list]).scaled;
  };
  return is_scaled(0) || is_scaled(1);
}

/// The highest `mv_resolution` that a block may send. Half-sample resolution can imply the smoothing filter, so two of
/// the rules for scaled references forbid it. (`Subset` and an explicit `idx_rule` belong to version 2.)
inline MvResolution last_resolution(const SliceHeaders& h, const MotionSyntax& s) {
  const ScaledFilterRule rule = h.sequence.scaled_filter_rule;
  const bool restricts = (rule == ScaledFilterRule::Unsignalled || rule == ScaledFilterRule::Subset) &&
                         h.sequence.filters.idx_rule == FilterIdxRule::Implied;
  return restricts && uses_scaled_reference(h, s) ? MvResolution::Eighth : MvResolution::Half;
}

/// Version 2: the highest `block_filter_idx` that a block may send. If that is `Regular`, the element is left out.
inline BlockFilter last_block_filter(const SliceHeaders& h, const MotionSyntax& s) {
  if (h.sequence.filters.idx_rule == FilterIdxRule::Implied) return BlockFilter::Regular;
  if (!uses_scaled_reference(h, s)) return BlockFilter::Sharp;
  if (h.sequence.scaled_filter_rule == ScaledFilterRule::Unsignalled) return BlockFilter::Regular;
  return h.sequence.scaled_filter_rule == ScaledFilterRule::Subset ? BlockFilter::Smooth : BlockFilter::Sharp;
}

template <Coder C>
void merge_data(C& c, const SliceHeaders& h, const CodingUnit& unit, CuNeighbours near, MotionSyntax& s) {
  const bool skip = unit.kind == CuMode::Skip;
  if (allows_sbtmvp(h, unit)) c.flag("sbtmvp_flag", s.sbtmvp, sbtmvp_context(skip));
  if (s.sbtmvp) return;
  if (allows_affine(h, unit))
    c.flag("affine_flag", s.affine, affine_context(true, near.left.affine + near.above.affine));
  const int count = s.affine ? kAffineMergeCount : h.sequence.merge_count;
  if (count > 1) c.truncated_unary("merge_idx", s.merge_idx, count - 1, merge_idx_context(s.affine, skip));
  if (allows_ciip(h, unit) && !s.affine) c.flag("ciip_flag", s.ciip, set_of("CiipFlag")());
  if (!h.sequence.merge_offset_enabled || s.affine || s.ciip) return;  // Version 2: the rest is MMVD.
  c.truncated_unary("merge_offset", s.offset, kMaxMergeOffset, merge_offset_context(skip));
  if (s.offset > 0) c.truncated_binary("merge_offset_way", s.offset_way, 3);
}

template <Coder C>
void vector_difference(C& c, Name x, Name y, int family, VectorDifference& s) {
  const std::array above = mvd_contexts(family);
  c.signed_magnitude(x, s.x, {-kMaxMagnitude, kMaxMagnitude}, above, 1);
  c.signed_magnitude(y, s.y, {-kMaxMagnitude, kMaxMagnitude}, above, 1);
}

template <Coder C>
void motion_data(C& c, const SliceHeaders& h, const CodingUnit& unit, CuNeighbours near, MotionSyntax& s) {
  if (h.picture.type == PictureType::B)
    c.truncated_unary("direction", s.direction, 2, direction_context(unit.block.log2));
  const bool bi = s.direction == Direction::Bi;
  if (allows_affine(h, unit))
    c.flag("affine_flag", s.affine, affine_context(false, near.left.affine + near.above.affine));
  if (bi && !s.affine && allows_smvd(h)) c.flag("smvd_flag", s.smvd, set_of("SmvdFlag")());
  for (int list = 0; list < 2; ++list) {
    const int count = h.picture.lists[list].count;
    if (uses_list(s.direction, list) && !s.smvd && count > 1) {
      c.truncated_unary({"ref_idx", list}, s.ref_idx[list], count - 1, ref_idx_context(list));
    }
  }
  if (h.sequence.mv_resolution_enabled && !s.affine) {
    c.truncated_unary("mv_resolution", s.resolution, static_cast<int>(last_resolution(h, s)), set_of("MvResolution")());
  }
  if (const BlockFilter last = last_block_filter(h, s); last != BlockFilter::Regular) {  // Version 2.
    c.truncated_unary("block_filter_idx", s.filter, static_cast<int>(last), set_of("BlockFilterIdx")());
  }
  for (int list = 0; list < 2; ++list) {
    if (!uses_list(s.direction, list)) continue;
    c.truncated_unary({"mvp_idx", list}, s.mvp_idx[list], 1, set_of("MvpIdx")());
    if (s.smvd && list == 1) continue;
    vector_difference(c, {"mvd_x", list}, {"mvd_y", list}, s.resolution != MvResolution::Quarter, s.mvd[list]);
    if (s.affine) vector_difference(c, {"corner_mvd_x", list}, {"corner_mvd_y", list}, 2, s.corner_mvd[list]);
  }
  if (bi && h.sequence.bcw_enabled) c.truncated_unary("bcw_idx", s.bcw_idx, kBcwCount - 1, set_of("BcwIdx")());
}

template <Coder C>
void inter_block(C& c, const SliceHeaders& h, const CodingUnit& unit, CuNeighbours near, MotionSyntax& s) {
  if (unit.kind == CuMode::Skip) {
    s.merge = true;
  } else {
    c.flag("merge_flag", s.merge, merge_context(unit.partition == Partition::Whole));
  }
  if (s.merge) {
    merge_data(c, h, unit, near, s);
  } else {
    motion_data(c, h, unit, near, s);
  }
}

}  // namespace tiny
