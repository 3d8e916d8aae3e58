#include "libdec/inter/bdof.hpp"

#include <bit>
#include <cstdlib>

#include "libdec/inter/weights.hpp"

namespace tiny {

BdofFailures bdof_failures(const BdofSettings& settings, Size size, const MotionSyntax& modes, const Motion& motion,
                           const std::array<ReferenceSyntax, 2>& refs) {
  unsigned failures = 0;
  const auto fails = [&](BdofVerdict as, bool if_true) { failures |= unsigned{if_true} << static_cast<int>(as); };
  fails(BdofVerdict::Disabled, !settings.enabled);
  fails(BdofVerdict::NotBi, !motion.is_bi());
  fails(BdofVerdict::SameSide, motion.is_bi() && (refs[0].delta > 0) == (refs[1].delta > 0));
  fails(BdofVerdict::UnequalDistance, motion.is_bi() && std::abs(refs[0].delta) != std::abs(refs[1].delta));
  fails(BdofVerdict::Affine, modes.affine);
  fails(BdofVerdict::Sbtmvp, modes.sbtmvp);
  fails(BdofVerdict::Ciip, modes.ciip);
  fails(BdofVerdict::Smvd, modes.smvd);
  fails(BdofVerdict::Bcw, motion.bcw_idx != 0);
  fails(BdofVerdict::Weighted, is_weighted(refs[0]) || is_weighted(refs[1]));
  fails(BdofVerdict::Scaled, refs[0].scaled || refs[1].scaled);
  fails(BdofVerdict::TooSmall, size.w < 8 || size.h < 8 || size.w * size.h < settings.min_area);
  return failures;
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

bool BdofExit::skips(int difference, int samples) {
  const bool agree = difference < settings_.exit_threshold * samples;
  agreed_ += agree;
  return agree || (settings_.upper_threshold > 0 && difference > settings_.upper_threshold * samples);
}

void bdof_predict(const Kernels& kernels, const BdofSettings& settings, const std::array<FinePrediction, 2>& fine,
                  const std::array<ConstPlaneView, 2>& nearest, Size size, PlaneView to, BdofLog* log) {
  constexpr int kSide = FlowBlock::kMaxSide;
  const auto part = [&](int x, int y, int width) {
    return FlowBlock{{fine[0].row(y) + x, fine[1].row(y) + x},
                     {nearest[0].at(x, y), nearest[1].at(x, y)},
                     {std::min(width, size.w - x), std::min(kSide, size.h - y)},
                     settings.window,
                     settings.solver};
  };
  BdofExit exit(settings);
  for (int y = 0; y < size.h; y += kSide) {
    std::array<bool, kMaxCtuSize / kSide> plain{};
    for (int x = 0; x < size.w && settings.exit_rule != BdofExitRule::None; x += kSide) {
      const FlowBlock sub = part(x, y, kSide);
      const int samples = sub.size.w * sub.size.h / 2;
      const int difference = exit.gave_up() ? -1 : kernels.flow_difference(sub);
      plain[x / kSide] = exit.gave_up() || exit.skips(difference, samples);
      if (log != nullptr) [[unlikely]] {
        log->push_back({{x, y, sub.size.w, sub.size.h}, difference, samples, plain[x / kSide]});
      }
    }
    for (int x = 0; x < size.w;) {
      // The kernels do two sub-blocks in little more time than one.
      const bool two_alike = x + 2 * kSide <= size.w && plain[x / kSide] == plain[x / kSide + 1];
      const FlowBlock sub = part(x, y, two_alike ? 2 * kSide : kSide);
      if (plain[x / kSide]) {
        kernels.average(sub.fine[0], sub.fine[1], sub.size, to.at(x, y));
      } else {
        kernels.optical_flow(sub, to.at(x, y));
      }
      x += sub.size.w;
    }
  }
}

}  // namespace tiny
