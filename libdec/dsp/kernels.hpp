// The table of sample kernels. The scalar kernels, in scalar_*.cpp, define the results and are the ones to read. The
// vector (SIMD) kernels, in vector/, fill the same table and give the same samples for every input.
//
// A kernel may read a vector's length past the ends of the rows that it is given. Those marked "overshoots" may also
// write rubbish right of their block, up to the next multiple of 16 columns (32 for blocks wider than 16). That does no
// harm, since whatever lies right of a block is predicted after it.
#pragma once

#include <string>
#include <string_view>

#include "libdec/dsp/filter.hpp"
#include "libdec/dsp/plane.hpp"
#include "libdec/dsp/transform_matrices.hpp"
#include "syntax/picture_header.hpp"

namespace tiny {

/// An inter prediction before its final rounding: 14 bits at either depth, not clipped. The specification calls it I.
class FinePrediction {
 public:
  static constexpr int kStride = kMaxAreaSize;
  [[nodiscard]] std::int16_t* row(int y) { return &samples_[kSlack + y * kStride]; }
  [[nodiscard]] const std::int16_t* row(int y) const { return &samples_[kSlack + y * kStride]; }

 private:
  static constexpr int kSlack = 32;
  alignas(64) std::array<std::int16_t, kStride * kMaxAreaSize + 2 * kSlack> samples_;
};

/// The integer position of a block in a reference, and the filters for its fractional part. Version 2: if a filter is
/// `diagonal`, there is a single pass along the diagonals of the square from (0, 0) to (1, 1). `horizontal` runs from
/// (0, 0) down to the right, and `vertical` from (1, 0) down to the left. If both exist, the result is their mean.
struct Interpolation {
  ConstPlaneView source;
  const Filter* horizontal = &kNoPass;
  const Filter* vertical = &kNoPass;

  [[nodiscard]] bool is_whole() const { return horizontal->length + vertical->length == 0; }
};

/// The same position in Cb and in Cr. Both planes must lie in one array and have the same stride.
using ChromaViews = std::array<PlaneView, 2>;

/// Like `Interpolation`, for both chroma planes, with the cubic filters of these phases.
struct ChromaInterpolation {
  std::array<ConstPlaneView, 2> source;
  int phase_x = 0;  ///< In 1/32 sample.
  int phase_y = 0;

  [[nodiscard]] Interpolation of_plane(int i) const;
};

/// For RPR: column i of the block lies at start + i * step, in 1/1024 sample from `source`. Rows work the same way.
struct ScaledInterpolation {
  ConstPlaneView source;
  int start_x = 0;  ///< Below 1024.
  int step_x = 0;   ///< 128 to 2048.
  int start_y = 0;
  int step_y = 0;
  std::span<const Filter> phases;  ///< 16 or 32 coarse filters.

  [[nodiscard]] const Filter& filter_at(int position) const { return phases[(position & 1023) * phases.size() >> 10]; }
};

/// prediction = clip((w0 * I0 + w1 * I1 + offset) >> (kBits - depth)). The weights fit 16 bits.
struct Weights {
  static constexpr int kBits = 23;
  int w0 = 0;
  int w1 = 0;
  int offset = 0;
};

/// One BDOF sub-block, with sides of 8, 12 or 16 samples. `optical_flow` also accepts a width of 32, meaning two
/// sub-blocks side by side, which is twice as fast with the widest SIMD registers.
struct FlowBlock {
  static constexpr int kMaxSide = 16;
  std::array<const std::int16_t*, 2> fine;  ///< Pointers into the two `FinePrediction`s.
  std::array<ConstPlaneView, 2> nearest;    ///< The nearest whole sample in each reference, for the border.
  Size size;
  int window = 6;
  BdofSolver solver = BdofSolver::Basic;

