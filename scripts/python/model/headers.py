"""The three headers (specification: Sequence header; Picture header; Slice header).

Each class reads itself from the stream. Enumerated values are kept as their words. In version 1, the elements
of version 2 get the values that the specification lists for them.
"""

from dataclasses import dataclass
from itertools import groupby

from .bits import BitReader
from .conformance import FORMAT_VERSIONS, MAX_DISTANCE, MAX_HEADER_BYTES, MAX_SIDE, MAX_SLICES_ACROSS, legal, require
from .conventions import Rect, ceil_div, floor_log2
from .samples import SampleFormat

I_PICTURE, P_PICTURE, B_PICTURE = 0, 1, 2  # Also how many reference lists each has.
HORIZONTAL, VERTICAL = 0, 1
ONE_PASS_POSITIONS = (0, 1, 2, 3, 7, 11)


def end_header(r: BitReader) -> None:
    legal("the header's length", len(r.data), 1, MAX_HEADER_BYTES)
    require(not r.align(), "the header does not fill its payload")


@dataclass
class IntraFlags:
    constrained_intra_flag: bool
    selective_dc_flag: bool


def intra_flags(r: BitReader) -> IntraFlags:
    return IntraFlags(r.flag(), r.flag())


def intra_override(r: BitReader, sequence: "SequenceHeader", inherited: IntraFlags) -> IntraFlags:
    intra_override_flag = sequence.profile == "main" and r.flag()
    return intra_flags(r) if intra_override_flag else inherited


class OpticalFlowSettings:
    def __init__(self, r: BitReader, v2: bool) -> None:
        self.min_area = r.u("bdof_min_area", 1, 64, 128, step=64)
        self.window = r.u("bdof_window", 1, 4, 6, step=2)
        self.solver = r.word("bdof_solver", 3, "basic", "cross", "full", "unclipped", "saturated")
        self.exit_rule = r.word("bdof_exit_rule", 2, "sub_block", "rest_of_block", "none")
        self.exit_threshold = self.upper_threshold = 0
        if self.exit_rule != "none":
            self.exit_threshold = r.ue("bdof_exit_threshold", 0, 32767)
            self.upper_threshold = r.ue("bdof_upper_threshold", 0, 32767)
        self.waives = [name for name in ("unequal_distance", "smvd", "ciip", "weighted") if v2 and r.flag()]
        self.max_size = r.u("bdof_max_size", 4, 8, 128, step=8) if v2 else 128
        self.mv_refinement_flag = v2 and r.flag()


