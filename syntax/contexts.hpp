// The contexts of slice data: which adaptive probability codes which bin (specification: Contexts).
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "bitstream/arithmetic.hpp"

namespace tiny {

/// The first context of each set. A set's size is the product added to it on the next line.
enum class Context : int {
  WienerIdx = 0,
  SplitFlag = WienerIdx + 3 * 2 * 4,
  SkipFlag = SplitFlag + 3 * 3,
  IntraFlag = SkipFlag + 4 * 3,
  Partition = IntraFlag + 3,
  MpmFlag = Partition + 2 * 4 * 7,
  MpmIdx = MpmFlag + 2,
  ChromaMode = MpmIdx + 3,
  CflAlpha = ChromaMode + 5,
  MergeFlag = CflAlpha + 2 * 4,
  SbtmvpFlag = MergeFlag + 2,
  AffineFlag = SbtmvpFlag + 2,
  MergeIdx = AffineFlag + 2 * 3,
  CiipFlag = MergeIdx + 3 * 7,
  Direction = CiipFlag + 1,
  SmvdFlag = Direction + 4 * 2,
  RefIdx = SmvdFlag + 1,
  MvResolution = RefIdx + 2 * 3,
  MvpIdx = MvResolution + 3,
  Mvd = MvpIdx + 1,
  BcwIdx = Mvd + 3 * 3,
  ResidualFlag = BcwIdx + 4,
  TransformSplitFlag = ResidualFlag + 2,
  CodedFlag = TransformSplitFlag + 2 * 4,
  QpDelta = CodedFlag + 2 * 14,
  TransformSkipFlag = QpDelta + 4,
  LastPosition = TransformSkipFlag + 2,
  GroupCodedFlag = LastPosition + 7 * 4 * 9,
  LevelAbove0 = GroupCodedFlag + 3 * 3,
  LevelAbove1 = LevelAbove0 + 5 * 4 * 6,
  LevelAbove2 = LevelAbove1 + 3 * 3 * 8,
  End = LevelAbove2 + 3 * 8,
};
inline constexpr int kContextCount = static_cast<int>(Context::End);

constexpr Context operator+(Context first, int offset) { return Context{static_cast<int>(first) + offset}; }

struct ContextSet {
  std::string_view name;
  Context first;
};
inline constexpr auto kContextSets = std::to_array<ContextSet>({
    {"WienerIdx", Context::WienerIdx},
    {"SplitFlag", Context::SplitFlag},
    {"SkipFlag", Context::SkipFlag},
    {"IntraFlag", Context::IntraFlag},
    {"Partition", Context::Partition},
    {"MpmFlag", Context::MpmFlag},
    {"MpmIdx", Context::MpmIdx},
    {"ChromaMode", Context::ChromaMode},
    {"CflAlpha", Context::CflAlpha},
    {"MergeFlag", Context::MergeFlag},
    {"SbtmvpFlag", Context::SbtmvpFlag},
    {"AffineFlag", Context::AffineFlag},
    {"MergeIdx", Context::MergeIdx},
    {"CiipFlag", Context::CiipFlag},
    {"Direction", Context::Direction},
    {"SmvdFlag", Context::SmvdFlag},
    {"RefIdx", Context::RefIdx},
    {"MvResolution", Context::MvResolution},
    {"MvpIdx", Context::MvpIdx},
    {"Mvd", Context::Mvd},
    {"BcwIdx", Context::BcwIdx},
    {"ResidualFlag", Context::ResidualFlag},
    {"TransformSplitFlag", Context::TransformSplitFlag},
    {"CodedFlag", Context::CodedFlag},
    {"QpDelta", Context::QpDelta},
    {"TransformSkipFlag", Context::TransformSkipFlag},
    {"LastPosition", Context::LastPosition},
    {"GroupCodedFlag", Context::GroupCodedFlag},
    {"LevelAbove0", Context::LevelAbove0},
    {"LevelAbove1", Context::LevelAbove1},
    {"LevelAbove2", Context::LevelAbove2},
});

enum class PictureType : std::uint8_t { I, P, B };

using Probabilities = std::array<Probability, kContextCount>;

/// The trained table has a column for each of these two QPs; between them a slice interpolates.
inline constexpr int kLowTrainingQp = 16;
inline constexpr int kHighTrainingQp = 48;

/// The probabilities with which a slice starts.
Probabilities initial_probabilities(PictureType type, int qp);

/// The engine for slice data: an arithmetic decoder or encoder, and the probability of each context.
template <typename Arithmetic>
struct AdaptiveEngine : Arithmetic {
  AdaptiveEngine(Arithmetic arithmetic, const Probabilities& initial)
      : Arithmetic(std::move(arithmetic)), probabilities(initial) {}

  [[gnu::always_inline]] bool bin(bool value, Context context) {
    return Arithmetic::bin(value, probabilities[static_cast<int>(context)]);
  }

  Probabilities probabilities;
};

}  // namespace tiny
