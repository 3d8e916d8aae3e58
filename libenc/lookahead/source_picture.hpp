// A source picture on its way through the encoder, and what the lookahead has learnt about it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "libdec/picture/decoded_picture.hpp"

namespace tiny {

/// The lookahead sees a picture as a grid of blocks of this size.
inline constexpr int kAnalysisBlock = 16;
/// Masking changes from edge to edge, so its grid is finer.
inline constexpr int kVisibilityBlock = kAnalysisBlock / 2;

/// From this `SourcePicture::change` on, a picture may start a new scene.
inline constexpr float kGreatChange = 0.7F;
/// And it must be more by this than in the picture before.
inline constexpr float kSuddenChange = 0.25F;

template <typename T>
struct Grid {
  Grid() = default;
  Grid(Size picture, int block)
      : size{ceil_div(picture.w, block), ceil_div(picture.h, block)}, cells(size.w * size.h) {}

  /// Places outside count as the nearest inside.
  [[nodiscard]] const T& at(int x, int y) const {
    return cells[std::clamp(y, 0, size.h - 1) * size.w + std::clamp(x, 0, size.w - 1)];
  }
  T& operator()(int x, int y) { return cells[y * size.w + x]; }

  Size size;
  std::vector<T> cells;
};

struct BlockAnalysis {
  std::array<MotionVector, 2> mv{};  ///< To the first reference of each list.
  Direction direction = Direction::List0;
  int intra_cost = 0;  ///< SATD.
  int inter_cost = 0;
  bool is_new_text = false;  ///< It looks drawn, and no motion explains it.
  float masking = 0;         ///< What `Tune::Ssim` adds to its QP.
  float kept = 0;            ///< The share of its error that this place has lately handed on from picture to picture.
  float propagation = 0;      ///< How many blocks' worth of later pictures inherit this block's error.
};

/// See masking.hpp.
struct Visibility {
  float error = 0;  ///< How much of it coding is expected to leave here, against other places.
  float seen = 0;   ///< The same, as SSIM weighs it.
};

struct SourcePicture {
  explicit SourcePicture(Frame frame) { pyramid.push_back(std::move(frame)); }
  [[nodiscard]] const Frame& frame() const { return pyramid[0]; }
  [[nodiscard]] const Frame& to_code() const { return changed ? *changed : frame(); }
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
  float change = 0;  ///< From the picture before: 0 if motion explains it all, 1 if it explains nothing.
  bool starts_scene = false;
  bool is_flash = false;

  // Its place in the stream.
  int poc = 0;  ///< Since the key picture.
  PictureType type = PictureType::I;
  int layer = 0;  ///< How deep in the hierarchy.
  std::array<std::vector<int>, 2> deltas;
  bool is_reference = false;
  int keep_for = 0;
  bool is_coded = false;
  double qp = 0;  ///< That from which its blocks start: see `block_qps`.

  Grid<BlockAnalysis> analysis;
  Grid<Visibility> visibility;   ///< Only for `Tune::Ssim`.
  std::optional<Frame> changed;  ///< While it is being coded: the picture denoised or resized, if it is.
  std::shared_ptr<DecodedPicture> reconstruction;
  Grid<float> drift;  ///< See search/drift.hpp.
};

}  // namespace tiny