class SequenceHeader:
    def __init__(self, r: BitReader) -> None:
        version = r.bits(8)
        require(version in FORMAT_VERSIONS, f"format_version is {version}, and this decoder reads 1 and 2")
        self.v2 = version == 2
        self.profile = r.word("profile", 2, "main", "resilient") if self.v2 else "main"
        self.video_format(r)
        self.block_limits(r)
        self.picture_partitions(r)
        self.intra_tools(r)
        self.inter_tools(r)
        self.loop_tools(r)
        end_header(r)

    def video_format(self, r: BitReader) -> None:
        bit_depth = r.u("bit_depth", 4, 8, 10, step=2) if self.v2 else r.u("bit_depth", 4, 8, 8)
        chroma_format = r.word("chroma_format", 2, "yuv420", *(("yuv400", "yuv444") if self.v2 else ()))
        self.form = SampleFormat(bit_depth, chroma_format)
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
        self.log2_ctu_size = r.u("log2_ctu_size", 2, 4, 7 if self.v2 else 6)
        self.ctu_size = 1 << self.log2_ctu_size
        self.log2_min_unit_size = r.u("log2_min_unit_size", 2, 3, min(self.log2_ctu_size, 6))
        self.log2_max_transform_size = r.u("log2_max_transform_size", 2, 2, 5)
        self.log2_min_transform_size = r.u("log2_min_transform_size", 2, 2, self.log2_max_transform_size)
        self.max_transform_depth = r.u("max_transform_depth", 2, 0, 3)
        self.transform_skip_enabled_flag = r.flag()
        self.chroma_qp_offset = r.se("chroma_qp_offset", -12, 12)
        self.log2_qp_group_size = r.u("log2_qp_group_size", 2, 3, min(self.log2_ctu_size, 6))
        self.dependent_quantisation_flag = self.v2 and r.flag()
        self.other_basis_enabled_flag = self.v2 and r.flag()

    def picture_partitions(self, r: BitReader) -> None:
        self.slice_layout = r.word("slice_layout", 1, "grid", "runs") if self.v2 else "grid"
        self.wavefront_flag = self.v2 and r.flag()
        self.prediction_edge = r.word("prediction_edge", 2, "slice", "row", "picture") if self.v2 else "slice"

    def intra_tools(self, r: BitReader) -> None:
        self.mpm_rule = r.word("mpm_rule", 3, "adjacent", "default", "neighbours", "table", "history")
        self.mpm_step = r.u("mpm_step", 4, 1, 16) if self.v2 and self.mpm_rule == "adjacent" else 1
        self.mpm_miss_rule = r.word("mpm_miss_rule", 1, "relative", "direct")
        self.intra_flags = intra_flags(r) if self.profile == "main" else IntraFlags(True, True)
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
        self.scaled_filter_rule = r.word("scaled_filter_rule", 3 if self.v2 else 2,
                                         "ignore", "reset", "unsignalled", "second_set", "subset")
        self.default_filter_idx = r.u("default_filter_idx", 1, 0, 1)
        self.affine_enabled_flag = r.flag()
        self.sbtmvp_enabled_flag = r.flag()
        self.ciip_enabled_flag = r.flag()
        self.smvd_enabled_flag = r.flag()
        self.bcw_enabled_flag = r.flag()
        self.weighted_enabled_flag = r.flag()
        bdof_enabled_flag = r.flag()
        self.bdof = OpticalFlowSettings(r, self.v2) if bdof_enabled_flag else None
        self.interpolation_variants(r)
        self.merge_history_flag = self.v2 and r.flag()
        self.merge_offset_enabled_flag = self.v2 and r.flag()

    def interpolation_variants(self, r: BitReader) -> None:
        self.tap_lengths = r.word("tap_lengths", 3, "8_6", "6_4", "10_8", "10_6", "8_8") if self.v2 else "8_6"
        self.filter_idx_bits = r.u("filter_idx_bits", 2, 1, 3) if self.v2 else 2
        self.nonseparable_flag = self.v2 and r.flag()
        self.filter_coeffs_rule = r.word("filter_coeffs_rule", 1, "taps", "weights") if self.v2 else "taps"
        self.filter_idx_rule = r.word("filter_idx_rule", 1, "implied", "explicit") if self.v2 else "implied"

    def loop_tools(self, r: BitReader) -> None:
        self.deblocking_enabled_flag = r.flag()
        self.deblocking_offset = r.se("deblocking_offset", -12, 12) if self.deblocking_enabled_flag else 0
        self.wiener_enabled_flag = r.flag()

    def filter_length(self, two_passes: bool) -> int:
        return int(self.tap_lengths.split("_")[two_passes])


class ListEntry:
    """One entry of a reference list."""

    def __init__(self, r: BitReader, sequence: SequenceHeader, display_order: int) -> None:
        self.ref_delta = r.se("ref_delta", -MAX_DISTANCE, min(display_order, MAX_DISTANCE))
        require(self.ref_delta != 0, "ref_delta is 0")
        self.ref_scaled_flag = sequence.scaled_references_enabled_flag and r.flag()
        ref_weighted_flag = sequence.weighted_enabled_flag and r.flag()
        self.ref_weight_delta = r.se("ref_weight_delta", -128, 127) if ref_weighted_flag else 0
        self.ref_offset = r.se("ref_offset", -255, 255) if ref_weighted_flag else 0
        self.has_weights = self.ref_weight_delta != 0 or self.ref_offset != 0


