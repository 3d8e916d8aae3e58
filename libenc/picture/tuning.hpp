// Tuning constants for picture-level decisions. None is part of the format. Each was set by BD-rate on the benchmark's
// clips (docs/benchmarking.md); settings/presets.hpp has those that change with the preset.
#pragma once

namespace tiny {

/// The coded QP stops at 51, but rate control can go on raising lambda as if the QP were as high as this.
inline constexpr double kMaxStartQp = 90;

/// RDO multiplies an interpolation filter's estimated gain by this, as the Wiener filter would win some of the same.
inline constexpr double kFilterTrust = 0.7;
/// RDO multiplies a Wiener filter's gain by this, as the gain is measured on the rows that the filter is fitted to.
inline constexpr double kWienerTrust = 0.85;

}  // namespace tiny
