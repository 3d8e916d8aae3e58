// Motion vectors, and the motion that later blocks can inherit from a block (specification: Motion derivation).
#pragma once

#include "syntax/blocks.hpp"

namespace tiny {

/// A motion vector, in 1/16 luma sample. Sums and differences saturate.
struct alignas(4) MotionVector {
  std::int16_t x = 0;
  std::int16_t y = 0;
  bool operator==(const MotionVector&) const = default;
};
constexpr MotionVector clipped_vector(std::int64_t x, std::int64_t y) { return {clip16(x), clip16(y)}; }
constexpr MotionVector operator+(MotionVector a, MotionVector b) { return clipped_vector(a.x + b.x, a.y + b.y); }
constexpr MotionVector operator-(MotionVector a, MotionVector b) { return clipped_vector(a.x - b.x, a.y - b.y); }

/// Motion vector scaling: turns a vector for the POC distance `from` into one for the POC distance `to`.
constexpr MotionVector stretched(MotionVector mv, int from, int to) {
  const std::int64_t factor = 256 * to / from;
  return clipped_vector(round_away(factor * mv.x, 8), round_away(factor * mv.y, 8));
}

/// A list that is not used has `ref_idx` -1 and a zero vector, so equal motion compares equal.
struct Motion {
  std::array<MotionVector, 2> mv{};
  std::array<std::int8_t, 2> ref_idx{-1, -1};
  std::uint8_t filter_idx = 0;  ///< See `luma_filters`.
  std::uint8_t bcw_idx = 0;

  [[nodiscard]] bool uses(int list) const { return ref_idx[list] >= 0; }
  [[nodiscard]] bool is_bi() const { return uses(0) && uses(1); }
  [[nodiscard]] bool is_inter() const { return uses(0) || uses(1); }
  bool operator==(const Motion&) const = default;
};

/// How an affine block's vector changes from one sample to the next on its right, in 1/128 of a vector unit.
struct Warp {
  std::int16_t zoom = 0;
  std::int16_t turn = 0;
  bool operator==(const Warp&) const = default;
};

/// The motion of a whole prediction block. With a warp, the vectors are those at the block's centre.
struct BlockMotion {
  Motion motion;
  std::array<Warp, 2> warp{};
  bool operator==(const BlockMotion&) const = default;
};

}  // namespace tiny
