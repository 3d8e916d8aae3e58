// The samples of one picture: its planes, each with a margin around it.
#pragma once

#include <memory>

#include "libdec/dsp/plane.hpp"

namespace tiny {

class Frame {
 public:
  /// The samples start out undefined. There is room for whole blocks, and for kernels to overshoot.
  explicit Frame(Size size, SampleFormat format = {});

  [[nodiscard]] SampleFormat format() const { return format_; }
  [[nodiscard]] int planes() const { return format_.planes(); }
  [[nodiscard]] Size size(int plane = 0) const { return format_.in_plane(size_, plane); }
  [[nodiscard]] PlaneView plane(int plane) { return planes_[plane]; }
  [[nodiscard]] ConstPlaneView plane(int plane) const { return planes_[plane]; }

  /// Pads the frame, so that most references need no clamping: repeats the edge samples beside luma rows [top, bottom),
  /// and above or below those rows if they reach the picture's edge.
  void extend_edges(int top, int bottom);
  void extend_edges() { extend_edges(0, size_.h); }

 private:
  Size size_;
  SampleFormat format_;
  std::unique_ptr<std::uint8_t[]> storage_;
  std::array<PlaneView, kPlanes> planes_;
};

/// These two take an area in luma samples, and work on all planes.
void copy_area(const Frame& from, Frame& to, Rect area);
void fill_with_grey(Frame& to, Rect area);

}  // namespace tiny
