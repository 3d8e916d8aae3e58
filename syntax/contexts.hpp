// The CABAC contexts of slice data: which adaptive probability codes which bin (specification: Contexts).
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <string_view>
#include <utility>

#include "bitstream/arithmetic.hpp"

namespace tiny {

/// The number of a context. An element with several bins takes the contexts that follow its first.
enum class Context : int {};
constexpr Context operator+(Context first, int offset) { return Context{static_cast<int>(first) + offset}; }

/// A table of contexts with up to three dimensions.
struct ContextSet {
  std::string_view name;
  std::array<int, 3> shape;
  Context first{};

  [[nodiscard]] constexpr int size() const { return shape[0] * shape[1] * shape[2]; }
  constexpr Context operator()(int a = 0, int b = 0, int c = 0) const {
    assert(a >= 0 && a < shape[0] && b >= 0 && b < shape[1] && c >= 0 && c < shape[2]);
    return first + ((a * shape[1] + b) * shape[2] + c);
  }
};

inline constexpr auto kContextSets = [] {
  // clang-format off
  auto sets = std::to_array<ContextSet>({
      {"WienerIdx", {3, 2, 4}},       {"SplitFlag", {3, 3, 1}},          {"SkipFlag", {4, 3, 1}},
      {"IntraFlag", {3, 1, 1}},       {"Partition", {2, 4, 7}},          {"MpmFlag", {2, 1, 1}},
      {"MpmIdx", {3, 1, 1}},          {"ChromaMode", {5, 1, 1}},         {"CflAlpha", {2, 4, 1}},
      {"MergeFlag", {2, 1, 1}},       {"SbtmvpFlag", {2, 1, 1}},         {"AffineFlag", {2, 3, 1}},
      {"MergeIdx", {3, 7, 1}},        {"CiipFlag", {1, 1, 1}},           {"Direction", {4, 2, 1}},
      {"SmvdFlag", {1, 1, 1}},        {"RefIdx", {2, 3, 1}},             {"MvResolution", {3, 1, 1}},
      {"MvpIdx", {1, 1, 1}},          {"Mvd", {3, 3, 1}},                {"BcwIdx", {4, 1, 1}},
      {"ResidualFlag", {2, 1, 1}},    {"TransformSplitFlag", {2, 4, 1}}, {"CodedFlag", {2, 14, 1}},
      {"QpDelta", {4, 1, 1}},         {"TransformSkipFlag", {2, 1, 1}},  {"LastPosition", {7, 4, 9}},
      {"GroupCodedFlag", {3, 3, 1}},  {"LevelAbove0", {5, 4, 6}},        {"LevelAbove1", {3, 3, 8}},
      {"LevelAbove2", {3, 8, 1}},     {"BlockFilterIdx", {2, 1, 1}},     {"OddLevelAbove0", {5, 4, 6}},
      {"OddLevelAbove1", {3, 3, 8}},  {"OtherBasisFlag", {2, 3, 1}},     {"MergeOffset", {2, 4, 1}}});
  // clang-format on
  for (std::size_t i = 1; i < sets.size(); ++i) sets[i].first = sets[i - 1].first + sets[i - 1].size();
  return sets;
}();
inline constexpr int kContextCount = static_cast<int>(kContextSets.back().first) + kContextSets.back().size();

consteval ContextSet set_of(std::string_view name) { return *std::ranges::find(kContextSets, name, &ContextSet::name); }

inline constexpr int kContextsOfVersion1 = static_cast<int>(set_of("BlockFilterIdx").first);

/// The contexts of the `kBins` bins of a magnitude.
template <int kBins>
constexpr std::array<Context, kBins> bins_from(Context first) {
  std::array<Context, kBins> bins;
  for (int i = 0; i < kBins; ++i) bins[i] = first + i;
  return bins;
}

// Context selection. `log2` is log2 of the block's side, and `alike` counts how many of the left and above CUs have the
// flag in question set. The contexts of coefficient levels are in level_contexts.hpp.

/// Version 2: CUs of 128x128 share the contexts of 64x64.
constexpr int size_class(int log2) { return std::min(log2, 6) - 3; }

constexpr Context wiener_context(int plane, bool previous_used) { return set_of("WienerIdx")(plane, previous_used); }
constexpr Context split_context(int log2, int smaller) { return set_of("SplitFlag")(size_class(log2) - 1, smaller); }
constexpr Context skip_context(int log2, int alike) { return set_of("SkipFlag")(size_class(log2), alike); }
constexpr Context intra_context(int alike) { return set_of("IntraFlag")(alike); }
constexpr Context partition_context(bool intra, int log2) { return set_of("Partition")(intra, size_class(log2)); }
constexpr Context mpm_flag_context(bool whole) { return set_of("MpmFlag")(!whole); }
constexpr auto cfl_alpha_contexts(int chroma_plane) { return bins_from<4>(set_of("CflAlpha")(chroma_plane)); }
constexpr Context merge_context(bool whole) { return set_of("MergeFlag")(!whole); }
constexpr Context sbtmvp_context(bool skip) { return set_of("SbtmvpFlag")(skip); }
constexpr Context affine_context(bool merge, int alike) { return set_of("AffineFlag")(!merge, alike); }
constexpr Context merge_idx_context(bool affine, bool skip) { return set_of("MergeIdx")(affine ? 2 : skip); }
constexpr Context merge_offset_context(bool skip) { return set_of("MergeOffset")(skip); }
constexpr Context direction_context(int log2) { return set_of("Direction")(size_class(log2)); }
constexpr Context ref_idx_context(int list) { return set_of("RefIdx")(list); }
/// `family` is 0 for a quarter-sample difference, 1 for the other resolutions, 2 for an affine block's second corner.
constexpr auto mvd_contexts(int family) { return bins_from<3>(set_of("Mvd")(family)); }
constexpr Context residual_context(bool whole) { return set_of("ResidualFlag")(whole); }
constexpr Context transform_split_context(bool intra, int log2) {
  return set_of("TransformSplitFlag")(!intra, log2 - 3);
}
constexpr Context mts_context(bool intra, int log2) { return set_of("OtherBasisFlag")(!intra, log2 - 2); }
constexpr Context transform_skip_context(int plane) { return set_of("TransformSkipFlag")(plane > 0); }

/// `largest` says that the block is as large as its CU allows. `earlier` adds 1 if luma is coded here, and 2 if Cb is.
constexpr Context coded_context(bool intra, int plane, int log2, bool largest, int earlier) {
  return set_of("CodedFlag")(!intra, plane == 0 ? 2 * (log2 - 2) + largest : plane == 1 ? 8 + earlier : 10 + earlier);
}

enum class PictureType : std::uint8_t { I, P, B };

using Probabilities = std::array<Probability, kContextCount>;

/// The trained table has a column for each of these two QPs; between them a slice interpolates.
inline constexpr int kLowTrainingQp = 16;
inline constexpr int kHighTrainingQp = 48;

/// Each context's initial probability of a 1, in 1/256: for I, P and B pictures, each at the low and the high QP.
extern const std::uint8_t kTrainedContexts[kContextsOfVersion1][6];
extern const std::uint8_t kTrainedContextsOfVersion2[kContextCount][6];

/// The probabilities with which a slice starts.
Probabilities initial_probabilities(int format_version, PictureType type, int qp);

/// The engine for slice data: an arithmetic decoder or encoder, and the probability of each context.
template <typename Arithmetic>
struct AdaptiveEngine : Arithmetic {
  AdaptiveEngine(Arithmetic arithmetic, const Probabilities& initial)
      : Arithmetic(std::move(arithmetic)), probabilities(initial) {}
  AdaptiveEngine(std::span<const std::uint8_t> data, const Probabilities& initial)
      : Arithmetic(data), probabilities(initial) {}

  [[gnu::always_inline]] bool bin(bool value, Context context) {
    return Arithmetic::bin(value, probabilities[static_cast<int>(context)]);
  }

  Probabilities probabilities;
};

}  // namespace tiny
