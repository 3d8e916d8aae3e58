#include "libenc/search/search_state.hpp"

#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/masking.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {

Rect PictureWork::analysis_area(Rect area, int block) const {
  const Size input = lookahead.frame().size();
  const Size coded = context.header.size;
  const auto column = [&](int x) { return std::min(x, coded.w - 1) * input.w / coded.w / block; };
  const auto row = [&](int y) { return std::min(y, coded.h - 1) * input.h / coded.h / block; };
  return {column(area.x), row(area.y), column(area.right() - 1) - column(area.x) + 1,
          row(area.bottom() - 1) - row(area.y) + 1};
}

Lambda::Lambda(const PictureWork& picture, Rect area, int qp_penalty) {
  if (picture.context.header.lossless) {
    inverse.fill(1e6F);
    satd = 1;
    return;
  }
  const Rect blocks = picture.analysis_area(area);
  const SourcePicture& analysed = picture.lookahead;
  // The area's own AQ offset replaces those of its lookahead blocks, since it may be smaller than one of them.
  const bool uses_aq = picture.tools.tune == Tune::Ssim;
  const float aq_offset =
      uses_aq ? aq_offset_of(analysed.visibility, picture.analysis_area(area, kVisibilityBlock)) : 0;
  double weight = 0;
  for (int y = blocks.y; y < blocks.bottom(); ++y) {
    for (int x = blocks.x; x < blocks.right(); ++x) {
      const float own_qp = picture.qps.at(x, y) - analysed.analysis.at(x, y).aq_offset + aq_offset;
      weight += portable_exp2((static_cast<float>(12 - qp_penalty) - own_qp) / 3);
    }
  }
  weight /= blocks.w * blocks.h;
  const int shift = picture.context.sequence.dependent_quantisation ? kDependentQpShift : 0;
  qp = std::clamp(static_cast<int>(12.5 - 3 * portable_log2(weight)) + shift, 0, kMaxQp);
  inverse[0] = static_cast<float>(weight / kLambdaScale);
  inverse[1] = inverse[2] = inverse[0] * (picture.source.format().shift(1) == 1 ? kChromaWeight420 : kChromaWeight444);
  if (uses_aq) inverse[1] = inverse[2] *= kSsimChromaShare;
  satd = kSatdScale / std::sqrt(inverse[0]);
}

SearchState::SearchState(PictureWork& work, const SliceHeader& slice_header)
    : picture(work),
      effort(work.effort),
      measures(work.tools.measures),
      headers{work.context.sequence, work.context.header, slice_header},
      format(headers.sequence.samples),
      shape(headers),
      running{slice_header.qp} {}

float SearchState::prediction_bits(CodingUnit& unit) const {
  return count_bits(costs, [&](auto& c) { cu_prediction(c, headers, near, unit); });
}

float SearchState::qp_bits(CodingUnit& unit) const {
  if (!running.qp_delta_due) return 0;
  unit.qp_delta = static_cast<std::int8_t>((group_qp - running.qp + 78) % (kMaxQp + 1) - 26);
  return count_bits(costs, [&](auto& c) { qp_change(c, unit); });
}

}  // namespace tiny
