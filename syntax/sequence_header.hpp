// The sequence header: size, presentation, block limits and tool switches (specification: Sequence header).
#pragma once

#include <cstdint>

#include "syntax/coder.hpp"

namespace tiny {

inline constexpr int kFormatVersion = 1;
inline constexpr int kMaxPictureSide = 16384;
inline constexpr int kMaxMergeCount = 8;

enum class ChromaFormat : std::uint8_t { Yuv420 };
enum class ChromaSiting : std::uint8_t { Centre, Left, TopLeft };
enum class MpmRule : std::uint8_t { Adjacent, Default, Neighbours, Table, History };
enum class MpmMissRule : std::uint8_t { Relative, Direct };
enum class SubstitutionRule : std::uint8_t { Copy, Mean, Weighted, Constant };
enum class DcRule : std::uint8_t { AllGroups, TopLeft, Single, Constant };
enum class ScaledFilterRule : std::uint8_t { Ignore, Reset, Unsignalled, SecondSet };
enum class BdofSolver : std::uint8_t { Basic, Cross, Full, Unclipped, Saturated };
enum class BdofExitRule : std::uint8_t { SubBlock, RestOfBlock, None };

// clang-format off
template <> inline constexpr auto kWords<ChromaFormat> = words("yuv420");
template <> inline constexpr auto kWords<ChromaSiting> = words("centre", "left", "top_left");
template <> inline constexpr auto kWords<MpmRule> = words("adjacent", "default", "neighbours", "table", "history");
template <> inline constexpr auto kWords<MpmMissRule> = words("relative", "direct");
template <> inline constexpr auto kWords<SubstitutionRule> = words("copy", "mean", "weighted", "constant");
template <> inline constexpr auto kWords<DcRule> = words("all_groups", "top_left", "single", "constant");
template <> inline constexpr auto kWords<ScaledFilterRule> = words("ignore", "reset", "unsignalled", "second_set");
template <> inline constexpr auto kWords<BdofSolver> = words("basic", "cross", "full", "unclipped", "saturated");
template <> inline constexpr auto kWords<BdofExitRule> = words("sub_block", "rest_of_block", "none");
// clang-format on

/// The two switches that a picture header, and then a slice header, may override.
struct IntraFlags {
  bool constrained = false;
  bool selective_dc = false;
};

struct BdofSettings {
  bool enabled = false;
  int min_area = 128;
  int window = 6;
  BdofSolver solver = BdofSolver::Basic;
  BdofExitRule exit_rule = BdofExitRule::SubBlock;
  int exit_threshold = 64;  ///< Mean absolute difference of the two predictions, in 1/64 of a sample value.
  int upper_threshold = 0;  ///< Likewise; 0 means none.
};

/// The initial values are the defaults of the assembler: a small picture, with every optional tool off.
struct SequenceHeader {
  int format_version = kFormatVersion;
  int bit_depth = 8;
  ChromaFormat chroma_format = ChromaFormat::Yuv420;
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
  int log2_min_unit_size = kMinUnitLog2;
  int log2_max_transform_size = 5;
  int log2_min_transform_size = 2;
  int max_transform_depth = 1;
  bool transform_skip_enabled = false;
  int chroma_qp_offset = 0;
  int log2_qp_group_size = 4;

  MpmRule mpm_rule = MpmRule::Adjacent;
  MpmMissRule mpm_miss_rule = MpmMissRule::Relative;
  IntraFlags intra;
  SubstitutionRule substitution_rule = SubstitutionRule::Copy;
  DcRule dc_rule = DcRule::AllGroups;
  bool cfl_enabled = false;

  int merge_count = 5;
  bool temporal_mv_enabled = false;
  bool filter_reuse_enabled = false;
  bool mv_resolution_enabled = false;
  bool half_pel_filter_enabled = false;
  bool scaled_references_enabled = false;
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
};

template <Coder C>
void intra_flags(C& c, IntraFlags& s) {
  c.flag("constrained_intra_flag", s.constrained);
  c.flag("selective_dc_flag", s.selective_dc);
}

template <Coder C>
void video_format(C& c, SequenceHeader& s) {
  const auto scope = c.structure("video_format");
  c.fixed("bit_depth", s.bit_depth, 4, {8, 8});
  c.fixed("chroma_format", s.chroma_format, 2);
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
  c.fixed("log2_ctu_size", s.log2_ctu_size, 2, {4, 6});
  c.fixed("log2_min_unit_size", s.log2_min_unit_size, 2, {kMinUnitLog2, s.log2_ctu_size});
  c.fixed("log2_max_transform_size", s.log2_max_transform_size, 2, {2, 5});
  c.fixed("log2_min_transform_size", s.log2_min_transform_size, 2, {2, s.log2_max_transform_size});
  c.fixed("max_transform_depth", s.max_transform_depth, 2, {0, 3});
  c.flag("transform_skip_enabled_flag", s.transform_skip_enabled);
  c.signed_golomb("chroma_qp_offset", s.chroma_qp_offset, {-12, 12});
  c.fixed("log2_qp_group_size", s.log2_qp_group_size, 2, {kMinUnitLog2, s.log2_ctu_size});
}

template <Coder C>
void intra_tools(C& c, SequenceHeader& s) {
  const auto scope = c.structure("intra_tools");
  c.fixed("mpm_rule", s.mpm_rule, 3);
  c.fixed("mpm_miss_rule", s.mpm_miss_rule, 1);
  intra_flags(c, s.intra);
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
void inter_tools(C& c, SequenceHeader& s) {
  const auto scope = c.structure("inter_tools");
  c.fixed("merge_count", s.merge_count, 3, {1, kMaxMergeCount});
  c.flag("temporal_mv_enabled_flag", s.temporal_mv_enabled);
  c.flag("filter_reuse_enabled_flag", s.filter_reuse_enabled);
  c.flag("mv_resolution_enabled_flag", s.mv_resolution_enabled);
  c.flag("half_pel_filter_enabled_flag", s.half_pel_filter_enabled);
  c.flag("scaled_references_enabled_flag", s.scaled_references_enabled);
  c.fixed("scaled_filter_rule", s.scaled_filter_rule, 2);
  c.fixed("default_filter_idx", s.default_filter_idx, 1, {0, 1});
  c.flag("affine_enabled_flag", s.affine_enabled);
  c.flag("sbtmvp_enabled_flag", s.sbtmvp_enabled);
  c.flag("ciip_enabled_flag", s.ciip_enabled);
  c.flag("smvd_enabled_flag", s.smvd_enabled);
  c.flag("bcw_enabled_flag", s.bcw_enabled);
  c.flag("weighted_enabled_flag", s.weighted_enabled);
  optical_flow_tool(c, s.bdof);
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
  if (s.format_version != kFormatVersion) {
    c.hooks.refuse(0, "format_version",
                   "the stream has format version " + std::to_string(s.format_version) +
                       ", but this program knows only version " + std::to_string(kFormatVersion));
  }
  video_format(c, s);
  block_limits(c, s);
  intra_tools(c, s);
  inter_tools(c, s);
  loop_tools(c, s);
  c.align("padding");
}

}  // namespace tiny
