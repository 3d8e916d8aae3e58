"""The three headers (specification: Sequence header; Picture header; Slice header).

Each class reads itself from the stream. Enumerated values are kept as their words.
"""

from .bits import BitReader
from .conformance import FORMAT_VERSION, MAX_DISTANCE, MAX_HEADER_BYTES, MAX_SIDE, MAX_SLICES_ACROSS, legal, require
from .conventions import Rect, ceil_div, floor_log2

I_PICTURE, P_PICTURE, B_PICTURE = 0, 1, 2  # Also how many reference lists each has.
HORIZONTAL, VERTICAL = 0, 1
ONE_PASS_POSITIONS = (0, 1, 2, 3, 7, 11)
SENT_TAPS = ((0, 1, 2, 4, 5, 6, 7), (0, 1, 2), (1, 2, 4, 5, 6), (1, 2))  # By the kind of filter.


def end_header(r: BitReader) -> None:
    legal("the header's length", len(r.data), 1, MAX_HEADER_BYTES)
    require(not r.align(), "the header does not fill its payload")


class IntraFlags:
    def __init__(self, r: BitReader) -> None:
        self.constrained_intra_flag = r.flag()
        self.selective_dc_flag = r.flag()


class OpticalFlowSettings:
    def __init__(self, r: BitReader) -> None:
        self.min_area = r.u("bdof_min_area", 1, 64, 128, step=64)
        self.window = r.u("bdof_window", 1, 4, 6, step=2)
        self.solver = r.word("bdof_solver", 3, "basic", "cross", "full", "unclipped", "saturated")
        self.exit_rule = r.word("bdof_exit_rule", 2, "sub_block", "rest_of_block", "none")
        self.exit_threshold = self.upper_threshold = 0
        if self.exit_rule != "none":
            self.exit_threshold = r.ue("bdof_exit_threshold", 0, 32767)
            self.upper_threshold = r.ue("bdof_upper_threshold", 0, 32767)


class SequenceHeader:
    def __init__(self, r: BitReader) -> None:
        version = r.bits(8)
        require(version == FORMAT_VERSION, f"format_version is {version}, and this decoder reads {FORMAT_VERSION}")
        self.video_format(r)
        self.block_limits(r)
        self.intra_tools(r)
        self.inter_tools(r)
        self.loop_tools(r)
        end_header(r)

    def video_format(self, r: BitReader) -> None:
        r.u("bit_depth", 4, 8, 8)
        r.word("chroma_format", 2, "yuv420")
        self.width = r.u("width", 16, 1, MAX_SIDE)
        self.height = r.u("height", 16, 1, MAX_SIDE)
        # The rest says how to show the pictures, and raw video has no place for it.
        for name, low in (("fps_numerator", 1), ("fps_denominator", 1), ("aspect_width", 0), ("aspect_height", 0)):
            r.ue(name, low, 4294967295)
        r.u("full_range_flag", 1, 0, 1)
        r.word("chroma_siting", 2, "centre", "left", "top_left")
        for name in ("colour_primaries", "transfer_characteristics", "matrix_coefficients"):
            r.ue(name, 0, 255)

    def block_limits(self, r: BitReader) -> None:
        self.log2_ctu_size = r.u("log2_ctu_size", 2, 4, 6)
        self.ctu_size = 1 << self.log2_ctu_size
        self.log2_min_unit_size = r.u("log2_min_unit_size", 2, 3, self.log2_ctu_size)
        self.log2_max_transform_size = r.u("log2_max_transform_size", 2, 2, 5)
        self.log2_min_transform_size = r.u("log2_min_transform_size", 2, 2, self.log2_max_transform_size)
        self.max_transform_depth = r.u("max_transform_depth", 2, 0, 3)
        self.transform_skip_enabled_flag = r.flag()
        self.chroma_qp_offset = r.se("chroma_qp_offset", -12, 12)
        self.log2_qp_group_size = r.u("log2_qp_group_size", 2, 3, self.log2_ctu_size)

    def intra_tools(self, r: BitReader) -> None:
        self.mpm_rule = r.word("mpm_rule", 3, "adjacent", "default", "neighbours", "table", "history")
        self.mpm_miss_rule = r.word("mpm_miss_rule", 1, "relative", "direct")
        self.intra_flags = IntraFlags(r)
        self.substitution_rule = r.word("substitution_rule", 2, "copy", "mean", "weighted", "constant")
        self.dc_rule = r.word("dc_rule", 2, "all_groups", "top_left", "single", "constant")
        self.cfl_enabled_flag = r.flag()

    def inter_tools(self, r: BitReader) -> None:
        self.merge_count = r.u("merge_count", 3, 1, 8)
        self.temporal_mv_enabled_flag = r.flag()
        self.filter_reuse_enabled_flag = r.flag()
        self.mv_resolution_enabled_flag = r.flag()
        self.half_pel_filter_enabled_flag = r.flag()
        self.scaled_references_enabled_flag = r.flag()
        self.scaled_filter_rule = r.word("scaled_filter_rule", 2, "ignore", "reset", "unsignalled", "second_set")
        self.default_filter_idx = r.u("default_filter_idx", 1, 0, 1)
        self.affine_enabled_flag = r.flag()
        self.sbtmvp_enabled_flag = r.flag()
        self.ciip_enabled_flag = r.flag()
        self.smvd_enabled_flag = r.flag()
        self.bcw_enabled_flag = r.flag()
        self.weighted_enabled_flag = r.flag()
        bdof_enabled_flag = r.flag()
        self.bdof = OpticalFlowSettings(r) if bdof_enabled_flag else None

    def loop_tools(self, r: BitReader) -> None:
        self.deblocking_enabled_flag = r.flag()
        self.deblocking_offset = r.se("deblocking_offset", -12, 12) if self.deblocking_enabled_flag else 0
        self.wiener_enabled_flag = r.flag()


