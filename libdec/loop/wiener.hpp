// The Wiener filter, a simple form of VVC's adaptive loop filter (ALF), runs after deblocking. Each CTU picks one of
// the picture's filters, or none (specification: Wiener filter). The arithmetic is in dsp/scalar_loop.cpp.
#pragma once

#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// Filters a frame in place, so it keeps an unfiltered copy of the current band and of the rows around it.
class WienerStage {
 public:
  void start(const PictureContext& picture);

  /// Bands must come in order. `choices` has an entry for each CTU of the band's CTU row.
  void filter_band(Frame& frame, int top, std::span<const WienerChoice> choices);

 private:
  static constexpr int kLeftRoom = 64;
  static int band_stride(int width) { return round_up(width, kMaxAreaSize) + 2 * kLeftRoom; }  ///< In samples.

  const PictureContext* picture_ = nullptr;
  std::array<std::vector<std::uint16_t>, kPlanes> copies_;
};

}  // namespace tiny
