// How a block says where its prediction comes from: intra modes and motion (specification: Prediction syntax).
// Nothing here needs a mode or a vector, only the lengths of the candidate lists, which the headers fix.
#pragma once

#include "syntax/blocks.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

inline int remaining_modes(const SliceHeaders& h) {
  return h.sequence.mpm_miss_rule == MpmMissRule::Relative ? kIntraModes - h.picture.mpm_count : kIntraModes;
}

template <Coder C>
void intra_luma_mode(C& c, const SliceHeaders& h, Partition partition, IntraModeSyntax& s) {
  c.flag("mpm_flag", s.mpm_flag, Context::MpmFlag + (partition != Partition::Whole));
  if (s.mpm_flag) {
    c.truncated_unary("mpm_idx", s.mpm_idx, h.picture.mpm_count - 1, Context::MpmIdx);
  } else {
    c.truncated_binary("rem_mode", s.rem_mode, remaining_modes(h) - 1);
  }
}

template <Coder C>
void intra_chroma_mode(C& c, const SliceHeaders& h, CodingUnit& s) {
  const ChromaMode last = h.sequence.cfl_enabled ? ChromaMode::Cfl : ChromaMode::Vertical;
  c.truncated_unary("chroma_mode", s.chroma_mode, static_cast<int>(last), Context::ChromaMode);
  for (int i = 0; i < 2 && s.chroma_mode == ChromaMode::Cfl; ++i) {
    const Context first = Context::CflAlpha + 4 * i;
    c.signed_magnitude({"cfl_alpha", i}, s.cfl_alpha[i], {-kMaxCflAlpha, kMaxCflAlpha},
                       std::array{first, first + 1, first + 2, first + 3}, 1);
  }
}

/// Affine and sbtmvp give each 8x8 its own motion, in whole units that have several.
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
  return h.sequence.ciip_enabled && unit.kind == UnitKind::Inter && unit.partition == Partition::Whole &&
         unit.block.size() <= kMaxTransformSize;
}
inline bool allows_smvd(const SliceHeaders& h) {
  return h.sequence.smvd_enabled && (h.picture.reference(0, 0).delta > 0) != (h.picture.reference(1, 0).delta > 0);
}

/// The last resolution that a block with these references can send.
inline MvResolution last_resolution(const SliceHeaders& h, const MotionSyntax& s) {
  for (int list = 0; list < 2 && h.sequence.scaled_filter_rule == ScaledFilterRule::Unsignalled; ++list) {
    if (uses_list(s.direction, list) && h.picture.reference(list, s.ref_idx[list]).scaled) return MvResolution::Eighth;
  }
  return MvResolution::Half;
}

template <Coder C>
void merge_data(C& c, const SliceHeaders& h, const CodingUnit& unit, UnitNeighbours near, MotionSyntax& s) {
  const bool skip = unit.kind == UnitKind::Skip;
  if (allows_sbtmvp(h, unit)) c.flag("sbtmvp_flag", s.sbtmvp, Context::SbtmvpFlag + skip);
  if (s.sbtmvp) return;
  if (allows_affine(h, unit))
    c.flag("affine_flag", s.affine, Context::AffineFlag + near.left.affine + near.above.affine);
  const int count = s.affine ? kAffineMergeCount : h.sequence.merge_count;
  if (count > 1) c.truncated_unary("merge_idx", s.merge_idx, count - 1, Context::MergeIdx + 7 * (s.affine ? 2 : skip));
  if (allows_ciip(h, unit) && !s.affine) c.flag("ciip_flag", s.ciip, Context::CiipFlag);
}

/// `family` is 0 for a quarter-sample difference, 1 for the other resolutions, 2 for an affine block's second corner.
template <Coder C>
void vector_difference(C& c, Name x, Name y, int family, VectorDifference& s) {
  const Context first = Context::Mvd + 3 * family;
  const std::array above{first, first + 1, first + 2};
  c.signed_magnitude(x, s.x, {-kMaxMagnitude, kMaxMagnitude}, above, 1);
  c.signed_magnitude(y, s.y, {-kMaxMagnitude, kMaxMagnitude}, above, 1);
}

template <Coder C>
void motion_data(C& c, const SliceHeaders& h, const CodingUnit& unit, UnitNeighbours near, MotionSyntax& s) {
  if (h.picture.type == PictureType::B) {
    c.truncated_unary("direction", s.direction, 2, Context::Direction + 2 * (unit.block.log2 - kMinUnitLog2));
  }
  const bool bi = s.direction == Direction::Bi;
  if (allows_affine(h, unit)) {
    c.flag("affine_flag", s.affine, Context::AffineFlag + 3 + near.left.affine + near.above.affine);
  }
  if (bi && !s.affine && allows_smvd(h)) c.flag("smvd_flag", s.smvd, Context::SmvdFlag);
  for (int list = 0; list < 2; ++list) {
    const int count = h.picture.lists[list].count;
    if (uses_list(s.direction, list) && !s.smvd && count > 1) {
      c.truncated_unary({"ref_idx", list}, s.ref_idx[list], count - 1, Context::RefIdx + 3 * list);
    }
  }
  if (h.sequence.mv_resolution_enabled && !s.affine) {
    c.truncated_unary("mv_resolution", s.resolution, static_cast<int>(last_resolution(h, s)), Context::MvResolution);
  }
  for (int list = 0; list < 2; ++list) {
    if (!uses_list(s.direction, list)) continue;
    c.truncated_unary({"mvp_idx", list}, s.mvp_idx[list], 1, Context::MvpIdx);
    if (s.smvd && list == 1) continue;
    vector_difference(c, {"mvd_x", list}, {"mvd_y", list}, s.resolution != MvResolution::Quarter, s.mvd[list]);
    if (s.affine) vector_difference(c, {"corner_mvd_x", list}, {"corner_mvd_y", list}, 2, s.corner_mvd[list]);
  }
  if (bi && h.sequence.bcw_enabled) c.truncated_unary("bcw_idx", s.bcw_idx, kBcwCount - 1, Context::BcwIdx);
}

template <Coder C>
void inter_block(C& c, const SliceHeaders& h, const CodingUnit& unit, UnitNeighbours near, MotionSyntax& s) {
  if (unit.kind == UnitKind::Skip) {
    s.merge = true;
  } else {
    c.flag("merge_flag", s.merge, Context::MergeFlag + (unit.partition != Partition::Whole));
  }
  if (s.merge) {
    merge_data(c, h, unit, near, s);
  } else {
    motion_data(c, h, unit, near, s);
  }
}

}  // namespace tiny
