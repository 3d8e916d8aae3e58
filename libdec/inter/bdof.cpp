#include "libdec/inter/bdof.hpp"

#include "libdec/inter/weights.hpp"

namespace tiny {

BdofFailures bdof_failures(const BdofSettings& settings, Size size, const MotionSyntax& modes, const Motion& motion,
                           const std::array<ReferenceSyntax, 2>& refs) {
  using enum BdofVerdict;
  const bool equal_weights = refs[0].weight_delta == refs[1].weight_delta && refs[0].offset == refs[1].offset;
  unsigned failures = 0;
  const auto fails = [&](BdofVerdict as, bool if_true) { failures |= unsigned{if_true} << static_cast<int>(as); };
  fails(Disabled, !settings.enabled);
  fails(NotBi, !motion.is_bi());
  fails(SameSide, motion.is_bi() && (refs[0].delta > 0) == (refs[1].delta > 0));
  fails(UnequalDistance, motion.is_bi() && std::abs(refs[0].delta) != std::abs(refs[1].delta) &&
                             !settings.waives(Waiver::UnequalDistance));
  fails(Affine, modes.affine);
  fails(Sbtmvp, modes.sbtmvp);
  fails(Ciip, modes.ciip && !settings.waives(Waiver::Ciip));
  fails(Smvd, modes.smvd && !settings.waives(Waiver::Smvd));
  fails(Bcw, motion.bcw_idx != 0);
  fails(Weighted,
        (is_weighted(refs[0]) || is_weighted(refs[1])) && !(equal_weights && settings.waives(Waiver::EqualWeights)));
  fails(Scaled, refs[0].scaled || refs[1].scaled);
  fails(TooSmall, size.w < 8 || size.h < 8 || size.w * size.h < settings.min_area);
  fails(TooLarge, std::max(size.w, size.h) > settings.max_size);
  return failures;
}

void test_sub_blocks(const Kernels& kernels, const BdofSettings& settings, const FlowBlock& block, bool whole,
                     std::vector<FlowSubBlock>& to) {
  const Size size = block.size;
  constexpr int kSide = FlowBlock::kMaxSide;
  SubBlockDifferences of_samples;
  if (whole) kernels.sample_differences(block.nearest[0], block.nearest[1], size, of_samples);
  to.clear();
  int agreed = 0;
  for (int y = 0; y < size.h; y += kSide) {
    for (int x = 0; x < size.w; x += kSide) {
      FlowSubBlock& sub = to.emplace_back();
      sub.area = cut_to({x, y, kSide, kSide}, size);
      if (settings.exit_rule == BdofExitRule::None) continue;

      // Once the predictions of two sub-blocks have agreed, this rule skips BDOF in the rest of the block.
      sub.plain = settings.exit_rule == BdofExitRule::RestOfBlock && agreed >= 2;
      if (sub.plain) continue;

      const int at = y * FinePrediction::kStride + x;
      sub.difference = whole ? of_samples[y / kSide][x / kSide] << (14 - block.nearest[0].depth())
                             : kernels.flow_difference(block.fine[0] + at, block.fine[1] + at, sub.area.size());
      const bool agree = sub.difference < settings.exit_threshold * sub.samples();
      const bool unlike = settings.upper_threshold > 0 && sub.difference > settings.upper_threshold * sub.samples();
      sub.plain = agree || unlike;
      agreed += int{agree};
    }
  }
}

BdofFailures bdof_failures(const PictureContext& picture, Size size, const MotionSyntax& modes, const Motion& motion) {
  std::array<ReferenceSyntax, 2> refs{};
  for (int list = 0; list < 2; ++list) {
    if (motion.uses(list)) refs[list] = static_cast<const ReferenceSyntax&>(picture.reference(motion, list));
  }
  return bdof_failures(picture.sequence.bdof, size, modes, motion, refs);
}

BdofVerdict bdof_verdict(BdofFailures failures) {
  return failures.none() ? BdofVerdict::Applied : static_cast<BdofVerdict>(std::countr_zero(failures.to_ulong()));
}

}  // namespace tiny
