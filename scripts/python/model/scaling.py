"""Prediction from a reference of another size (specification: Scaled references; Block filters)."""

from .conventions import Rect, Samples, cut, dot, round_away, transposed
from .elements import Pair
from .headers import SequenceHeader
from .interpolation import Taps, rounded_to_samples
from .state import Picture, Reference
from .tables import CUBIC_PHASES, LOW_PASS_PHASES, LUMA_PHASES, SHARP_PHASES, SMOOTHING_FILTER


def places(plane: int, s: int, first: int, count: int, mv: int, cur: Pair, ref: Pair) -> list[Pair]:
    """The sample and phase of each column or row. `cur` and `ref` are the start and side of the two windows."""
    (cur_start, cur_side), (ref_start, ref_side) = cur, ref
    scale = ((ref_side << 14) + cur_side // 2) // cur_side
    step = (scale + 8) >> 4
    p = round_away((((first - (cur_start >> s)) << (4 + s)) + mv) * scale, 8 + s)
    phase_step = 64 if plane == 0 else 32
    positions = [p + i * step + phase_step // 2 + ((ref_start >> s) << 10) for i in range(count)]
    return [(q >> 10, (q & 1023) // phase_step) for q in positions]


def filter_index(sequence: SequenceHeader, filter_idx: int) -> int:
    """The index with which a scaled reference predicts, given the motion's `filter`."""
    if sequence.scaled_filter_rule == "second_set":
        return filter_idx
    if sequence.scaled_filter_rule == "subset" and filter_idx <= (sequence.filter_idx_rule == "explicit"):  # v2
        return filter_idx
    return sequence.default_filter_idx


def luma_table(sequence: SequenceHeader, index: int) -> list[Taps]:
    if index == 0:
        return LUMA_PHASES
    if index == 2:  # v2
        return SHARP_PHASES
    if sequence.scaled_filter_rule == "second_set" or sequence.filter_idx_rule == "explicit":
        return LOW_PASS_PHASES
    return [*LUMA_PHASES[:8], SMOOTHING_FILTER, *LUMA_PHASES[9:]]


def scaled(picture: Picture, reference: Reference, plane: int, area: Rect, mv: Pair, filter_idx: int) -> Samples:
    """The fine prediction of an area, which is given in samples of its plane."""
    sequence, form = picture.sequence, picture.form
    cur, ref = picture.header.window, reference.picture.header.window
    columns = places(plane, form.shift(plane), area.x, area.w, mv[0], (cur.x, cur.w), (ref.x, ref.w))
    rows = places(plane, form.shift(plane), area.y, area.h, mv[1], (cur.y, cur.h), (ref.y, ref.h))
    table = luma_table(sequence, filter_index(sequence, filter_idx)) if plane == 0 else CUBIC_PHASES
    left, top, right, bottom = columns[0][0], rows[0][0], columns[-1][0], rows[-1][0]
    source = cut(reference.picture.planes[plane], Rect(left - 3, top - 3, right - left + 8, bottom - top + 8))
    across = [[dot(table[phase], row[x - left:x - left + 8]) for x, phase in columns] for row in source]
    between = transposed(rounded_to_samples(form, across))
    return [[dot(table[phase], column[y - top:y - top + 8]) >> (2 + form.e) for column in between] for y, phase in rows]
