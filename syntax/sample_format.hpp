// The bit depth and the chroma format (specification: Conventions; Samples). Version 1 has only 8-bit 4:2:0.
#pragma once

#include "syntax/element.hpp"
#include "syntax/geometry.hpp"

namespace tiny {

enum class ChromaFormat : std::uint8_t { Yuv420, Yuv400, Yuv444 };
template <>
inline constexpr auto kWords<ChromaFormat> = words("yuv420", "yuv400", "yuv444");

struct SampleFormat {
  int depth = 8;
  ChromaFormat chroma = ChromaFormat::Yuv420;

  [[nodiscard]] constexpr int planes() const { return chroma == ChromaFormat::Yuv400 ? 1 : kPlanes; }
  /// 1 for a plane that has half the samples in each direction, rounded up.
  [[nodiscard]] constexpr int shift(int plane) const { return plane > 0 && chroma == ChromaFormat::Yuv420 ? 1 : 0; }

  [[nodiscard]] constexpr Size in_plane(Size luma, int plane) const {
    const int s = shift(plane);
    return {(luma.w + s) >> s, (luma.h + s) >> s};
  }
  [[nodiscard]] constexpr Square in_plane(Square luma, int plane) const {
    const int s = shift(plane);
    return {luma.x >> s, luma.y >> s, luma.log2 - s};
  }
  [[nodiscard]] constexpr Rect in_plane(Rect luma, int plane) const {
    const int s = shift(plane);
    return {luma.x >> s, luma.y >> s, (luma.w + s) >> s, (luma.h + s) >> s};
  }

  bool operator==(const SampleFormat&) const = default;
};

constexpr int mid_grey(int depth) { return 1 << (depth - 1); }

}  // namespace tiny
