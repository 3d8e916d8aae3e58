// Pixel formats: how a file stores the samples of a picture, and ffmpeg's names for those layouts.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "syntax/sample_format.hpp"

namespace tiny {

/// The default is 8-bit planar 4:2:0.
struct SampleLayout {
  /// Planar; semi-planar, with Cb and Cr interleaved after the luma (NV12); or packed, in the order of the letters.
  enum class Packing { Planar, ChromaPairs, Yuyv, Uyvy };

  int depth = 8;   ///< Above 8, a sample takes two bytes.
  int planes = 3;  ///< 1 is grey; the fourth is alpha.
  int chroma_shift_x = 1;
  int chroma_shift_y = 1;
  Packing packing = Packing::Planar;
  bool cr_first = false;
  bool big_endian = false;
  bool high_bits = false;  ///< A sample is aligned to the top of its two bytes, as in P010.

  bool operator==(const SampleLayout&) const = default;
};

/// The format that holds these samples as they are, if Tiny has one.
std::optional<SampleFormat> exact_format(const SampleLayout& layout);

/// Such as "10-bit 4:2:0".
std::string describe(SampleFormat format);

struct PixelFormat {
  std::string name;
  SampleLayout layout;
  bool full_range = false;
};

/// Looks up a lower-case name such as "yuv420p10le", "gray", "nv12" or "i420". Returns nothing if we cannot read it.
std::optional<PixelFormat> pixel_format_named(std::string_view name);

/// For messages.
inline constexpr std::string_view kPixelFormatExamples =
    "one of ffmpeg's names for YUV or grey, such as yuv420p, yuv422p10le, gray, nv12, p010le or uyvy422";

}  // namespace tiny