class ListEntry:
    """One entry of a reference list."""

    def __init__(self, r: BitReader, sequence: SequenceHeader, display_order: int) -> None:
        self.ref_delta = r.se("ref_delta", -MAX_DISTANCE, min(display_order, MAX_DISTANCE))
        require(self.ref_delta != 0, "ref_delta is 0")
        self.ref_scaled_flag = sequence.scaled_references_enabled_flag and r.flag()
        ref_weighted_flag = sequence.weighted_enabled_flag and r.flag()
        self.ref_weight_delta = r.se("ref_weight_delta", -128, 127) if ref_weighted_flag else 0
        self.ref_offset = r.se("ref_offset", -255, 255) if ref_weighted_flag else 0


class FilterChoices:
    """What a P or B picture says about its interpolation filters."""

    def __init__(self, r: BitReader, sequence: SequenceHeader, picture_type: int) -> None:
        self.filter_set = r.u("filter_set", 2, 1, 3) if picture_type == P_PICTURE else r.u("filter_set", 1, 2, 3)
        self.deltas: dict[tuple[int, int], dict[int, int]] = {}  # By direction and kind, then by tap.
        self.choices: dict[int, tuple[int, int]] = {}  # Horizontal and vertical, for the positions that do not reuse.
        if self.filter_set == 3:
            return
        filter_coeffs_flag = r.flag()
        if filter_coeffs_flag:
            for direction in (HORIZONTAL, VERTICAL):
                for kind, taps in enumerate(SENT_TAPS):
                    self.deltas[direction, kind] = {tap: r.se("filter_coeff_delta", -15, 15) for tap in taps}
        for position in range(15):
            filter_reuse_flag = sequence.filter_reuse_enabled_flag and r.flag()
            if filter_reuse_flag:
                continue
            if self.filter_set == 1 and position not in ONE_PASS_POSITIONS:
                filter_idx_v, filter_idx_h = r.bits(2), r.bits(2)
                self.choices[position] = (filter_idx_h, filter_idx_v)
            else:
                filter_idx = r.bits(2)
                self.choices[position] = (filter_idx, filter_idx)


class WienerFilter:
    def __init__(self, r: BitReader) -> None:
        self.clip_idx = r.u("wiener_clip_idx", 2, 0, 3)
        self.coeffs = [r.se("wiener_coeff", -63, 63) for _ in range(8)]


