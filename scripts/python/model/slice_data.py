"""Parses a slice (specification: Slice data; Prediction syntax; Transform tree; Residual coding).

It needs the three headers and nothing else.
"""

from collections.abc import Callable, Iterator
from functools import cache

from .bits import ArithmeticDecoder, Contexts, initial_contexts
from .conformance import legal
from .conventions import Rect, Samples, floor_log2, sign
from .elements import CodingTreeUnit, CodingUnit, Pair, PredictionBlock, TransformBlock
from .headers import B_PICTURE, I_PICTURE, SliceHeader
from .tables import BUSY_CLASSES, NEXT_STATE

# The prediction blocks of each partition, as x, y, w and h in quarters of the unit's side.
PARTITIONS = (
    [(0, 0, 4, 4)],                                            # 2Nx2N
    [(0, 0, 4, 2), (0, 2, 4, 2)],                              # 2NxN
    [(0, 0, 2, 4), (2, 0, 2, 4)],                              # Nx2N
    [(0, 0, 2, 2), (2, 0, 2, 2), (0, 2, 2, 2), (2, 2, 2, 2)],  # NxN
    [(0, 0, 4, 1), (0, 1, 4, 3)],                              # 2NxnU
    [(0, 0, 4, 3), (0, 3, 4, 1)],                              # 2NxnD
    [(0, 0, 1, 4), (1, 0, 3, 4)],                              # nLx2N
    [(0, 0, 3, 4), (3, 0, 1, 4)],                              # nRx2N
)
CHROMA_MODES = ("as_luma", "planar", "dc", "horizontal", "vertical", "cfl")
MV_RESOLUTIONS = ("quarter", "integer", "eighth", "half")
LISTS_OF_DIRECTION = ((0,), (1,), (0, 1))


def parse_slice(header: SliceHeader) -> Iterator[CodingTreeUnit]:
    contexts = initial_contexts(header.picture.picture_type, header.slice_qp, header.picture.sequence.v2)
    parser = SliceParser(header, header.slice_data, contexts)
    for number in header.ctus:
        yield parser.coding_tree_unit(number)
    parser.coder.check_end()


