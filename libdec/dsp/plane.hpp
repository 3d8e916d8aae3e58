// Views of samples. An 8-bit sample takes one byte and a 10-bit sample two, but only this folder needs to know that:
// the coding tools pass `PlaneView`s around, so the same code serves both depths.
#pragma once

#include <cstddef>
#include <type_traits>

#include "syntax/sample_format.hpp"

namespace tiny {

template <typename Sample>
inline constexpr int kDepth = sizeof(Sample) == 1 ? 8 : 10;

constexpr int clip_to_depth(int value, int depth) { return std::clamp(value, 0, (1 << depth) - 1); }

/// A position in a two-dimensional array whose type is known, for loops that must be fast.
template <typename Sample>
struct View {
  Sample* data = nullptr;
  std::ptrdiff_t stride = 0;

  [[nodiscard]] Sample* row(int y) const { return data + y * stride; }
  [[nodiscard]] View at(int x, int y) const { return {row(y) + x, stride}; }
  Sample& operator()(int x, int y) const { return row(y)[x]; }
  operator View<const Sample>() const { return {data, stride}; }  // NOLINT(google-explicit-constructor)
};

/// A position in a two-dimensional array of samples of either depth, which it does not own.
template <typename Byte>
struct BasicPlaneView {
  Byte* data = nullptr;
  int stride = 0;  ///< In bytes.
  int wide = 0;    ///< 1 if a sample takes two bytes.

  [[nodiscard]] int depth() const { return 8 + 2 * wide; }
  [[nodiscard]] BasicPlaneView at(int x, int y) const { return {data + (y * stride + x * (1 + wide)), stride, wide}; }
  int operator()(int x, int y) const { return wide != 0 ? as<std::uint16_t>()(x, y) : as<std::uint8_t>()(x, y); }
  int operator[](int x) const { return (*this)(x, 0); }

  /// Stores a value, clipped to the depth.
  void set(int x, int y, int value) const {
    if (wide != 0) {
      as<std::uint16_t>()(x, y) = clip_to_depth(value, 10);
    } else {
      as<std::uint8_t>()(x, y) = clip_to_depth(value, 8);
    }
  }

  template <typename Sample>
  [[nodiscard]] auto as() const {
    using Typed = std::conditional_t<std::is_const_v<Byte>, const Sample, Sample>;
    return View<Typed>{reinterpret_cast<Typed*>(data), stride >> (sizeof(Sample) - 1)};
  }
  operator BasicPlaneView<const Byte>() const { return {data, stride, wide}; }  // NOLINT(google-explicit-constructor)
};
using PlaneView = BasicPlaneView<std::uint8_t>;
using ConstPlaneView = BasicPlaneView<const std::uint8_t>;

/// Calls `work` with a zero of the view's sample type.
[[gnu::always_inline]] inline auto with_sample_type(ConstPlaneView view, auto work) {
  return view.wide != 0 ? work(std::uint16_t{}) : work(std::uint8_t{});
}

/// Working memory for samples of either depth. They start out undefined.
template <int kWidth, int kHeight>
class SampleBuffer {
 public:
  [[nodiscard]] PlaneView view(int depth) {
    const int wide = depth > 8 ? 1 : 0;
    return {reinterpret_cast<std::uint8_t*>(samples_.data()), kWidth << wide, wide};
  }

 private:
  alignas(64) std::array<std::uint16_t, kWidth * kHeight> samples_;
};

void copy_block(ConstPlaneView from, PlaneView to, Size size);
void fill_block(PlaneView to, Size size, int value);
/// Copies an area of a plane that may lie anywhere, clamping each coordinate to the plane.
void copy_clamped(ConstPlaneView plane, Size plane_size, Rect area, PlaneView to);
inline constexpr int kMargin = 16;
/// Repeats the first and the last sample of each row, `kMargin` times outwards.
void extend_rows(PlaneView rows, Size size);
/// Mixes `quarters` / 4 of `from` into `to`.
void blend_block(ConstPlaneView from, int quarters, Size size, PlaneView to);

}  // namespace tiny
