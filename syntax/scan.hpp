// The order in which coefficients are visited (specification: Residual coding).
// A block is cut into groups of 4x4. The groups, and the coefficients in each, go by diagonals, up and to the right.
#pragma once

#include <array>
#include <cstdint>

namespace tiny {

struct ScanPosition {
  std::uint8_t x = 0;
  std::uint8_t y = 0;
};

struct DiagonalScan {
  std::array<ScanPosition, 64> position{};
  std::array<std::array<std::uint8_t, 8>, 8> index{};  ///< The reverse: by y, then x.
};

constexpr DiagonalScan diagonal_scan(int side) {
  DiagonalScan scan;
  std::uint8_t count = 0;
  for (int diagonal = 0; diagonal < 2 * side - 1; ++diagonal) {
    for (int x = 0, y = diagonal; y >= 0; ++x, --y) {
      if (x >= side || y >= side) continue;
      scan.position[count] = {static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(y)};
      scan.index[y][x] = count++;
    }
  }
  return scan;
}

inline constexpr int kGroupSize = 16;
/// For squares with sides of 1, 2, 4 and 8.
inline constexpr std::array<DiagonalScan, 4> kScans{diagonal_scan(1), diagonal_scan(2), diagonal_scan(4),
                                                    diagonal_scan(8)};
inline constexpr const DiagonalScan& kScanInGroup = kScans[2];
constexpr const DiagonalScan& scan_of_groups(int log2_size) { return kScans[log2_size - 2]; }

}  // namespace tiny