class SliceParser:
    def __init__(self, header: SliceHeader, data: bytes, contexts: Contexts) -> None:
        self.header = header
        self.picture = header.picture
        self.sequence = header.picture.sequence
        self.coder = ArithmeticDecoder(data, contexts)
        self.wiener_idx = [0, 0, 0]  # Of the CTU before.
        self.unit_at: dict[Pair, CodingUnit] = {}  # By the top-left of each 8x8 that it has parsed.
        self.qp_delta_due = False

    def count(self, rect: Rect, condition: Callable[[CodingUnit], bool]) -> int:
        """How many of the units to the left and above lie in the slice and meet the condition."""
        units = [self.unit_at.get(position) for position in ((rect.x - 8, rect.y), (rect.x, rect.y - 8))]
        return sum(unit is not None and condition(unit) for unit in units)

    # Slice data

    def coding_tree_unit(self, number: int) -> CodingTreeUnit:
        rect, previous = self.picture.ctu_rect(number), self.wiener_idx
        self.wiener_idx = [self.coder.unary(len(filters), "WienerIdx", 4 * (2 * plane + (previous[plane] != 0)))
                           for plane, filters in enumerate(self.picture.wiener_filters)]
        return CodingTreeUnit(rect, self.wiener_idx, self.coding_tree(rect, self.sequence.log2_ctu_size))

    def coding_tree(self, rect: Rect, log2: int) -> list[CodingUnit]:
        coded = self.picture.coded_area
        if rect.x >= coded.w or rect.y >= coded.h:
            return []
        split_flag = rect.x + rect.w > coded.w or rect.y + rect.h > coded.h
        if not split_flag and log2 > self.sequence.log2_min_unit_size:
            smaller = self.count(rect, lambda it: it.log2 < log2)
            split_flag = self.coder.bin("SplitFlag", 3 * (min(log2, 6) - 4) + smaller)
        if self.picture.qp_delta_enabled_flag and log2 >= self.sequence.log2_qp_group_size:
            self.qp_delta_due = True
        if split_flag:
            return [unit for quarter in rect.tiles(rect.w // 2) for unit in self.coding_tree(quarter, log2 - 1)]
        unit = CodingUnit(rect, log2)
        self.coding_unit(unit)
        self.unit_at.update({(tile.x, tile.y): unit for tile in rect.tiles(8)})
        return [unit]

    def coding_unit(self, unit: CodingUnit) -> None:
        self.unit_prediction(unit)
        if unit.skip_flag:
            return
        plain_merge = unit.whole and unit.blocks[0].merge_flag and not unit.blocks[0].ciip_flag
        residual_flag = unit.intra_flag or plain_merge or self.coder.bin("ResidualFlag", unit.whole)
        if residual_flag:
            self.transform_tree(unit, unit.rect, unit.log2)

    def unit_prediction(self, unit: CodingUnit) -> None:
        coder, rect, size_class = self.coder, unit.rect, unit.size_class
        if self.picture.picture_type == I_PICTURE:
            unit.intra_flag = True
        else:
            unit.skip_flag = coder.bin("SkipFlag", 3 * size_class + self.count(rect, lambda it: it.skip_flag))
            if not unit.skip_flag:
                unit.intra_flag = coder.bin("IntraFlag", self.count(rect, lambda it: it.intra_flag))
        if not unit.skip_flag:
            highest = 3 if size_class == 0 else 7
            unit.partition = coder.unary(highest, "Partition", 7 * (4 * unit.intra_flag + size_class))
        quarter = rect.w // 4
        for x, y, w, h in PARTITIONS[unit.partition]:
            block = PredictionBlock(Rect(rect.x + x * quarter, rect.y + y * quarter, w * quarter, h * quarter))
            if unit.intra_flag:
                self.intra_luma_mode(unit, block)
            else:
                self.inter_block(unit, block)
            unit.blocks.append(block)
        if unit.intra_flag and self.sequence.form.chroma_format != "yuv400":
            self.intra_chroma_mode(unit)

    # Prediction syntax

    def intra_luma_mode(self, unit: CodingUnit, block: PredictionBlock) -> None:
        block.mpm_flag = self.coder.bin("MpmFlag", not unit.whole)
        if block.mpm_flag:
            block.mpm_idx = self.coder.unary(self.header.mpm_count - 1, "MpmIdx")
        else:
            relative = self.sequence.mpm_miss_rule == "relative"
            block.rem_mode = self.coder.truncated_binary(34 - self.header.mpm_count if relative else 34)

    def intra_chroma_mode(self, unit: CodingUnit) -> None:
        unit.chroma_mode = CHROMA_MODES[self.coder.unary(5 if self.sequence.cfl_enabled_flag else 4, "ChromaMode")]
        if unit.chroma_mode == "cfl":
            unit.cfl_alpha = [legal("cfl_alpha", self.coder.sm(4, 1, "CflAlpha", 4 * i), -16, 16) for i in (0, 1)]

    def inter_block(self, unit: CodingUnit, block: PredictionBlock) -> None:
        block.merge_flag = unit.skip_flag or self.coder.bin("MergeFlag", not unit.whole)
        if block.merge_flag:
            self.merge_data(unit, block)
        else:
            self.motion_data(unit, block)

    def affine_flag(self, unit: CodingUnit, first_context: int) -> bool:
        if not (self.sequence.affine_enabled_flag and unit.whole and unit.log2 >= 4):
            return False
        return self.coder.bin("AffineFlag", first_context + self.count(unit.rect, lambda it: it.blocks[0].affine_flag))

    def merge_data(self, unit: CodingUnit, block: PredictionBlock) -> None:
        coder, sequence = self.coder, self.sequence
        if sequence.sbtmvp_enabled_flag and unit.whole and unit.log2 >= 4:
            block.sbtmvp_flag = coder.bin("SbtmvpFlag", unit.skip_flag)
        if block.sbtmvp_flag:
            return
        block.affine_flag = self.affine_flag(unit, 0)
        candidates = 2 if block.affine_flag else sequence.merge_count
        block.merge_idx = coder.unary(candidates - 1, "MergeIdx", 7 * (2 if block.affine_flag else unit.skip_flag))
        if sequence.ciip_enabled_flag and not unit.skip_flag and unit.whole and unit.log2 <= 5:
            block.ciip_flag = not block.affine_flag and coder.bin("CiipFlag")
        if sequence.merge_offset_enabled_flag and not block.affine_flag and not block.ciip_flag:  # v2
            block.merge_offset = coder.unary(4, "MergeOffset", 4 * unit.skip_flag)
            block.merge_offset_way = coder.truncated_binary(3) if block.merge_offset > 0 else 0

    def motion_data(self, unit: CodingUnit, block: PredictionBlock) -> None:
        coder, sequence, entries = self.coder, self.sequence, self.picture.lists
        direction = coder.unary(2, "Direction", 2 * unit.size_class) if self.picture.picture_type == B_PICTURE else 0
        lists = LISTS_OF_DIRECTION[direction]
        bi = len(lists) == 2
        block.affine_flag = self.affine_flag(unit, 3)
        if sequence.smvd_enabled_flag and bi and not block.affine_flag:
            block.smvd_flag = entries[0][0].ref_delta * entries[1][0].ref_delta < 0 and coder.bin("SmvdFlag")
        for k in lists:
            block.ref_idx[k] = 0 if block.smvd_flag else coder.unary(len(entries[k]) - 1, "RefIdx", 3 * k)
        no_half, last_filter = self.filter_limits(any(entries[k][block.ref_idx[k]].ref_scaled_flag for k in lists))
        if sequence.mv_resolution_enabled_flag and not block.affine_flag:
            block.mv_resolution = MV_RESOLUTIONS[coder.unary(2 if no_half else 3, "MvResolution")]
        block.block_filter_idx = coder.unary(last_filter, "BlockFilterIdx")  # v2
        for k in lists:
            block.mvp_idx[k] = coder.unary(1, "MvpIdx")
            if block.smvd_flag and k == 1:
                block.mvd[1] = (-block.mvd[0][0], -block.mvd[0][1])
                continue
            block.mvd[k] = self.vector_difference(0 if block.mv_resolution == "quarter" else 1)
            if block.affine_flag:
                block.corner_mvd[k] = self.vector_difference(2)
        if bi and sequence.bcw_enabled_flag:
            block.bcw_idx = coder.unary(4, "BcwIdx")

    def filter_limits(self, scaled: bool) -> tuple[bool, int]:
        """no_half and last_filter."""
        rule = self.sequence.scaled_filter_rule
        if self.sequence.filter_idx_rule == "implied":
            return scaled and rule in ("unsignalled", "subset"), 0
        return False, {"unsignalled": 0, "subset": 1}.get(rule, 2) if scaled else 2  # v2

    def vector_difference(self, family: int) -> Pair:
        x, y = (legal("a vector difference", self.coder.sm(3, 1, "Mvd", 3 * family), -32767, 32767) for _ in "xy")
        return x, y

    # Transform tree

    def transform_tree(self, unit: CodingUnit, rect: Rect, log2: int) -> bool:
        """Returns whether a luma block in it is coded."""
        split_flag = self.transform_split_flag(unit, log2)
        if split_flag:
            quarters = [self.transform_tree(unit, quarter, log2 - 1) for quarter in rect.tiles(rect.w // 2)]
            luma = any(quarters)
        else:
            luma = self.transform_block(unit, TransformBlock(0, rect, log2), 0)
        form = self.sequence.form
        has_chroma = {"yuv420": log2 == 3 or (log2 > 3 and not split_flag), "yuv400": False, "yuv444": not split_flag}
        if has_chroma[form.chroma_format]:
            chroma, chroma_log2 = form.in_plane(rect, 1), log2 - form.shift(1)
            cb = self.transform_block(unit, TransformBlock(1, chroma, chroma_log2), luma)
            self.transform_block(unit, TransformBlock(2, chroma, chroma_log2), luma + 2 * cb)
        return luma

    def transform_split_flag(self, unit: CodingUnit, log2: int) -> bool:
        sequence = self.sequence
        root = log2 == unit.log2
        levels = 2 if unit.asymmetric else 1
        largest = sequence.log2_max_transform_size
        smallest = max(sequence.log2_min_transform_size, min(unit.log2, largest) - sequence.max_transform_depth)
        if log2 > largest or (not root and log2 > unit.log2 - levels) or (root and unit.intra_flag and not unit.whole):
            return True
        if log2 - (levels if root else 1) < smallest:
            return False
        return self.coder.bin("TransformSplitFlag", (0 if unit.intra_flag else 4) + log2 - 3)

    def transform_block(self, unit: CodingUnit, block: TransformBlock, earlier: int) -> bool:
        unit.transforms.append(block)
        if block.plane == 0:
            within = 2 * (block.log2 - 2) + (block.log2 == min(unit.log2, 5))
        else:
            within = (8 if block.plane == 1 else 10) + earlier
        block.coded_flag = self.coder.bin("CodedFlag", (0 if unit.intra_flag else 14) + within)
        if not block.coded_flag:
            return False
        if self.qp_delta_due:
            unit.qp_delta = legal("qp_delta", self.coder.sm(4, 0, "QpDelta"), -26, 25)
            self.qp_delta_due = False
        if self.picture.lossless_flag:
            block.transform_skip_flag = True
        elif self.sequence.transform_skip_enabled_flag:
            block.transform_skip_flag = self.coder.bin("TransformSkipFlag", block.plane > 0)
        dependent = self.sequence.dependent_quantisation_flag and not block.transform_skip_flag  # v2
        residual_coding(self.coder, block, dependent)
        if self.sequence.other_basis_enabled_flag:  # v2
            block.other_basis_flag = self.other_basis_flag(unit, block)
        return True

    def other_basis_flag(self, unit: CodingUnit, block: TransformBlock) -> bool:
        """v2"""
        if block.plane > 0 or block.log2 > 4 or block.transform_skip_flag:
            return False
        several = sum(level != 0 for row in block.levels for level in row) >= 2
        return several and self.coder.bin("OtherBasisFlag", (0 if unit.intra_flag else 3) + block.log2 - 2)


# Residual coding

@cache
def scan(side: int) -> list[Pair]:
    return [(x, d - x) for d in range(2 * side - 1) for x in range(d + 1) if x < side and d - x < side]


def residual_coding(coder: ArithmeticDecoder, block: TransformBlock, dependent: bool) -> None:
    """Gives the block its levels, and under dependent quantisation (v2) its half steps."""
    n = 1 << block.log2
    family = 2 if block.transform_skip_flag else 1 if block.plane > 0 else 0
    base = 36 * (block.log2 - 2 if block.plane == 0 else min(block.log2, 4) + 2)
    last_x = coder.bucketed(n - 1, "LastPosition", base)
    last_y = coder.bucketed(n - 1, "LastPosition", base + (9 if last_x == 0 else 18 if last_x < 4 else 27))
    last_group = scan(n // 4).index((last_x // 4, last_y // 4))
    last_in_group = scan(4).index((last_x % 4, last_y % 4))
    levels = [[0] * (n + 2) for _ in range(n + 2)]  # With a margin of zeros, for the neighbours outside the block.
    visited: set[Pair] = set()
    state, highest = 0, 32767
    if dependent:  # v2
        block.half_steps, highest = [[0] * n for _ in range(n)], 16383
    for g in range(last_group, -1, -1):
        gx, gy = scan(n // 4)[g]
        flagged = g not in (last_group, 0)
        around = ((gx + 1, gy) in visited) + ((gx, gy + 1) in visited)
        if flagged and not coder.bin("GroupCodedFlag", 3 * family + around):
            continue
        visited.add((gx, gy))
        all_zero = True
        for i in range(last_in_group if g == last_group else 15, -1, -1):
            x, y = 4 * gx + scan(4)[i][0], 4 * gy + scan(4)[i][1]
            nonzero = (x, y) == (last_x, last_y) or (flagged and i == 0 and all_zero)
            above, order = level_contexts(levels, x, y, block.log2, family)
            if state % 2 == 1:  # v2
                above[:2] = [("Odd" + name, index) for name, index in above[:2]]
            level = levels[y][x] = legal("level", coder.signed_magnitude(above, order, nonzero), -highest, highest)
            all_zero = all_zero and level == 0
            if dependent:  # v2
                block.half_steps[y][x] = 2 * level - state % 2 * sign(level)
                state = NEXT_STATE[state][abs(level) % 2]
    block.levels = [row[:n] for row in levels[:n]]


def level_contexts(levels: Samples, x: int, y: int, log2: int, family: int) -> tuple[list[tuple[str, int]], int]:
    """The contexts of a level's three bins, and the order of its escape code."""
    near = [abs(levels[y + dy][x + dx]) for dx, dy in ((1, 0), (2, 0), (0, 1), (1, 1), (0, 2))]
    busy = BUSY_CLASSES[sum([min(m, 3) for m in near])]
    order = floor_log2(max(1, sum([min(m, 255) for m in near]) // 10))
    region = (x + y > 0) + (x + y > 2) + (x + y > 6)
    size_family = min(log2 - 2, 2) if family == 0 else family + 2
    return [("LevelAbove0", (4 * size_family + region) * 6 + min(busy, 5)),
            ("LevelAbove1", (3 * family + min(region, 2)) * 8 + busy),
            ("LevelAbove2", 8 * family + busy)], order
