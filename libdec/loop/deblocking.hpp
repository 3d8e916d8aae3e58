// The deblocking filter: which edges are filtered, and how strongly (specification: Deblocking). Edges lie on the 8x8
// luma grid and are judged in segments of 4 samples. The sample filters are in dsp/scalar_loop.cpp.
#pragma once

#include "libdec/picture/block_map.hpp"
#include "libdec/picture/motion_fast.hpp"

namespace tiny {

/// The loop filters go down the picture in bands of this many luma rows.
inline constexpr int kBandHeight = 16;

/// The clipping threshold tc, which limits how far filtering may move an 8-bit sample.
std::uint8_t tc_at(int qp);

/// The boundary strength. If several apply, the highest counts. `Residual` is for a transform block with levels.
enum class EdgeStrength : std::uint8_t { None, Motion, Residual, Intra };

/// Whether two blocks have different references, or vectors that are half a sample or more apart.
inline bool moves_apart(const Motion& a, const Motion& b) {
  const auto apart = [&](int list) {
    return std::abs(a.mv[list].x - b.mv[list].x) >= 8 || std::abs(a.mv[list].y - b.mv[list].y) >= 8;
  };
  return a.ref_idx != b.ref_idx || apart(0) || apart(1);
}

/// The boundary strength between two prediction blocks. The decoder runs the fast twin below.
inline EdgeStrength strength_between(const Cell& a, const Cell& b) {
  if (a.traits.intra || b.traits.intra) return EdgeStrength::Intra;
  return moves_apart(a.motion, b.motion) ? EdgeStrength::Motion : EdgeStrength::None;
}

/// The twin of `strength_between`, without branches.
inline EdgeStrength strength_between_fast(const Cell& a, const Cell& b) {
  static_assert(static_cast<int>(EdgeStrength::Motion) == 1 && static_cast<int>(EdgeStrength::Intra) == 3);
  return static_cast<EdgeStrength>(int{moves_apart_fast(a.motion, b.motion)} |
                                   3 * (int{a.traits.intra} | int{b.traits.intra}));
}

class Deblocker {
 public:
  void start(const PictureContext& picture);
  /// Computes tc and beta for each mark. `start` calls it; an encoder calls it again to try other offsets.
  void set_limits();

  /// Marks the left and top edges of an area with one prediction, by comparing it with its neighbours in `map`.
  void mark_prediction(const BlockMap& map, Rect area, const Cell& cell);
  /// Marks all four edges of a luma transform block.
  void mark_transform(const Square& block, EdgeStrength strength, int qp);

  /// Filters the vertical edges of the band that starts at luma row `top`, and then its horizontal ones.
  void filter_band(Frame& frame, int top) const;

 private:
  /// 0 if the segment is not filtered, or else 4 * QP + strength.
  using Mark = std::uint8_t;
  /// `edge` is the x of a vertical edge (direction 0) or the y of a horizontal one; `along` is the other coordinate.
  /// Within each 64x64, the marks along an edge lie side by side.
  [[nodiscard]] std::size_t index(int direction, int edge, int along) const {
    return direction == 0 ? ((along >> 6) * columns_ + (edge >> 3)) * 16 + (along >> 2 & 15)
                          : (edge >> 3) * 2 * columns_ + (along >> 2);
  }
  void filter_edges(Frame& frame, int direction, int x, int y) const;

  const PictureContext* picture_ = nullptr;
  int columns_ = 0;
  std::array<std::vector<Mark>, 2> marks_;
  std::array<std::uint8_t, 256> luma_tc_{};
  std::array<std::uint8_t, 256> chroma_tc_{};
  std::array<std::uint8_t, 256> beta_{};
};

}  // namespace tiny
