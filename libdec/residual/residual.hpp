// From levels to a residual: dequantisation, and then the inverse transform or transform skip (specification:
// Residual). Version 2 adds multiple transform selection (MTS).
#pragma once

#include "libdec/picture/picture_context.hpp"

namespace tiny {

inline constexpr std::array kFirstSteps{40, 45, 51, 57, 64, 72};

/// The quantiser's step, in 1/64. It doubles every 6 QPs, and is 1 at QP 4.
constexpr int quantiser_step(int qp) { return kFirstSteps[qp % 6] << qp / 6; }

/// Version 2: 10-bit samples get a higher QP, so that a step is the same share of their range (HEVC's QpBdOffset).
constexpr int qp_depth_offset(int depth) { return 6 * (depth - 8); }

/// The QP of one plane. A lossless picture has QP 4, whose step is 1, so its levels are the residual itself.
inline int plane_qp(const PictureContext& picture, int plane, int luma_qp) {
  if (picture.header.lossless) return 4;
  const int qp = plane == 0 ? luma_qp : std::clamp(luma_qp + picture.sequence.chroma_qp_offset, 0, kMaxQp);
  return qp + qp_depth_offset(picture.sequence.samples.depth);
}

/// Intra luma blocks up to 16x16 use the DST, whose first basis function grows away from the reference samples as their
/// residual does. Version 2: multiple transform selection (MTS) lets a block swap the DST and the DCT.
constexpr TransformType transform_type_of(bool intra, const TransformBlock& t) {
  const bool dst_by_default = intra && t.plane == 0 && t.block.log2 <= kMaxDstLog2;
  return dst_by_default != t.mts_flag ? TransformType::Dst : TransformType::Dct;
}

/// The input of the inverse transform: level * step * 128 / size, on the scale of 8-bit samples.
constexpr std::int16_t dequantised(int level, int qp, int log2, int depth = 8) {
  const int shift = log2 - 1 + depth - 8;
  return clip16((std::int64_t{level} * quantiser_step(qp) + (1 << (shift - 1))) >> shift);
}

/// Dequantises one coefficient. With transform skip, the result is a sample of the residual itself.
constexpr std::int16_t scaled_coefficient(const TransformBlock& t, int coefficient, int qp, int depth) {
  if (t.transform_skip) return clip16(round_away(std::int64_t{coefficient} * quantiser_step(qp), 6));
  // Version 2: under dependent quantisation a coefficient counts half steps of the next higher QP.
  const int finer = t.dependent ? 1 : 0;
  return dequantised(coefficient, qp + finer, t.block.log2 + finer, depth);
}

/// Owns its working memory, so reuse one for many blocks.
class ResidualAdder {
 public:
  explicit ResidualAdder(const Kernels& kernels) : kernels_(kernels) {}

  /// Adds the block's residual to its prediction, which `to` holds.
  void add(const TransformBlock& block, std::span<const Coefficient> levels, int qp, TransformType type, PlaneView to);

 private:
  const Kernels& kernels_;
  alignas(64) Matrix values_{};  ///< All zero between calls.
};

}  // namespace tiny
