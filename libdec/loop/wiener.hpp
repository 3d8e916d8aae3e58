// The second loop filter: each coding tree unit picks one of the picture's small Wiener filters, or none
// (specification: Wiener filter). The arithmetic is in dsp/scalar_loop.cpp.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// Filters in place, so it keeps a copy of each band as it was, with the rows around it.
class WienerStage {
 public:
  void start(const PictureContext& picture);

  /// Bands must come in order. `choices` are those of the band's row of coding tree units.
  void filter_band(Frame& frame, int top, std::span<const WienerChoice> choices);

 private:
  static constexpr int kLeftRoom = 64;
  static int band_stride(int width) { return round_up(width, kMaxAreaSize) + 2 * kLeftRoom; }  ///< In samples.

  const PictureContext* picture_ = nullptr;
  std::array<std::vector<std::uint16_t>, kPlanes> copies_;
};

}  // namespace tiny
