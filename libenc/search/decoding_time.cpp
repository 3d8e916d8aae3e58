#include "libenc/search/decoding_time.hpp"

#include "libenc/dsp/portable_math.hpp"

namespace tiny {

float cycle_price(const EncoderSettings& settings, double qp) {
  const float price = settings.fast_decode ? kFastDecodeCyclePrice : kUsualCyclePrice;
  return price * static_cast<float>(portable_exp2((32 - std::clamp(qp, 20.0, 44.0)) / kQpPerPriceDoubling));
}

float prediction_cycles(const InterBlock& block, const InterPredictor& predictor) {
  float cycles = 0;
  for (int list = 0; list < 2; ++list) {
    if (!block.motion.uses(list)) continue;
    const MotionVector mv = block.motion.mv[list];
    const int passes = int{(mv.x & 15) != 0} + int{(mv.y & 15) != 0};
    cycles += kInterpolationCycles[passes] * static_cast<float>(block.area.w * block.area.h);
  }
  if (!block.bdof) return cycles;
  for (const FlowSubBlock& sub : predictor.flow_sub_blocks()) {
    if (!sub.plain)
      cycles += (kBdofCycles + (block.dmvr ? kDmvrCycles : 0)) * static_cast<float>(sub.area.w * sub.area.h);
  }
  return cycles;
}

}  // namespace tiny