class FilterChoices:
    """What a P or B picture says about its interpolation filters."""

    def __init__(self, r: BitReader, sequence: SequenceHeader, picture_type: int) -> None:
        self.filter_set = r.u("filter_set", 2, 1, 3) if picture_type == P_PICTURE else r.u("filter_set", 1, 2, 3)
        self.deltas: dict[tuple[int, int], dict[int, int]] = {}  # By direction and kind, then by offset.
        self.choices: dict[int, tuple[int, int]] = {}  # Horizontal and vertical, for the positions that do not reuse.
        self.weights: dict[int, list[int]] | None = None  # v2. For the directions that do not reuse.
        if self.filter_set == 3:
            return
        filter_coeffs_flag = r.flag()
        if filter_coeffs_flag and sequence.filter_coeffs_rule == "weights":
            self.weights = {}
            for direction in (HORIZONTAL, VERTICAL):
                filter_reuse_flag = sequence.filter_reuse_enabled_flag and r.flag()
                if not filter_reuse_flag:
                    self.weights[direction] = [r.se("filter_weight", -63, 63) for _ in range(5)]
            return
        if filter_coeffs_flag:
            for direction in (HORIZONTAL, VERTICAL):
                for kind in range(4):
                    reach = sequence.filter_length(kind >= 2) // 2
                    offsets = [*range(1 - reach, 0), *(range(1, reach + 1) if kind in (0, 2) else ())]
                    self.deltas[direction, kind] = {o: r.se("filter_coeff_delta", -15, 15) for o in offsets}
        for position in range(15):
            filter_reuse_flag = sequence.filter_reuse_enabled_flag and r.flag()
            if filter_reuse_flag:
                continue
            if self.filter_set == 1 and position not in ONE_PASS_POSITIONS:
                filter_idx_v, filter_idx_h = r.bits(sequence.filter_idx_bits), r.bits(sequence.filter_idx_bits)
                self.choices[position] = (filter_idx_h, filter_idx_v)
            else:
                filter_idx = r.bits(sequence.filter_idx_bits)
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
        self.intra_flags = intra_override(r, sequence, sequence.intra_flags)
        self.filter_choices = FilterChoices(r, sequence, self.picture_type) if self.picture_type != I_PICTURE else None
        self.deblocking_delta = 0
        if sequence.v2 and sequence.deblocking_enabled_flag and not self.lossless_flag:
            self.deblocking_delta = r.se("deblocking_delta", -16, (12 - sequence.deblocking_offset) // 2)
        self.wiener_filters: list[list[WienerFilter]] = [[] for _ in sequence.form.planes]
        if sequence.wiener_enabled_flag and not self.lossless_flag:
            self.wiener_filters = [[WienerFilter(r) for _ in range(r.ue("wiener_count", 0, 4))]
                                   for _ in sequence.form.planes]
        self.ctu_columns = ceil_div(self.width, sequence.ctu_size)
        self.ctu_rows = ceil_div(self.height, sequence.ctu_size)
        self.ctu_count = self.ctu_columns * self.ctu_rows
        if sequence.slice_layout == "grid":
            self.slice_columns = r.ue("slice_columns", 1, min(self.ctu_columns, MAX_SLICES_ACROSS))
            self.slice_rows = r.ue("slice_rows", 1, min(self.ctu_rows, MAX_SLICES_ACROSS))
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

    def ctu_rect(self, number: int) -> Rect:
        """CTUs are numbered in raster order. One is whole even where it overhangs the picture."""
        row, column = divmod(number, self.ctu_columns)
        size = self.sequence.ctu_size
        return Rect(size * column, size * row, size, size)

    def ctu_at(self, x: int, y: int) -> int:
        return y // self.sequence.ctu_size * self.ctu_columns + x // self.sequence.ctu_size

    def grid_cell(self, slice_index: int) -> list[int]:
        """The numbers of its CTUs."""
        row, column = divmod(slice_index, self.slice_columns)
        left, right = (c * self.ctu_columns // self.slice_columns for c in (column, column + 1))
        top, bottom = (r * self.ctu_rows // self.slice_rows for r in (row, row + 1))
        return [y * self.ctu_columns + x for y in range(top, bottom) for x in range(left, right)]


class SliceHeader:
    def __init__(self, r: BitReader, picture: PictureHeader) -> None:
        self.picture = picture
        sequence = picture.sequence
        require(r.bits(6) == picture.display_order % 64, "picture_tag is that of another picture")
        self.slice_index = self.slice_start = 0
        if sequence.slice_layout == "runs":  # v2
            self.slice_start = r.ue("slice_start", 0, picture.ctu_count - 1)
            slice_length = r.ue("slice_length", 1, picture.ctu_count - self.slice_start)
            self.ctus = list(range(self.slice_start, self.slice_start + slice_length))
        else:
            last = picture.slice_columns * picture.slice_rows - 1
            self.slice_index = r.u("slice_index", floor_log2(last) + 1, 0, last) if last > 0 else 0
            self.ctus = picture.grid_cell(self.slice_index)
        self.rows = [list(row) for _, row in groupby(self.ctus, lambda number: number // picture.ctu_columns)]
        self.slice_qp, self.mpm_count, self.intra_flags = picture.qp, picture.mpm_count, picture.intra_flags
        if r.word("slice_header_type", 1, "short", "full") == "full":
            self.slice_qp = r.u("slice_qp", 6, 0, 51)
            if sequence.v2:
                self.mpm_count = r.u("mpm_count", 2, 2, 4)
            self.intra_flags = intra_override(r, sequence, picture.intra_flags)
        self.slice_data = r.align()
