"""Prediction from the picture's own samples.

(specification: Intra modes; Reference samples; Intra prediction; DC prediction; Chroma from luma)
"""

from collections.abc import Iterable
from itertools import groupby

from .conventions import Rect, Samples, cut, dot, floor_log2, sign, transposed
from .elements import CodingUnit, Pair, PredictionBlock, TransformBlock
from .samples import SampleFormat
from .state import Slice
from .tables import CUBIC_PHASES, MPM_TABLE, SLOPES

PLANAR, DC, HORIZONTAL, VERTICAL = 0, 1, 10, 26
CHROMA_MODES = {"planar": PLANAR, "dc": DC, "horizontal": HORIZONTAL, "vertical": VERTICAL, "cfl": DC}

# The reference samples R. Negative indices run down the left edge, and positive ones along the top.
Line = dict[int, int]


# Intra modes

def modes_at(current: Slice, positions: Iterable[Pair]) -> list[int]:
    """The modes at those of the positions that are available and intra."""
    cells = [current.cell_at(x, y) for x, y in positions]
    return [cell.mode for cell in cells if cell and cell.unit.intra_flag]


def proposals(current: Slice, rect: Rect, mode: int) -> list[int]:
    """More likely modes, for a block whose two neighbours have the same one."""
    x, y, w, h = rect
    match current.sequence.mpm_rule:
        case "adjacent":
            n = current.sequence.mpm_step
            return [] if mode < 2 else [2 + (mode - 2 - n) % 33, 2 + (mode - 2 + n) % 33]
        case "default":
            return [DC, PLANAR]
        case "neighbours":
            top = [(x + i, y - 1) for i in range(w, -1, -4)]
            left = [(x - 1, y + i) for i in range(h, -1, -4)]
            return modes_at(current, [*top, (x - 1, y - 1), *left])
        case "table":
            return MPM_TABLE[mode]
        case _:  # history
            return sorted(current.mode_counts, key=lambda m: (-current.mode_counts[m], m))


def most_probable_modes(current: Slice, rect: Rect) -> list[int]:
    [left] = modes_at(current, [(rect.x - 1, rect.y)]) or [DC]
    [above] = modes_at(current, [(rect.x, rect.y - 1)]) or [DC]
    modes = [left, above, *(proposals(current, rect, left) if left == above else []), PLANAR, DC, VERTICAL, HORIZONTAL]
    likely = list(dict.fromkeys(modes))[:current.header.mpm_count]
    return sorted(likely) if len(likely) == 2 else likely


def luma_mode(current: Slice, block: PredictionBlock) -> int:
    likely = most_probable_modes(current, block.rect)
    if block.mpm_flag:
        return likely[block.mpm_idx]
    if current.sequence.mpm_miss_rule == "relative":
        return [mode for mode in range(35) if mode not in likely][block.rem_mode]
    return block.rem_mode


# Reference samples

def valid_samples(current: Slice, plane: int, rect: Rect, only_intra: bool) -> Line:
    """Those of R[-2N..2N] that are available and, if asked, intra."""
    valid = {}
    for i in range(-2 * rect.w, 2 * rect.w + 1):
        x, y = rect.x - 1 + max(i, 0), rect.y - 1 + max(-i, 0)
        cell = current.cell_of_sample(plane, x, y)
        if cell and (cell.unit.intra_flag or not only_intra):
            valid[i] = current.picture.planes[plane][y][x]
    return valid


