// What every part of the encoder works with.
#pragma once

#include "libdec/inter/switched_filters.hpp"
#include "libenc/dsp/measures.hpp"
#include "libenc/settings/presets.hpp"

namespace tiny {

struct Toolbox {
  explicit Toolbox(const EncoderSettings& settings)
      : kernels(kernels_for(settings.cpu)),
        measures(measures_for(settings.cpu)),
        effort(effort_of(settings.preset)),
        tune(settings.tune) {}

  Kernels kernels;
  Measures measures;
  Effort effort;
  Tune tune;
  std::shared_ptr<const PictureFilters> fixed = fixed_filters();  ///< For the lookahead.
};

/// Room for one plane of a block, and for kernels to overshoot.
using BlockBuffer = SampleBuffer<kMaxCtuSize, kMaxCtuSize>;

}  // namespace tiny
