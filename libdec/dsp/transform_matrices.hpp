// The DCT-II and DST-VII matrices (specification: Tables), as scripts/python/training/derive_tables.py computes them.
#pragma once

#include <array>
#include <cstdint>

namespace tiny {

enum class TransformType : std::uint8_t { Dct, Dst };
inline constexpr int kMaxDstLog2 = 4;

/// 256 * sqrt(2) * cos(pi * k / 64).
inline constexpr std::array<int, 33> kCosines{362, 362, 360, 358, 355, 351, 346, 341, 334, 327, 319,
                                              311, 301, 291, 280, 268, 256, 243, 230, 216, 201, 186,
                                              171, 155, 139, 122, 105, 88,  71,  53,  35,  18,  0};

/// 512 * sqrt(N / (2N + 1)) * sin(pi * k / (2N + 1)), for N = 4, 8 and 16.
inline constexpr std::array<std::array<int, 17>, 3> kSines{{
    {0, 117, 219, 296, 336},
    {0, 65, 127, 185, 237, 280, 314, 338, 350},
    {0, 34, 67, 100, 133, 163, 193, 220, 246, 269, 290, 309, 324, 337, 346, 353, 356},
}};

/// Sample `i` of the basis function of frequency `k`, in a block of 2^log2. Each has a norm of 256 * sqrt(2^log2).
constexpr int basis_sample(TransformType type, int log2, int k, int i) {
  if (type == TransformType::Dst) {
    const int half_turn = (2 << log2) + 1;
    const int angle = (2 * k + 1) * (i + 1) % (2 * half_turn);
    const int within = angle % half_turn;
    return (angle < half_turn ? 1 : -1) * kSines[log2 - 2][2 * within < half_turn ? within : half_turn - within];
  }
  if (k == 0) return 256;
  const int turned = (k * (2 * i + 1) << (5 - log2)) % 128;
  const int angle = turned <= 64 ? turned : 128 - turned;
  return angle <= 32 ? kCosines[angle] : -kCosines[64 - angle];
}

/// Entry (k, i) of a matrix for N samples is at k * N + i.
using Matrix = std::array<std::int16_t, 32 * 32>;

/// One matrix for each transform type and size, with `entry(type, log2, index)` at each index.
class Matrices {
 public:
  explicit constexpr Matrices(auto entry) {
    for (const TransformType type : {TransformType::Dct, TransformType::Dst}) {
      for (int log2 = 2; log2 <= (type == TransformType::Dst ? kMaxDstLog2 : 5); ++log2) {
        for (int index = 0; index < 1 << 2 * log2; ++index) {
          all_[slot(type, log2)][index] = static_cast<std::int16_t>(entry(type, log2, index));
        }
      }
    }
  }
  constexpr const Matrix& operator()(TransformType type, int log2) const { return all_[slot(type, log2)]; }

 private:
  static constexpr int slot(TransformType type, int log2) { return 4 * static_cast<int>(type) + log2 - 2; }
  alignas(64) std::array<Matrix, 7> all_{};
};

inline constexpr Matrices kMatrices([](TransformType type, int log2, int index) {
  return basis_sample(type, log2, index >> log2, index % (1 << log2));
});

}  // namespace tiny
