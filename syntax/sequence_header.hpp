// The sequence header: size, presentation, block limits and tool switches (specification: Sequence header).
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "syntax/coder.hpp"
#include "syntax/sample_format.hpp"

namespace tiny {

inline constexpr int kFormatVersion = 2;  ///< The newest.
inline constexpr int kMaxPictureSide = 16384;
inline constexpr int kMaxMergeCount = 8;

enum class Profile : std::uint8_t { Main, Resilient };
enum class ChromaSiting : std::uint8_t { Centre, Left, TopLeft };
enum class MpmRule : std::uint8_t { Adjacent, Default, Neighbours, Table, History };
enum class MpmMissRule : std::uint8_t { Relative, Direct };
enum class SubstitutionRule : std::uint8_t { Copy, Mean, Weighted, Constant };
enum class DcRule : std::uint8_t { AllGroups, TopLeft, Single, Constant };
enum class ScaledFilterRule : std::uint8_t { Ignore, Reset, Unsignalled, SecondSet, Subset };
enum class BdofSolver : std::uint8_t { Basic, Cross, Full, Unclipped, Saturated };
enum class BdofExitRule : std::uint8_t { SubBlock, RestOfBlock, None };
enum class SliceLayout : std::uint8_t { Grid, Runs };
enum class PredictionEdge : std::uint8_t { Slice, Row, Picture };
enum class TapLengths : std::uint8_t { Taps8And6, Taps6And4, Taps10And8, Taps10And6, Taps8And8 };
enum class FilterCoeffsRule : std::uint8_t { Taps, Weights };
enum class FilterIdxRule : std::uint8_t { Implied, Explicit };
/// Version 2: the conditions of BDOF that a sequence may waive.
enum class Waiver : std::uint8_t { UnequalDistance, Smvd, Ciip, EqualWeights };

// clang-format off
template <> inline constexpr auto kWords<Profile> = words("main", "resilient");
template <> inline constexpr auto kWords<ChromaSiting> = words("centre", "left", "top_left");
template <> inline constexpr auto kWords<MpmRule> = words("adjacent", "default", "neighbours", "table", "history");
template <> inline constexpr auto kWords<MpmMissRule> = words("relative", "direct");
template <> inline constexpr auto kWords<SubstitutionRule> = words("copy", "mean", "weighted", "constant");
template <> inline constexpr auto kWords<DcRule> = words("all_groups", "top_left", "single", "constant");
template <> inline constexpr auto kWords<ScaledFilterRule> =
    words("ignore", "reset", "unsignalled", "second_set", "subset");
template <> inline constexpr auto kWords<BdofSolver> = words("basic", "cross", "full", "unclipped", "saturated");
template <> inline constexpr auto kWords<BdofExitRule> = words("sub_block", "rest_of_block", "none");
template <> inline constexpr auto kWords<SliceLayout> = words("grid", "runs");
template <> inline constexpr auto kWords<PredictionEdge> = words("slice", "row", "picture");
template <> inline constexpr auto kWords<TapLengths> = words("8_6", "6_4", "10_8", "10_6", "8_8");
template <> inline constexpr auto kWords<FilterCoeffsRule> = words("taps", "weights");
template <> inline constexpr auto kWords<FilterIdxRule> = words("implied", "explicit");
// clang-format on

/// The two switches that a picture header, and then a slice header, may override.
struct IntraFlags {
  bool constrained = false;
  bool selective_dc = false;
};

/// Version 2: the intra flags that each profile implies. Implied flags are never sent.
inline constexpr std::array<std::optional<IntraFlags>, 2> kImpliedIntraFlags{std::nullopt, IntraFlags{true, true}};

struct FilterSettings {
  bool reuse_enabled = false;
  TapLengths lengths = TapLengths::Taps8And6;  ///< Version 2: this field and all below it.
  int idx_bits = 2;
  bool nonseparable = false;
  FilterCoeffsRule coeffs_rule = FilterCoeffsRule::Taps;
  FilterIdxRule idx_rule = FilterIdxRule::Implied;

