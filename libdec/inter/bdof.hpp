// Tool 5, bi-directional optical flow: which blocks get it, and which of their sub-blocks (specification: Optical
// flow). The arithmetic is in dsp/scalar_flow.cpp and dsp/flow_solvers.hpp.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <vector>

#include "libdec/picture/picture_context.hpp"

namespace tiny {

/// The conditions, each named for its failure, in the order in which they are tested.
enum class BdofVerdict : std::uint8_t {
  Disabled,
  NotBi,
  SameSide,
  UnequalDistance,
  Affine,
  Sbtmvp,
  Ciip,
  Smvd,
  Bcw,
  Weighted,
  Scaled,
  TooSmall,
  Applied,
};
template <>
inline constexpr auto kWords<BdofVerdict> = words("disabled", "not_bi", "same_side", "unequal_distance", "affine",
                                                  "sbtmvp", "ciip", "smvd", "bcw", "weighted", "scaled", "too_small",
                                                  "applied");

/// A bit for each condition that fails, at its place in `BdofVerdict`.
using BdofFailures = std::bitset<static_cast<int>(BdofVerdict::Applied)>;

/// `refs` are the block's references; a list that it does not use has the initial values.
BdofFailures bdof_failures(const BdofSettings& settings, Size size, const MotionSyntax& modes, const Motion& motion,
                           const std::array<ReferenceSyntax, 2>& refs);
BdofFailures bdof_failures(const PictureContext& picture, Size size, const MotionSyntax& modes, const Motion& motion);

/// The first condition that fails, or `Applied`.
BdofVerdict bdof_verdict(BdofFailures failures);

/// Decides for the sub-blocks of one block, in raster order, whether the flow is worth finding.
class BdofExit {
 public:
  explicit BdofExit(const BdofSettings& settings) : settings_(settings) {}

  /// True if the next sub-block needs no test: it takes the plain average.
  [[nodiscard]] bool gave_up() const { return settings_.exit_rule == BdofExitRule::RestOfBlock && agreed_ >= 2; }
  /// `difference` is the sum of absolute differences over `samples` samples of the two predictions.
  bool skips(int difference, int samples);

 private:
  const BdofSettings& settings_;
  int agreed_ = 0;
};

/// What the exit rule made of one sub-block, for --report.
struct BdofTest {
  Rect area;            ///< Within the block.
  int difference = -1;  ///< -1 if the rule had given up.
  int samples = 0;
  bool plain = false;
};
using BdofLog = std::vector<BdofTest>;

/// The luma prediction of an eligible block. `nearest` is the block's place in each reference, to the nearest sample.
void bdof_predict(const Kernels& kernels, const BdofSettings& settings, const std::array<FinePrediction, 2>& fine,
                  const std::array<ConstPlaneView, 2>& nearest, Size size, PlaneView to, BdofLog* log = nullptr);

}  // namespace tiny