  [[nodiscard]] FlowBlock part(Rect area) const {
    const int start = area.y * FinePrediction::kStride + area.x;
    const std::array moved{nearest[0].at(area.x, area.y), nearest[1].at(area.x, area.y)};
    return {{fine[0] + start, fine[1] + start}, moved, area.size(), window, solver};
  }
};

/// A SAD for each sub-block of a block, by row and then by column.
using SubBlockDifferences = std::array<std::array<int, 4>, 4>;

inline constexpr int kDmvrRange = 2;
/// DMVR's sums of absolute differences (SAD), by the offset's y and then its x, each from -kDmvrRange on.
using MirroredDifferences = std::array<std::array<int, 2 * kDmvrRange + 1>, 2 * kDmvrRange + 1>;

/// Dequantised coefficients, in rows of 2^log2. All are zero beyond the first `extent` columns and rows.
struct CoefficientBlock {
  const std::int16_t* values = nullptr;
  int log2 = 0;
  Size extent;
  TransformType basis = TransformType::Dct;
};

/// The reference samples of an intra block of N: corner[1..2N] run along the top, corner[-1..-2N] down the left.
/// One more sample at each end repeats the last.
using IntraEdge = ConstPlaneView;

/// The deblocking thresholds of four segments of an edge, scaled for 8 bits. A `tc` of 0 leaves the segment alone.
struct EdgeLimits {
  std::array<std::uint8_t, 4> tc{};
  std::array<std::uint8_t, 4> beta{};
};

/// The offsets of the Wiener filter's taps. Each also applies at the opposite offset.
inline constexpr std::array<std::array<int, 2>, kWienerTaps> kWienerOffsets{
    {{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {2, 0}, {0, 2}, {3, 0}, {0, 3}}};
inline constexpr int kWienerReach = 3;
inline constexpr int kWienerBits = 7;
constexpr int wiener_clip(const WienerFilter& filter, int depth) { return (4 << (filter.clip_idx + depth - 8)) - 1; }

struct Kernels {
  // Inter prediction. All overshoot. Sides are even, from 2 to 64.
  void (*interpolate)(const Interpolation& from, Size size, FinePrediction& to);
  void (*interpolate_round)(const Interpolation& from, Size size, PlaneView to);
  void (*interpolate_average)(const Interpolation& from, Size size, const FinePrediction& other, PlaneView to);
  /// Predicts both 4:2:0 chroma planes, from one reference or the average of two. Sides are at most 32.
  void (*predict_chroma)(std::span<const ChromaInterpolation> from, Size size, const ChromaViews& to);
  void (*interpolate_scaled)(const ScaledInterpolation& from, Size size, FinePrediction& to);
  void (*average)(const std::int16_t* i0, const std::int16_t* i1, Size size, PlaneView to);
  /// What `average` gives if both predictions are whole samples, without the way through 14 bits.
  void (*average_samples)(ConstPlaneView a, ConstPlaneView b, Size size, PlaneView to);
  void (*weigh)(const FinePrediction& i0, const FinePrediction& i1, const Weights& weights, Size size, PlaneView to);
  /// For BDOF's early exit: the sum of absolute differences (SAD) between the two predictions, over rows 0, 2, ...
  int (*flow_difference)(const std::int16_t* i0, const std::int16_t* i1, Size size);
  /// The same between whole samples, for all sub-blocks of a block. Its sides are multiples of 4.
  void (*sample_differences)(ConstPlaneView a, ConstPlaneView b, Size size, SubBlockDifferences& to);
  void (*optical_flow)(const FlowBlock& block, PlaneView to);
  /// For DMVR: at each offset, the SAD over rows 0, 2, ... between `a` moved by that offset and `b` moved the opposite
  /// way. Sides are 8, 12 or 16.
  void (*mirrored_differences)(ConstPlaneView a, ConstPlaneView b, Size size, MirroredDifferences& to);

  // Intra prediction and residual, for squares of 4 to 32.
  void (*intra_planar)(IntraEdge corner, int log2, PlaneView to);
  void (*intra_directional)(IntraEdge corner, int log2, int mode, PlaneView to);
  /// CfL: adds alpha/16 of (luma - its mean) to a chroma block. `shift` is 1 if the luma block is twice as large.
  void (*add_cfl)(ConstPlaneView luma, int shift, int log2, int alpha, PlaneView chroma);
  void (*add_inverse_transform)(const CoefficientBlock& block, PlaneView to);

  // Loop filters. `at` is the first sample right of or below the edge. Index 0 is for vertical edges, 1 for horizontal.
  std::array<void (*)(PlaneView at, const EdgeLimits& limits), 2> deblock_luma;                  ///< 16 samples long.
  std::array<void (*)(PlaneView cb, PlaneView cr, const EdgeLimits& limits), 2> deblock_chroma;  ///< 8 samples long.
  /// The width is 8, 16, 32 or 64.
  void (*wiener)(ConstPlaneView from, const WienerFilter& filter, Size size, PlaneView to);
};

/// The names that `kernels_for` takes besides "auto": the fastest first, "scalar" last.
std::vector<std::string> kernel_targets();
/// Throws std::invalid_argument for a name that this machine cannot run.
Kernels kernels_for(std::string_view target);

void use_scalar_inter(Kernels& kernels);
void use_scalar_flow(Kernels& kernels);
void use_scalar_intra(Kernels& kernels);
void use_scalar_transform(Kernels& kernels);
void use_scalar_loop(Kernels& kernels);

}  // namespace tiny