  /// How many taps each pass of a position has.
  [[nodiscard]] constexpr int length(bool two_passes) const {
    constexpr int kLengths[][2] = {{8, 6}, {6, 4}, {10, 8}, {10, 6}, {8, 8}};
    return kLengths[static_cast<int>(lengths)][two_passes];
  }
  [[nodiscard]] constexpr int choices() const { return 1 << idx_bits; }
};

struct BdofSettings {
  bool enabled = false;
  int min_area = 128;
  int window = 6;
  BdofSolver solver = BdofSolver::Basic;
  BdofExitRule exit_rule = BdofExitRule::SubBlock;
  int exit_threshold = 64;        ///< Mean absolute difference of the two predictions, in 1/64 of a sample value.
  int upper_threshold = 0;        ///< Likewise; 0 means none.
  std::array<bool, 4> waivers{};  ///< Version 2: this field and the two below it.
  int max_size = kMaxCtuSize;
  bool refinement = false;  ///< DMVR.

  [[nodiscard]] bool waives(Waiver waiver) const { return waivers[static_cast<int>(waiver)]; }
};

/// The initial values are the defaults of the assembler: a small picture, with every optional tool off. Version 1
/// infers them for the elements of version 2, whose syntax stands under `since_version_2()`.
struct SequenceHeader {
  int format_version = 1;
  Profile profile = Profile::Main;  ///< Version 2.
  SampleFormat samples;
  Size size{16, 16};
  std::uint32_t fps_numerator = 25;
  std::uint32_t fps_denominator = 1;
  std::uint32_t aspect_width = 0;
  std::uint32_t aspect_height = 0;
  bool full_range = false;
  ChromaSiting chroma_siting = ChromaSiting::Centre;
  int colour_primaries = 2;
  int transfer_characteristics = 2;
  int matrix_coefficients = 2;

  int log2_ctu_size = 4;
  int log2_min_unit_size = kMinCuLog2;
  int log2_max_transform_size = 5;
  int log2_min_transform_size = 2;
  int max_transform_depth = 1;
  bool transform_skip_enabled = false;
  int chroma_qp_offset = 0;
  int log2_qp_group_size = 4;
  bool dependent_quantisation = false;  ///< Version 2.
  bool mts_enabled = false;             ///< Version 2.

  SliceLayout slice_layout = SliceLayout::Grid;            ///< Version 2.
  bool wavefront = false;                                  ///< Version 2: WPP.
  PredictionEdge prediction_edge = PredictionEdge::Slice;  ///< Version 2.

  MpmRule mpm_rule = MpmRule::Adjacent;
  int mpm_step = 1;
  MpmMissRule mpm_miss_rule = MpmMissRule::Relative;
  IntraFlags intra;
  SubstitutionRule substitution_rule = SubstitutionRule::Copy;
  DcRule dc_rule = DcRule::AllGroups;
  bool cfl_enabled = false;

  int merge_count = 5;
  bool temporal_mv_enabled = false;   ///< TMVP.
  bool hmvp_enabled = false;          ///< Version 2.
  bool merge_offset_enabled = false;  ///< Version 2: MMVD.
  FilterSettings filters;
  bool mv_resolution_enabled = false;
  bool half_pel_filter_enabled = false;
  bool scaled_references_enabled = false;  ///< RPR.
  ScaledFilterRule scaled_filter_rule = ScaledFilterRule::Ignore;
  int default_filter_idx = 0;
  bool affine_enabled = false;
  bool sbtmvp_enabled = false;
  bool ciip_enabled = false;
  bool smvd_enabled = false;
  bool bcw_enabled = false;
  bool weighted_enabled = false;
  BdofSettings bdof;

  bool deblocking_enabled = false;
  int deblocking_offset = 0;
  bool wiener_enabled = false;

