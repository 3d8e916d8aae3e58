// From levels to a residual: scaling by the QP's step, and the inverse transform (specification: Residual).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "libdec/picture/picture_context.hpp"

namespace tiny {

inline constexpr std::array kFirstSteps{40, 45, 51, 57, 64, 72};

/// The quantiser's step, in 1/64. It doubles every 6 QPs, and is 1 at QP 4.
constexpr int quantiser_step(int qp) { return kFirstSteps[qp % 6] << qp / 6; }

/// Deeper samples get a higher QP, so that a step is the same share of their range (HEVC's QpBdOffset).
constexpr int qp_depth_offset(int depth) { return 6 * (depth - 8); }

/// The levels of a lossless picture are the residual itself: the transform is skipped, and QP 4 has a step of 1.
inline int plane_qp(const PictureContext& picture, int plane, int luma_qp) {
  if (picture.header.lossless) return 4;
  const int qp = plane == 0 ? luma_qp : std::clamp(luma_qp + picture.sequence.chroma_qp_offset, 0, kMaxQp);
  return qp + qp_depth_offset(picture.sequence.samples.depth);
}

/// The residual of intra prediction grows with the distance from the reference samples, as the DST's first wave does.
constexpr TransformType transform_type_of(bool intra, const TransformBlock& t) {
  const bool dst_by_default = intra && t.plane == 0 && t.block.log2 <= kMaxDstLog2;
  return dst_by_default != t.mts_flag ? TransformType::Dst : TransformType::Dct;
}

/// What the inverse transform takes: level * step, times 128 / size, on the scale of 8-bit samples.
constexpr std::int16_t dequantised(int level, int qp, int log2, int depth = 8) {
  const int shift = log2 - 1 + depth - 8;
  return clip16((std::int64_t{level} * quantiser_step(qp) + (1 << (shift - 1))) >> shift);
}

/// The value that a block's coefficient stands for: the input of the transform, or without one the residual itself.
constexpr std::int16_t scaled_coefficient(const TransformBlock& t, int coefficient, int qp, int depth) {
  if (t.transform_skip) return clip16(round_away(std::int64_t{coefficient} * quantiser_step(qp), 6));
  // Version 2: under dependent quantisation a coefficient counts half steps of the next higher QP.
  const int finer = t.dependent ? 1 : 0;
  return dequantised(coefficient, qp + finer, t.block.log2 + finer, depth);
}

/// Holds the working memory, so keep one for many blocks.
class ResidualAdder {
 public:
  explicit ResidualAdder(const Kernels& kernels) : kernels_(kernels) {}

  /// `to` holds the prediction of the block.
  void add(const TransformBlock& block, std::span<const Coefficient> levels, int qp, TransformType type, PlaneView to);

 private:
  const Kernels& kernels_;
  alignas(64) Matrix values_{};  ///< All zero between calls.
};

}  // namespace tiny
