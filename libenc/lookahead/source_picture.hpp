// A source picture in the encoder's pipeline, with its lookahead analysis and its place in the GOP.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "libdec/picture/decoded_picture.hpp"

namespace tiny {

/// The side of a lookahead block, and of a cell of AQ's finer grid.
inline constexpr int kAnalysisBlock = 16;
inline constexpr int kVisibilityBlock = kAnalysisBlock / 2;

/// A scene cut needs change > kGreatChange, and change > the previous picture's change + kSuddenChange.
inline constexpr float kGreatChange = 0.7F;
inline constexpr float kSuddenChange = 0.25F;

template <typename T>
struct Grid {
  Grid() = default;
  Grid(Size picture, int block)
      : size{ceil_div(picture.w, block), ceil_div(picture.h, block)}, cells(size.w * size.h) {}

  /// Coordinates outside the grid are clamped to it.
  [[nodiscard]] const T& at(int x, int y) const {
    return cells[std::clamp(y, 0, size.h - 1) * size.w + std::clamp(x, 0, size.w - 1)];
  }
  T& operator()(int x, int y) { return cells[y * size.w + x]; }

  Size size;
  std::vector<T> cells;
};

/// The luma samples of one lookahead block.
constexpr Rect analysis_block(int column, int row) {
  return {column * kAnalysisBlock, row * kAnalysisBlock, kAnalysisBlock, kAnalysisBlock};
}

struct BlockAnalysis {
  std::array<MotionVector, 2> mv{};  ///< To the first reference of each list.
  Direction direction = Direction::List0;
  int intra_cost = 0;  ///< Both costs are SATD.
  int inter_cost = 0;
  bool is_new_text = false;   ///< The block looks like screen content, and the motion search found no match.
  float aq_offset = 0;        ///< What AQ adds to the block's QP.
  float recent_fraction = 0;  ///< MB-tree: a running mean of the propagate fraction at this position.
  float propagation = 0;      ///< MB-tree: how many blocks of later pictures inherit this block's error, in sum.
};

/// AQ's sums for one cell: see masking.hpp.
struct Visibility {
  float error = 0;     ///< The coding error that is expected here, on an arbitrary scale.
  float weighted = 0;  ///< That error times SSIM's weight.
};

struct SourcePicture {
  explicit SourcePicture(Frame frame) { pyramid.push_back(std::move(frame)); }
  [[nodiscard]] const Frame& frame() const { return pyramid[0]; }
  [[nodiscard]] const Frame& to_code() const { return preprocessed ? *preprocessed : frame(); }
  [[nodiscard]] Size window_size() const {
    return {coded_size.w - window.left - window.right, coded_size.h - window.top - window.bottom};
  }
  [[nodiscard]] double area_share() const {
    return 1.0 * coded_size.w * coded_size.h / frame().size().w / frame().size().h;
  }

  std::vector<Frame> pyramid;  ///< The picture at the input's size, then its luma at half that, and so on.
  std::int64_t number = 0;
  Size coded_size;
  WindowOffsets window;
  float change = 0;  ///< The scene-cut score: about min(inter, intra) SATD / intra SATD, from 0 to 1.
  bool starts_scene = false;
  bool is_flash = false;

  // The picture's place in the GOP.
  int poc = 0;  ///< The picture order count (POC), which is 0 at a key picture.
  PictureType type = PictureType::I;
  int layer = 0;                           ///< The temporal layer; 0 for an anchor.
  std::array<std::vector<int>, 2> deltas;  ///< For each list: this POC minus that of each reference.
  bool is_reference = false;
  int keep_for = 0;
  bool is_coded = false;
  double qp = 0;  ///< The base QP from rate control, to which `block_qps` adds its offsets.

  Grid<BlockAnalysis> analysis;
  Grid<Visibility> visibility;        ///< Only for `Tune::Ssim`.
  std::optional<Frame> preprocessed;  ///< The result of MCTF or resizing, while the picture is being coded.
  std::shared_ptr<DecodedPicture> reconstruction;
  Grid<float> drift;  ///< See search/drift.hpp.
};

}  // namespace tiny
