// What every part of the encoder works with.
#pragma once

#include "libdec/inter/filter_sets.hpp"
#include "libenc/dsp/measures.hpp"
#include "libenc/presets.hpp"

namespace tiny {

struct Toolbox {
  explicit Toolbox(const EncoderSettings& settings)
      : kernels(kernels_for(settings.cpu)), measures(measures_for(settings.cpu)), effort(effort_of(settings.preset)) {}

  Kernels kernels;
  Measures measures;
  Effort effort;
  PositionFilters fixed = fixed_filters();
};

/// Room for one plane of a block, and for kernels to overshoot.
class BlockBuffer {
 public:
  [[nodiscard]] PlaneView view() { return {samples_.data(), kStride}; }
  [[nodiscard]] ConstPlaneView view() const { return {samples_.data(), kStride}; }

 private:
  static constexpr int kStride = 2 * kMaxCtuSize;
  alignas(64) std::array<std::uint8_t, kStride * kMaxCtuSize> samples_;
};

}  // namespace tiny