  [[nodiscard]] int ctu_size() const { return 1 << log2_ctu_size; }
  [[nodiscard]] bool since_version_2() const { return format_version >= 2 && format_version <= kFormatVersion; }
  [[nodiscard]] std::optional<IntraFlags> implied_intra() const {
    return kImpliedIntraFlags[static_cast<int>(profile)];
  }
};

template <Coder C>
void intra_flags(C& c, IntraFlags& s) {
  c.flag("constrained_intra_flag", s.constrained);
  c.flag("selective_dc_flag", s.selective_dc);
}

template <Coder C>
void video_format(C& c, SequenceHeader& s) {
  const auto scope = c.structure("video_format");
  c.fixed("bit_depth", s.samples.depth, 4, s.since_version_2() ? Range{.min = 8, .max = 10, .step = 2} : Range{8, 8});
  c.fixed_up_to("chroma_format", s.samples.chroma, 2,
                s.since_version_2() ? ChromaFormat::Yuv444 : ChromaFormat::Yuv420);
  c.fixed("width", s.size.w, 16, {1, kMaxPictureSide});
  c.fixed("height", s.size.h, 16, {1, kMaxPictureSide});
  c.unsigned_golomb("fps_numerator", s.fps_numerator, {1, UINT32_MAX});
  c.unsigned_golomb("fps_denominator", s.fps_denominator, {1, UINT32_MAX});
  c.unsigned_golomb("aspect_width", s.aspect_width, {0, UINT32_MAX});
  c.unsigned_golomb("aspect_height", s.aspect_height, {0, UINT32_MAX});
  c.flag("full_range_flag", s.full_range);
  c.fixed("chroma_siting", s.chroma_siting, 2);
  c.unsigned_golomb("colour_primaries", s.colour_primaries, {0, 255});
  c.unsigned_golomb("transfer_characteristics", s.transfer_characteristics, {0, 255});
  c.unsigned_golomb("matrix_coefficients", s.matrix_coefficients, {0, 255});
}

template <Coder C>
void block_limits(C& c, SequenceHeader& s) {
  const auto scope = c.structure("block_limits");
  c.fixed("log2_ctu_size", s.log2_ctu_size, 2, {4, s.since_version_2() ? 7 : 6});
  const Range unit_sizes{kMinCuLog2, std::min(s.log2_ctu_size, 6)};
  c.fixed("log2_min_unit_size", s.log2_min_unit_size, 2, unit_sizes);
  c.fixed("log2_max_transform_size", s.log2_max_transform_size, 2, {2, 5});
  c.fixed("log2_min_transform_size", s.log2_min_transform_size, 2, {2, s.log2_max_transform_size});
  c.fixed("max_transform_depth", s.max_transform_depth, 2, {0, 3});
  c.flag("transform_skip_enabled_flag", s.transform_skip_enabled);
  c.signed_golomb("chroma_qp_offset", s.chroma_qp_offset, {-12, 12});
  c.fixed("log2_qp_group_size", s.log2_qp_group_size, 2, unit_sizes);
  if (!s.since_version_2()) return;  // Version 2 from here on.
  c.flag("dependent_quantisation_flag", s.dependent_quantisation);
  c.flag("other_basis_enabled_flag", s.mts_enabled);
}

template <Coder C>
void picture_partitions(C& c, SequenceHeader& s) {  // Version 2.
  const auto scope = c.structure("picture_partitions");
  c.fixed("slice_layout", s.slice_layout, 1);
  c.flag("wavefront_flag", s.wavefront);
  c.fixed("prediction_edge", s.prediction_edge, 2);
}

template <Coder C>
void intra_tools(C& c, SequenceHeader& s) {
  const auto scope = c.structure("intra_tools");
  c.fixed("mpm_rule", s.mpm_rule, 3);
  if (s.since_version_2() && s.mpm_rule == MpmRule::Adjacent) c.fixed("mpm_step", s.mpm_step, 4, {1, 16});
  c.fixed("mpm_miss_rule", s.mpm_miss_rule, 1);
  if (s.implied_intra()) {
    s.intra = *s.implied_intra();
  } else {
    intra_flags(c, s.intra);
  }
  c.fixed("substitution_rule", s.substitution_rule, 2);
  c.fixed("dc_rule", s.dc_rule, 2);
  c.flag("cfl_enabled_flag", s.cfl_enabled);
}

template <Coder C>
void optical_flow_tool(C& c, BdofSettings& s) {
  c.flag("bdof_enabled_flag", s.enabled);
  if (!s.enabled) return;
  c.fixed("bdof_min_area", s.min_area, 1, {.min = 64, .max = 128, .step = 64});
  c.fixed("bdof_window", s.window, 1, {.min = 4, .max = 6, .step = 2});
  c.fixed("bdof_solver", s.solver, 3);
  c.fixed("bdof_exit_rule", s.exit_rule, 2);
  if (s.exit_rule == BdofExitRule::None) return;
  c.unsigned_golomb("bdof_exit_threshold", s.exit_threshold, {0, 32767});
  c.unsigned_golomb("bdof_upper_threshold", s.upper_threshold, {0, 32767});
}

template <Coder C>
void optical_flow_variants(C& c, BdofSettings& s) {  // Version 2.
  for (int i = 0; i < std::ssize(s.waivers); ++i) c.flag({"bdof_waives", i}, s.waivers[i]);
  c.fixed("bdof_max_size", s.max_size, 4, {.min = 8, .max = kMaxCtuSize, .step = 8});
  c.flag("mv_refinement_flag", s.refinement);
}

template <Coder C>
void interpolation_variants(C& c, FilterSettings& s) {  // Version 2.
  c.fixed("tap_lengths", s.lengths, 3);
  c.fixed("filter_idx_bits", s.idx_bits, 2, {1, 3});
  c.flag("nonseparable_flag", s.nonseparable);
  c.fixed("filter_coeffs_rule", s.coeffs_rule, 1);
  c.fixed("filter_idx_rule", s.idx_rule, 1);
}

template <Coder C>
void inter_tools(C& c, SequenceHeader& s) {
  const auto scope = c.structure("inter_tools");
  c.fixed("merge_count", s.merge_count, 3, {1, kMaxMergeCount});
  c.flag("temporal_mv_enabled_flag", s.temporal_mv_enabled);
  c.flag("filter_reuse_enabled_flag", s.filters.reuse_enabled);
  c.flag("mv_resolution_enabled_flag", s.mv_resolution_enabled);
  c.flag("half_pel_filter_enabled_flag", s.half_pel_filter_enabled);
  c.flag("scaled_references_enabled_flag", s.scaled_references_enabled);
  c.fixed_up_to("scaled_filter_rule", s.scaled_filter_rule, s.since_version_2() ? 3 : 2,
                s.since_version_2() ? ScaledFilterRule::Subset : ScaledFilterRule::SecondSet);
  c.fixed("default_filter_idx", s.default_filter_idx, 1, {0, 1});
  c.flag("affine_enabled_flag", s.affine_enabled);
  c.flag("sbtmvp_enabled_flag", s.sbtmvp_enabled);
  c.flag("ciip_enabled_flag", s.ciip_enabled);
  c.flag("smvd_enabled_flag", s.smvd_enabled);
  c.flag("bcw_enabled_flag", s.bcw_enabled);
  c.flag("weighted_enabled_flag", s.weighted_enabled);
  optical_flow_tool(c, s.bdof);
  if (!s.since_version_2()) return;  // Version 2 from here on.
  if (s.bdof.enabled) optical_flow_variants(c, s.bdof);
  interpolation_variants(c, s.filters);
  c.flag("merge_history_flag", s.hmvp_enabled);
  c.flag("merge_offset_enabled_flag", s.merge_offset_enabled);
}

template <Coder C>
void loop_tools(C& c, SequenceHeader& s) {
  const auto scope = c.structure("loop_tools");
  c.flag("deblocking_enabled_flag", s.deblocking_enabled);
  if (s.deblocking_enabled) c.signed_golomb("deblocking_offset", s.deblocking_offset, {-12, 12});
  c.flag("wiener_enabled_flag", s.wiener_enabled);
}

template <Coder C>
void sequence_header(C& c, SequenceHeader& s) {
  const auto scope = c.structure("sequence_header");
  c.fixed("format_version", s.format_version, 8, {0, 255});
  if (s.format_version < 1 || s.format_version > kFormatVersion) {
    c.hooks.refuse(0, "format_version",
                   "the stream has format version " + std::to_string(s.format_version) +
                       ", but this program knows only versions 1 to " + std::to_string(kFormatVersion));
  }
  if (s.since_version_2()) c.fixed("profile", s.profile, 2);
  video_format(c, s);
  block_limits(c, s);
  if (s.since_version_2()) picture_partitions(c, s);
  intra_tools(c, s);
  inter_tools(c, s);
  loop_tools(c, s);
  c.align("padding");
}

}  // namespace tiny