class PictureHeader:
    def __init__(self, r: BitReader, sequence: SequenceHeader) -> None:
        self.sequence = sequence
        self.key_picture_flag = r.flag()
        self.picture_type, self.display_order = I_PICTURE, 0
        if not self.key_picture_flag:
            self.picture_type = r.u("picture_type", 2, I_PICTURE, B_PICTURE)
            self.display_order = r.ue("display_order", 1, 1 << 30)
        self.reference_flag = r.flag()
        self.keep_for = r.ue("keep_for", 0, 255) if self.reference_flag else 0
        self.picture_size(r)
        self.lists = [[ListEntry(r, sequence, self.display_order) for _ in range(r.u("ref_count", 2, 1, 4))]
                      for _ in range(self.picture_type)]
        self.collocated_list = r.bits(1) if self.picture_type == B_PICTURE and sequence.temporal_mv_enabled_flag else 0
        self.lossless_flag = r.flag()
        self.qp = r.u("qp", 6, 0, 51)
        self.qp_delta_enabled_flag = not self.lossless_flag and r.flag()
        self.mpm_count = r.u("mpm_count", 2, 2, 4)
        intra_override_flag = r.flag()
        self.intra_flags = IntraFlags(r) if intra_override_flag else sequence.intra_flags
        self.filter_choices = FilterChoices(r, sequence, self.picture_type) if self.picture_type != I_PICTURE else None
        self.wiener_filters: list[list[WienerFilter]] = [[], [], []]
        if sequence.wiener_enabled_flag and not self.lossless_flag:
            self.wiener_filters = [[WienerFilter(r) for _ in range(r.ue("wiener_count", 0, 4))] for _ in range(3)]
        self.ctu_columns = ceil_div(self.width, sequence.ctu_size)
        self.ctu_rows = ceil_div(self.height, sequence.ctu_size)
        self.slice_columns = r.ue("slice_columns", 1, min(self.ctu_columns, MAX_SLICES_ACROSS))
        self.slice_rows = r.ue("slice_rows", 1, min(self.ctu_rows, MAX_SLICES_ACROSS))
        self.slice_count = self.slice_columns * self.slice_rows
        end_header(r)

    def picture_size(self, r: BitReader) -> None:
        size_override_flag = self.sequence.scaled_references_enabled_flag and r.flag()
        self.width = r.u("picture_width", 16, 1, MAX_SIDE) if size_override_flag else self.sequence.width
        self.height = r.u("picture_height", 16, 1, MAX_SIDE) if size_override_flag else self.sequence.height
        self.true_area = self.window = Rect(0, 0, self.width, self.height)
        self.coded_area = Rect(0, 0, 8 * ceil_div(self.width, 8), 8 * ceil_div(self.height, 8))
        window_flag = self.sequence.scaled_references_enabled_flag and r.flag()
        if window_flag:
            left = r.ue("window_left", 0, self.width - 1, step=2)
            right = r.ue("window_right", 0, self.width - left - 1, step=2)
            top = r.ue("window_top", 0, self.height - 1, step=2)
            bottom = r.ue("window_bottom", 0, self.height - top - 1, step=2)
            self.window = Rect(left, top, self.width - left - right, self.height - top - bottom)

    def slice_area(self, slice_index: int) -> Rect:
        """In luma samples, and whole CTUs even where they overhang the picture."""
        row, column = divmod(slice_index, self.slice_columns)
        left, right = (c * self.ctu_columns // self.slice_columns for c in (column, column + 1))
        top, bottom = (r * self.ctu_rows // self.slice_rows for r in (row, row + 1))
        size = self.sequence.ctu_size
        return Rect(size * left, size * top, size * (right - left), size * (bottom - top))


class SliceHeader:
    def __init__(self, r: BitReader, picture: PictureHeader) -> None:
        self.picture = picture
        require(r.bits(6) == picture.display_order % 64, "picture_tag is that of another picture")
        last = picture.slice_count - 1
        self.slice_index = r.u("slice_index", floor_log2(last) + 1, 0, last) if last > 0 else 0
        self.slice_qp, self.intra_flags = picture.qp, picture.intra_flags
        if r.word("slice_header_type", 1, "short", "full") == "full":
            self.slice_qp = r.u("slice_qp", 6, 0, 51)
            intra_override_flag = r.flag()
            if intra_override_flag:
                self.intra_flags = IntraFlags(r)
        self.slice_data = r.align()
