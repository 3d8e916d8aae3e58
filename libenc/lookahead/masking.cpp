#include "libenc/lookahead/masking.hpp"

#include <cmath>

#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/tuning.hpp"

namespace tiny {
namespace {

/// SSIM's windows lie this far apart, so each covers two by two tiles of this size.
constexpr int kTile = 4;
constexpr float kSsimConstant = 58;  ///< SSIM's C2, (0.03 * 255)^2.

/// The sums that give the variance of some samples, scaled to 8 bits.
struct Moments {
  int count = 0;
  int sum = 0;
  int squares = 0;

  Moments operator+(const Moments& other) const {
    return {count + other.count, sum + other.sum, squares + other.squares};
  }
  [[nodiscard]] float variance() const {
    return static_cast<float>(count * squares - sum * sum) / static_cast<float>(count * count);
  }
};

Grid<Moments> tiles_of(const Frame& frame) {
  const ConstPlaneView luma = frame.plane(0);
  Grid<Moments> tiles(frame.size(), kTile);
  for (int y = 0; y < tiles.size.h * kTile; ++y) {
    for (int x = 0; x < tiles.size.w * kTile; ++x) {
      const int sample = luma(x, y) >> (luma.depth() - 8);
      Moments& tile = tiles(x / kTile, y / kTile);
      tile = tile + Moments{1, sample, sample * sample};
    }
  }
  return tiles;
}

/// The mean weight of the four windows that cover a tile.
float weight_of(const Grid<Moments>& tiles, int x, int y) {
  float weights = 0;
  for (const int other_y : {y - 1, y + 1}) {
    for (const int other_x : {x - 1, x + 1}) {
      const Moments window = tiles.at(x, y) + tiles.at(other_x, y) + tiles.at(x, other_y) + tiles.at(other_x, other_y);
      weights += 1 / (2 * window.variance() + kSsimConstant);
    }
  }
  return weights / 4;
}

}  // namespace

Grid<Visibility> analyse_visibility(const Frame& frame) {
  const Grid<Moments> tiles = tiles_of(frame);
  Grid<Visibility> grid(frame.size(), kVisibilityBlock);
  for (int y = 0; y < tiles.size.h; ++y) {
    for (int x = 0; x < tiles.size.w; ++x) {
      const float error = std::sqrt(tiles.at(x, y).variance() + kLeastVariance);
      Visibility& cell = grid(x * kTile / kVisibilityBlock, y * kTile / kVisibilityBlock);
      cell.error += error;
      cell.weighted += error * weight_of(tiles, x, y);
    }
  }
  return grid;
}

float aq_offset_of(const Grid<Visibility>& grid, Rect cells) {
  Visibility total;
  for (int y = cells.y; y < cells.bottom(); ++y) {
    for (int x = cells.x; x < cells.right(); ++x) {
      total.error += grid.at(x, y).error;
      total.weighted += grid.at(x, y).weighted;
    }
  }
  return static_cast<float>(kAqStrength * portable_log2(total.error / total.weighted / kUsualMasking));
}

}  // namespace tiny
