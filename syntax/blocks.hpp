// The values that slice data carries: coding units (CUs), transform blocks and levels (specification: Slice data). They
// hold only what is in the stream. Modes, motion vectors and QPs are derived from them later, in libdec.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "syntax/coder.hpp"

namespace tiny {

enum class CuMode : std::uint8_t { Intra, Inter, Skip };

/// HEVC's PartMode: 2Nx2N, 2NxN, Nx2N, NxN, and the asymmetric (AMP) 2NxnU, 2NxnD, nLx2N and nRx2N.
enum class Partition : std::uint8_t { Whole, Rows, Columns, Quarters, ThinTop, ThinBottom, ThinLeft, ThinRight };
enum class ChromaMode : std::uint8_t { AsLuma, Planar, Dc, Horizontal, Vertical, Cfl };
enum class Direction : std::uint8_t { List0, List1, Bi };
enum class MvResolution : std::uint8_t { Quarter, Integer, Eighth, Half };
enum class BlockFilter : std::uint8_t { Regular, Smooth, Sharp };
enum class OffsetWay : std::uint8_t { Right, Left, Down, Up };

// clang-format off
template <> inline constexpr auto kWords<Partition> =
    words("2Nx2N", "2NxN", "Nx2N", "NxN", "2NxnU", "2NxnD", "nLx2N", "nRx2N");
template <> inline constexpr auto kWords<ChromaMode> =
    words("as_luma", "planar", "dc", "horizontal", "vertical", "cfl");
template <> inline constexpr auto kWords<Direction> = words("list0", "list1", "bi");
template <> inline constexpr auto kWords<MvResolution> = words("quarter", "integer", "eighth", "half");
template <> inline constexpr auto kWords<BlockFilter> = words("regular", "smooth", "sharp");
template <> inline constexpr auto kWords<OffsetWay> = words("right", "left", "down", "up");
// clang-format on

constexpr bool is_asymmetric(Partition p) { return p >= Partition::ThinTop; }
constexpr int block_count(Partition p) { return p == Partition::Whole ? 1 : p == Partition::Quarters ? 4 : 2; }
constexpr bool uses_list(Direction d, int list) { return d == Direction::Bi || static_cast<int>(d) == list; }

/// Where each partition cuts the CU, in quarters of its side. 4 means no cut.
inline constexpr std::array<Size, 8> kCuts{{{4, 4}, {4, 2}, {2, 4}, {2, 2}, {4, 1}, {4, 3}, {1, 4}, {3, 4}}};

/// Prediction block `i` of a coding unit.
constexpr Rect partition_block(Square unit, Partition partition, int i) {
  if (partition == Partition::Whole) return unit.rect();
  const Size cut = kCuts[static_cast<int>(partition)];
  const int size = unit.size();
  Rect block{unit.x, unit.y, cut.w * size / 4, cut.h * size / 4};
  const bool right = cut.w < 4 && i % 2 == 1;
  const bool below = cut.w < 4 ? i >= 2 : i == 1;
  if (right) block = {block.right(), block.y, size - block.w, block.h};
  if (below) block = {block.x, block.bottom(), block.w, size - block.h};
  return block;
}

inline constexpr int kIntraModes = 35;
inline constexpr int kMaxCflAlpha = 16;
inline constexpr int kAffineMergeCount = 2;
inline constexpr int kMaxMergeOffset = 4;
inline constexpr int kBcwCount = 5;
inline constexpr int kMaxMagnitude = 32767;  ///< The limit of a motion vector difference or a coefficient level.

struct IntraModeSyntax {
  bool mpm_flag = true;
  std::uint8_t mpm_idx = 0;
  std::uint8_t rem_mode = 0;
};

struct VectorDifference {
  std::int16_t x = 0;
  std::int16_t y = 0;
};

struct MotionSyntax {
  bool merge = false;
  bool sbtmvp = false;
  bool affine = false;
  bool ciip = false;
  bool smvd = false;
  std::uint8_t merge_idx = 0;
  std::uint8_t offset = 0;                  ///< Version 2: the distance of MMVD, or 0 for none.
  OffsetWay offset_way = OffsetWay::Right;  ///< Version 2: the direction of MMVD.
  Direction direction = Direction::List0;
  MvResolution resolution = MvResolution::Quarter;
  BlockFilter filter = BlockFilter::Regular;  ///< Version 2.
  std::uint8_t bcw_idx = 0;
  std::array<std::uint8_t, 2> ref_idx{};
  std::array<std::uint8_t, 2> mvp_idx{};
  std::array<VectorDifference, 2> mvd{};
  std::array<VectorDifference, 2> corner_mvd{};
};

struct CodingUnit {
  Square block;
  CuMode kind = CuMode::Intra;
  Partition partition = Partition::Whole;
  std::array<IntraModeSyntax, 4> intra{};
  ChromaMode chroma_mode = ChromaMode::AsLuma;
  std::array<std::int8_t, 2> cfl_alpha{};
  std::array<MotionSyntax, 4> motion{};
  std::int8_t qp_delta = 0;
  int transform_count = 0;  ///< How many transform blocks belong to this CU. An inter CU may have none.
};

struct Coefficient {
  std::uint8_t x = 0;
  std::uint8_t y = 0;
  std::int16_t level = 0;
};

struct TransformBlock {
  Square block;  ///< In samples of its own plane.
  std::uint8_t plane = 0;
  bool transform_skip = false;
  std::uint16_t coefficient_count = 0;  ///< How many levels are not zero.
  bool dependent = false;               ///< Version 2: levels are in half steps (dependent_quantisation.hpp).
  bool mts_flag = false;                ///< Version 2.
};

/// For each plane, which of the picture's Wiener filters a CTU uses, from 1; 0 for none.
using WienerChoice = std::array<std::uint8_t, kPlanes>;

/// A run of CUs, as three lists in stream order. `transform_count` and `coefficient_count` tie each list to the next.
struct BlockLists {
  std::vector<CodingUnit> units;
  std::vector<TransformBlock> transforms;
  std::vector<Coefficient> coefficients;  ///< Only those that are not zero.

  void clear() {
    units.clear();
    transforms.clear();
    coefficients.clear();
  }
};

/// What context selection needs to know about a neighbouring CU. The initial values stand for a missing neighbour.
struct CuTraits {
  std::uint8_t log2 : 3 = 7;
  bool skip : 1 = false;
  bool intra : 1 = false;
  bool affine : 1 = false;
};

inline CuTraits traits_of(const CodingUnit& unit) {
  return {static_cast<std::uint8_t>(unit.block.log2), unit.kind == CuMode::Skip, unit.kind == CuMode::Intra,
          unit.motion[0].affine};
}

/// The CUs left of and above a block's top-left sample.
struct CuNeighbours {
  CuTraits left;
  CuTraits above;
};

}  // namespace tiny
