"""The rows of `bench tools`: for each tool, the settings that are tried against the defaults, each on its own."""


def each(name: str, values: str, together_with: str = "") -> list[str]:
    return [f"{together_with} {name}={value}".strip() for value in values.split()]


def switch(name: str) -> list[str]:
    return each(name, "0 1")


# All values are listed, since the encoder's defaults may change; the one that is the default shows as no change.
# Filter set 1 is only for P pictures, so measure it with --gop low-delay. The rules for scaled references need a
# change of size, from --tinyenc-args='--resize-at ...'.
ROWS: dict[str, list[str]] = {
    "switched filters": [*each("filter_set", "1 2 3"), *switch("filter_reuse_enabled_flag"),
                         *switch("filter_coeffs_flag")],
    "most probable modes": [*each("mpm_count", "2 3 4"), *each("mpm_rule", "adjacent default neighbours table history"),
                            *each("mpm_miss_rule", "relative direct")],
    "constrained intra": each("substitution_rule", "copy mean weighted constant", "constrained_intra_flag=1"),
    "selective DC": each("dc_rule", "all_groups top_left single constant", "selective_dc_flag=1"),
    "vector resolution": [*switch("mv_resolution_enabled_flag"), *switch("half_pel_filter_enabled_flag")],
    "scaled references": each("scaled_filter_rule", "ignore reset unsignalled second_set"),
    "optical flow": [*switch("bdof_enabled_flag"), *each("bdof_solver", "basic cross full unclipped saturated"),
                     *each("bdof_window", "4 6"), *each("bdof_min_area", "64 128"),
                     *each("bdof_exit_rule", "sub_block rest_of_block none")],
    "inter modes": [*switch("affine_enabled_flag"), *switch("sbtmvp_enabled_flag"), *switch("ciip_enabled_flag"),
                    *switch("smvd_enabled_flag"), *switch("bcw_enabled_flag"), *switch("weighted_enabled_flag"),
                    *switch("temporal_mv_enabled_flag")],
    "blocks": [*each("log2_ctu_size", "4 5 6"), *switch("transform_skip_enabled_flag"), *switch("cfl_enabled_flag"),
               *switch("qp_delta_enabled_flag")],
    "loop filters": [*switch("deblocking_enabled_flag"), *switch("wiener_enabled_flag")],
    # Each of these implies version 2, so measure them with --tinyenc-args='--format-version 2'.
    "version 2, filters": [*each("tap_lengths", "6_4 8_6 8_8 10_6 10_8"), *each("filter_coeffs_rule", "taps weights"),
                           *each("filter_idx_rule", "implied explicit"), *switch("nonseparable_flag")],
    "version 2, flow": [*switch("mv_refinement_flag"), *switch("bdof_waives")],
    "version 2, others": [*switch("dependent_quantisation_flag"), *switch("other_basis_enabled_flag"),
                          *switch("merge_history_flag"), *switch("merge_offset_enabled_flag"), "deblocking_delta=0"],
}
