// The samples of one picture: three planes, each with a margin around it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "syntax/geometry.hpp"

namespace tiny {

/// A position in a two-dimensional array of samples, which it does not own.
template <typename Sample>
struct View {
  Sample* data = nullptr;
  std::ptrdiff_t stride = 0;

  [[nodiscard]] Sample* row(int y) const { return data + y * stride; }
  [[nodiscard]] View at(int x, int y) const { return {row(y) + x, stride}; }
  Sample& operator()(int x, int y) const { return row(y)[x]; }
  operator View<const Sample>() const { return {data, stride}; }  // NOLINT(google-explicit-constructor)
};
using PlaneView = View<std::uint8_t>;
using ConstPlaneView = View<const std::uint8_t>;

void copy_block(ConstPlaneView from, PlaneView to, Size size);
void fill_block(PlaneView to, Size size, std::uint8_t value);

inline constexpr std::uint8_t kMidGrey = 128;

class Frame {
 public:
  /// How far `extend_edges` repeats the edge samples, so that most references need no clamping.
  static constexpr int kMargin = 16;

  /// The samples start out undefined. There is room for whole coding tree units, and for kernels to overshoot.
  explicit Frame(Size size);

  [[nodiscard]] Size size(int plane = 0) const { return in_plane(size_, plane); }
  [[nodiscard]] PlaneView plane(int plane) { return planes_[plane]; }
  [[nodiscard]] ConstPlaneView plane(int plane) const { return planes_[plane]; }

  /// Fills the margin beside luma rows [top, bottom), and above or below if they reach the picture's edge.
  void extend_edges(int top, int bottom);
  void extend_edges() { extend_edges(0, size_.h); }

 private:
  Size size_;
  std::unique_ptr<std::uint8_t[]> storage_;
  std::array<PlaneView, kPlanes> planes_;
};

/// These two take an area in luma samples, and work on all three planes.
void copy_area(const Frame& from, Frame& to, Rect area);
void fill_area(Frame& to, Rect area, std::uint8_t value);

}  // namespace tiny
