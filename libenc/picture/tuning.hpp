// The constants that tune picture/. None is part of the format. Each was set by BD-rate on the benchmark's clips
// (docs/benchmarking.md); settings/presets.hpp has those that change with the preset.
#pragma once

namespace tiny {

/// Blocks stop at QP 51, but lambda can go on rising as if the QP were as high as this.
inline constexpr double kMaxStartQp = 90;

// Filters.

/// The share of an interpolation filter's estimated gain that is believed. The Wiener filter would win some of the
/// same.
inline constexpr double kFilterTrust = 0.7;
/// A Wiener filter's gain is measured on half of the rows, to which it is fitted too well.
inline constexpr double kWienerTrust = 0.85;

}  // namespace tiny
