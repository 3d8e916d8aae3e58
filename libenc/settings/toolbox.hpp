// What every part of the encoder needs: the kernels for this CPU, the preset's effort and the tuning metric.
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
  std::shared_ptr<const PictureFilters> fixed = fixed_filters();  ///< The lookahead's interpolation filters.
};

/// One plane of a block, with room for kernels to write past its edge.
using BlockBuffer = SampleBuffer<kMaxCtuSize, kMaxCtuSize>;

}  // namespace tiny