def substitute(rule: str, a: int, b: int, j: int, length: int, middle: int) -> int:
    """Sample j of a gap between a and b."""
    match rule:
        case "copy":
            return a
        case "mean":
            return (a + b + 1) >> 1
        case "weighted":
            k = (64 * (j + 1) + (length + 1) // 2) // (length + 1)
            return ((64 - k) * a + k * b + 32) >> 6
        case _:  # constant
            return middle


def filled(valid: Line, n: int, rule: str, middle: int) -> Line:
    indices = range(-2 * n, 2 * n + 1)
    if not valid:
        return dict.fromkeys(indices, middle)
    line = dict(valid)
    for gap in [list(run) for is_valid, run in groupby(indices, lambda i: i in valid) if not is_valid]:
        ends = [valid[i] for i in (gap[0] - 1, gap[-1] + 1) if i in valid]
        for j, i in enumerate(gap):
            line[i] = substitute(rule, ends[0], ends[-1], j, len(gap), middle)
    return line


def is_smoothed(n: int, mode: int) -> bool:
    return {4: False,
            8: mode in (PLANAR, 2, 18, 34),
            16: mode not in (DC, 9, 10, 11, 25, 26, 27),
            32: mode not in (DC, 10, 26)}[n]


def reference_samples(current: Slice, plane: int, rect: Rect, mode: int) -> Line:
    n = rect.w
    valid = valid_samples(current, plane, rect, current.intra_flags.constrained_intra_flag)
    r = filled(valid, n, current.sequence.substitution_rule, current.picture.form.middle)
    if plane == 0 and is_smoothed(n, mode):
        r |= {i: (r[i - 1] + 2 * r[i] + r[i + 1] + 2) >> 2 for i in range(-2 * n + 1, 2 * n)}
    return r | {2 * n + 1: r[2 * n], -2 * n - 1: r[-2 * n]}


# Intra prediction

def predict(current: Slice, unit: CodingUnit, block: TransformBlock) -> Samples:
    form, plane, rect, n = current.picture.form, block.plane, block.rect, block.rect.w
    if plane == 0:
        mode = current.picture.cells[rect.x // 4, rect.y // 4].mode
    elif unit.chroma_mode == "as_luma":
        mode = current.picture.cells[unit.rect.x // 4, unit.rect.y // 4].mode
    else:
        mode = CHROMA_MODES[unit.chroma_mode]
    if mode != DC:
        r = reference_samples(current, plane, rect, mode)
        return planar(r, n) if mode == PLANAR else directional(form, r, n, mode)
    dc = dc_value(current, plane, rect)
    if plane > 0 and unit.chroma_mode == "cfl":
        return chroma_from_luma(form, current.picture.planes[0], rect, dc, unit.cfl_alpha[plane - 1])
    return [[dc] * n for _ in range(n)]


def pulls(n: int) -> list[int]:
    """How strongly an edge draws the samples at each distance from it, in 1/64."""
    return [32 >> min((2 * distance) >> ((floor_log2(n) - 1) // 2), 6) for distance in range(n)]


def planar(r: Line, n: int) -> Samples:
    pull, log2 = pulls(n), floor_log2(n)

    def sample(x: int, y: int) -> int:
        left, top = r[-1 - y], r[1 + x]
        across = (n - 1 - x) * left + (x + 1) * r[1 + n]
        down = (n - 1 - y) * top + (y + 1) * r[-1 - n]
        plane = (across + down + n) >> (log2 + 1)
        return plane + ((pull[x] * (left - plane) + pull[y] * (top - plane) + 32) >> 6)

    return [[sample(x, y) for x in range(n)] for y in range(n)]


def directional(form: SampleFormat, r: Line, n: int, mode: int) -> Samples:
    side = 1 if mode >= 18 else -1
    steps = mode - VERTICAL if mode >= 18 else HORIZONTAL - mode
    slope = sign(steps) * SLOPES[abs(steps)]

    def line(i: int) -> int:
        if i >= 0:
            return r[side * min(i, 2 * n + 1)]
        inverse = (8192 + abs(slope) // 2) // abs(slope)
        return r[-side * min((-i * inverse + 128) >> 8, n)]

    rows = []
    for row in range(n):
        shift = (row + 1) * slope
        taps = CUBIC_PHASES[shift & 31][2:6]
        source = [line((shift >> 5) + i) for i in range(n + 3)]
        values = [(dot(taps, source[i:i + 4]) + 128) >> 8 for i in range(n)]
        if slope == 0:
            rise = r[-side * (1 + row)] - r[0]
            values = [value + ((pull * rise + 32) >> 6) for value, pull in zip(values, pulls(n))]
        rows.append([form.clip(value) for value in values])
    return rows if side == 1 else transposed(rows)


# DC prediction

def dc_value(current: Slice, plane: int, rect: Rect) -> int:
    selective = current.intra_flags.selective_dc_flag
    rule = current.sequence.dc_rule if selective else "top_left"
    r = valid_samples(current, plane, rect, True) if selective else reference_samples(current, plane, rect, DC)
    reach = {"all_groups": 2 * rect.w, "top_left": rect.w, "single": rect.w, "constant": 0}[rule]
    samples = [r[side * i] for side in (1, -1) for i in range(1, reach + 1) if side * i in r]
    if rule == "single":
        samples = samples[:1]
    return (sum(samples) + len(samples) // 2) // len(samples) if samples else current.picture.form.middle


# Chroma from luma

def chroma_from_luma(form: SampleFormat, luma: Samples, rect: Rect, dc: int, alpha: int) -> Samples:
    n = rect.w
    if form.chroma_format == "yuv444":  # v2
        fours = [[4 * sample for sample in row] for row in cut(luma, rect)]
    else:
        fours = [[sum(luma[2 * y][2 * x:2 * x + 2] + luma[2 * y + 1][2 * x:2 * x + 2])
                  for x in range(rect.x, rect.x + n)] for y in range(rect.y, rect.y + n)]
    mean = (sum(four for row in fours for four in row) + n * n // 2) // (n * n)
    return [[form.clip(dc + ((alpha * (four - mean) + 32) >> 6)) for four in row] for row in fours]
