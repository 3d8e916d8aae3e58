// The encoder's own kernels: the distortion measures SAD, SSE and SATD, and the forward transform. The scalar versions
// define the results, and the SIMD versions match them exactly. A kernel may read one vector past the end of a row.
#pragma once

#include <cstdint>
#include <string_view>

#include "libdec/dsp/kernels.hpp"

namespace tiny {

struct CoefficientSurvey {
  std::uint64_t groups = 0;  ///< Bit 8 * y + x is set if that 4x4 group has a magnitude of at least the threshold.
  int magnitudes = 0;        ///< The sum of all magnitudes in the block.
};

/// Sides are multiples of 4, up to 128. Results are on the scale of 8-bit samples at either depth.
struct Measures {
  int (*sad)(ConstPlaneView a, ConstPlaneView b, Size size);
  float (*sse)(ConstPlaneView a, ConstPlaneView b, Size size);
  /// The sum of absolute Hadamard-transformed differences, at twice the orthonormal scale: a cheap estimate of what the
  /// residual costs to code. It uses 8x8 transforms if they fit, or else 4x4.
  int (*satd)(ConstPlaneView a, ConstPlaneView b, Size size);
  /// Transforms the residual a - b. The result has the scale of `dequantised`, in rows of 2^log2.
  void (*forward_transform)(ConstPlaneView a, ConstPlaneView b, int log2, TransformType basis, Matrix& to);
  CoefficientSurvey (*survey)(const Matrix& coefficients, int log2, int threshold);
  /// The dot product of two arrays whose length is a multiple of 32. The result must fit into 32 bits.
  int (*dot)(const std::int16_t* a, const std::int16_t* b, int length);
};

Measures scalar_measures();
/// Takes the same names as `kernels_for`.
Measures measures_for(std::string_view target);

}  // namespace tiny
