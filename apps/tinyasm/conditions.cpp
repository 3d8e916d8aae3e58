#include "apps/tinyasm/conditions.hpp"

#include <algorithm>

#include "apps/common/meanings.hpp"
#include "apps/common/parse.hpp"

namespace tiny {
namespace {

struct Condition {
  std::string_view elements;
  std::string_view text;
};

constexpr Condition kConditions[] = {
    {"profile slice_layout wavefront_flag prediction_edge tap_lengths filter_idx_bits nonseparable_flag "
     "filter_coeffs_rule filter_idx_rule",
     "format_version=2"},
    {"mpm_step", "format_version=2 and mpm_rule=adjacent"},
    {"bdof_waives bdof_max_size mv_refinement_flag", "format_version=2 and bdof_enabled_flag=1"},
    {"mpm_count", "a picture header, or format_version=2 and slice_header_type=full"},
    {"filter_weight", "format_version=2, filter_coeffs_rule=weights and filter_coeffs_flag=1"},
    {"slice_columns slice_rows", "slice_layout=grid"},
    {"slice_start slice_length", "format_version=2 and slice_layout=runs"},
    {"row_length", "no value, since the assembler measures the rows"},
    {"block_filter_idx", "format_version=2, filter_idx_rule=explicit and merge_flag=0"},
    {"deblocking_offset", "deblocking_enabled_flag=1"},
    {"bdof_min_area bdof_window bdof_solver bdof_exit_rule", "bdof_enabled_flag=1"},
    {"bdof_exit_threshold bdof_upper_threshold", "bdof_enabled_flag=1 and a bdof_exit_rule other than none"},
    {"picture_type display_order", "key_picture_flag=0"},
    {"keep_for", "reference_flag=1"},
    {"size_override_flag window_flag ref_scaled_flag", "scaled_references_enabled_flag=1"},
    {"picture_width picture_height", "scaled_references_enabled_flag=1 and size_override_flag=1"},
    {"window_left window_right window_top window_bottom", "scaled_references_enabled_flag=1 and window_flag=1"},
    {"ref_count ref_delta filter_set skip_flag", "picture_type=P or B"},
    {"ref_weighted_flag", "weighted_enabled_flag=1"},
    {"ref_weight_delta ref_offset", "weighted_enabled_flag=1 and ref_weighted_flag=1"},
    {"collocated_list", "temporal_mv_enabled_flag=1 and picture_type=B"},
    {"qp_delta_enabled_flag", "lossless_flag=0"},
    {"constrained_intra_flag selective_dc_flag", "profile=main, and outside the sequence header intra_override_flag=1"},
    {"filter_coeffs_flag filter_idx", "filter_set=1 or 2"},
    {"filter_idx_v filter_idx_h", "filter_set=1"},
    {"filter_coeff_delta", "filter_coeffs_flag=1 and filter_coeffs_rule=taps"},
    {"filter_reuse_flag", "filter_reuse_enabled_flag=1 and filter_set=1 or 2"},
    {"wiener_count", "wiener_enabled_flag=1 and lossless_flag=0"},
    {"wiener_clip_idx wiener_coeff wiener_idx", "wiener_enabled_flag=1 and a wiener_count above 0"},
    {"slice_index", "slice_columns or slice_rows above 1"},
    {"slice_qp intra_override_flag", "slice_header_type=full in a slice, and for the flag profile=main"},
    {"split_flag", "a square inside the picture and larger than log2_min_unit_size"},
    {"intra_flag", "picture_type=P or B, and skip_flag=0"},
    {"partition merge_flag residual_flag", "skip_flag=0"},
    {"mpm_flag", "an I picture or intra_flag=1"},
    {"chroma_mode", "an I picture or intra_flag=1, and a chroma_format other than yuv400"},
    {"mpm_idx", "mpm_flag=1"},
    {"rem_mode", "mpm_flag=0"},
    {"cfl_alpha", "cfl_enabled_flag=1 and chroma_mode=cfl"},
    {"sbtmvp_flag", "sbtmvp_enabled_flag=1 and a whole merged unit of 16x16 or more"},
    {"affine_flag", "affine_enabled_flag=1 and a whole unit of 16x16 or more"},
    {"merge_idx", "merge_flag=1 or skip_flag=1, and a merge_count above 1"},
    {"dependent_quantisation_flag other_basis_enabled_flag merge_history_flag merge_offset_enabled_flag",
     "format_version=2"},
    {"deblocking_delta", "format_version=2, deblocking_enabled_flag=1 and lossless_flag=0"},
    {"merge_offset", "merge_offset_enabled_flag=1 and merge_flag=1, with no sbtmvp, affine or ciip"},
    {"merge_offset_way", "a merge_offset above 0"},
    {"other_basis_flag",
     "other_basis_enabled_flag=1 and a transformed luma block of at most 16x16 with two levels or more"},
    {"ciip_flag", "ciip_enabled_flag=1, merge_flag=1 and a whole unit of at most 32x32"},
    {"direction", "picture_type=B and merge_flag=0"},
    {"smvd_flag", "smvd_enabled_flag=1, direction=bi and references on both sides"},
    {"ref_idx", "merge_flag=0 and a ref_count above 1"},
    {"mv_resolution", "mv_resolution_enabled_flag=1, merge_flag=0 and affine_flag=0"},
    {"mvp_idx mvd_x mvd_y", "an inter block with merge_flag=0"},
    {"corner_mvd_x corner_mvd_y", "affine_enabled_flag=1, affine_flag=1 and merge_flag=0"},
    {"bcw_idx", "bcw_enabled_flag=1, direction=bi and merge_flag=0"},
    {"transform_split_flag", "room under max_transform_depth and log2_min_transform_size"},
    {"qp_delta", "qp_delta_enabled_flag=1 and the first coded block of a QP group"},
    {"transform_skip_flag", "transform_skip_enabled_flag=1, lossless_flag=0 and a coded block"},
};

}  // namespace

std::string_view condition_for(std::string_view element) {
  for (const auto& [elements, text] : kConditions) {
    if (std::ranges::count(split(elements, " "), element) > 0) return text;
  }
  return {};
}

std::string_view statement_for(std::string_view element) {
  if (std::ranges::count(split("mpm_count constrained_intra_flag selective_dc_flag", " "), element) > 0) return {};
  std::string_view statement;
  for (const auto& [name, meaning] : meanings()) {
    if (name == "sequence_header" || name == "picture_header" || name == "slice_header")
      statement = name.substr(0, name.find('_'));
    if (name == element) return statement;
  }
  return {};
}

bool grows_in_version_2(std::string_view element) {
  return std::ranges::count(split("bit_depth chroma_format log2_ctu_size scaled_filter_rule", " "), element) > 0;
}

}  // namespace tiny
