// Slice data, from the coding tree unit (CTU) down to the coding unit (CU) (specification: Slice data).
#pragma once

#include <array>
#include <vector>

#include "syntax/prediction_syntax.hpp"
#include "syntax/residual_syntax.hpp"
#include "syntax/slice_shape.hpp"

namespace tiny {

template <Coder C>
void cu_prediction(C& c, const SliceHeaders& h, CuNeighbours near, CodingUnit& s) {
  bool skip = s.kind == CuMode::Skip;
  bool intra = h.picture.type == PictureType::I || (!C::kFillsIn && s.kind == CuMode::Intra);
  if (h.picture.type != PictureType::I) {
    c.flag("skip_flag", skip, skip_context(s.block.log2, near.left.skip + near.above.skip));
    if (!skip) c.flag("intra_flag", intra, intra_context(near.left.intra + near.above.intra));
  }
  s.kind = skip ? CuMode::Skip : intra ? CuMode::Intra : CuMode::Inter;
  if (!skip) {
    const Partition last = s.block.log2 == kMinCuLog2 ? Partition::Quarters : Partition::ThinRight;
    c.truncated_unary("partition", s.partition, static_cast<int>(last), partition_context(intra, s.block.log2));
  }

  for (int i = 0; i < block_count(s.partition); ++i) {
    const auto block_scope = c.structure({"prediction_block", i}, partition_block(s.block, s.partition, i));
    if (intra) {
      intra_luma_mode(c, h, s.partition, s.intra[i]);
    } else {
      inter_block(c, h, s, near, s.motion[i]);
    }
  }
  if (intra && h.sequence.samples.planes() > 1) intra_chroma_mode(c, h, s);
}

/// Without a residual this CU would have been sent as a skip, so its `residual_flag` is inferred to be 1.
constexpr bool could_skip(const CodingUnit& s) {
  return s.kind != CuMode::Intra && s.partition == Partition::Whole && s.motion[0].merge && !s.motion[0].ciip;
}

template <Coder C>
void coding_unit(C& c, const ResidualState<C>& state, CuNeighbours near, CodingUnit& s) {
  const auto scope = c.structure("coding_unit", s.block.rect());
  cu_prediction(c, state.headers, near, s);
  if (s.kind == CuMode::Skip) return;
  bool residual = s.kind == CuMode::Intra || could_skip(s);
  if (!residual) {
    residual = s.transform_count > 0;
    c.flag("residual_flag", residual, residual_context(s.partition == Partition::Whole));
  }
  if (residual) transform_tree(c, state, s, s.block);
}

enum class CuSplit { Outside, Never, Signalled, Inferred };

inline CuSplit cu_split(const SliceHeaders& h, Square node) {
  const Size coded = h.picture.coded_size();
  if (node.x >= coded.w || node.y >= coded.h) return CuSplit::Outside;
  if (node.x + node.size() > coded.w || node.y + node.size() > coded.h) return CuSplit::Inferred;
  return node.log2 > h.sequence.log2_min_unit_size ? CuSplit::Signalled : CuSplit::Never;
}

constexpr Context split_flag_context(Square node, CuNeighbours near) {
  return split_context(node.log2, (near.left.log2 < node.log2) + (near.above.log2 < node.log2));
}

/// A QP group (quantisation group) is a square of the group size, or a larger CU. It sends at most one `qp_delta`.
inline bool starts_qp_group(const SliceHeaders& h, Square node) {
  return h.picture.qp_delta_enabled && node.log2 >= h.sequence.log2_qp_group_size;
}

/// The parsing state that a substream carries from one CU to the next, apart from the contexts' probabilities.
class SliceState {
 public:
  explicit SliceState(const SliceHeaders& with_headers)
      : headers(with_headers),
        shape(headers),
        left_edge_(shape.box.x * headers.sequence.ctu_size()),
        above_(shape.box.w * headers.sequence.ctu_size() / 8) {}

  [[nodiscard]] CuNeighbours neighbours(Square node) const {
    return {left_[node.y % kMaxCtuSize / 8], above_[(node.x - left_edge_) / 8]};
  }

  void start_row() { left_ = {}; }
  void remember(const CodingUnit& unit) {
    const CuTraits traits = traits_of(unit);
    CuTraits* left = &left_[unit.block.y % kMaxCtuSize / 8];
    CuTraits* above = &above_[(unit.block.x - left_edge_) / 8];
    for (int i = 0; i < unit.block.size() / 8; ++i) left[i] = above[i] = traits;
  }

  SliceHeaders headers;
  SliceShape shape;
  bool qp_delta_due = false;
  WienerChoice previous_wiener{};

 private:
  int left_edge_;
  std::vector<CuTraits> above_;
  std::array<CuTraits, kMaxCtuSize / 8> left_{};
};

template <Coder C>
void coding_tree(C& c, SliceState& state, Cursor<C>& cursor, const Square& node) {
  const CuSplit rule = cu_split(state.headers, node);
  if (rule == CuSplit::Outside) return;
  const auto scope = c.structure("coding_tree", node.rect());
  const CuNeighbours near = state.neighbours(node);
  bool split = rule == CuSplit::Inferred;
  if (rule == CuSplit::Signalled) {
    split = cursor.unit_is_within(node);
    c.flag("split_flag", split, split_flag_context(node, near));
  }
  if (starts_qp_group(state.headers, node)) state.qp_delta_due = true;
  if (split) {
    for (int i = 0; i < 4; ++i) coding_tree(c, state, cursor, node.quarter(i));
  } else {
    CodingUnit& unit = cursor.next_unit(node);
    coding_unit(c, {state.headers, cursor, state.qp_delta_due}, near, unit);
    state.remember(unit);
  }
}

/// Codes one CTU. A substream is its CTUs in raster order, followed by the arithmetic coder's ending.
template <Coder C>
void coding_tree_unit(C& c, SliceState& state, int column, int row, WienerChoice& wiener, BlockLists& blocks) {
  const int log2 = state.headers.sequence.log2_ctu_size;
  const Square ctu{column << log2, row << log2, log2};
  const auto scope = c.structure("coding_tree_unit", ctu.rect());
  if (column == state.shape.box.x) state.start_row();
  for (int plane = 0; plane < kPlanes; ++plane) {
    if (const int count = state.headers.picture.wiener[plane].count; count > 0) {
      c.truncated_unary({"wiener_idx", plane}, wiener[plane], count,
                        wiener_context(plane, state.previous_wiener[plane] != 0));
    }
  }
  state.previous_wiener = wiener;
  Cursor<C> cursor(blocks);
  coding_tree(c, state, cursor, ctu);
}

}  // namespace tiny
