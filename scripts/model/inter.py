"""Prediction from other pictures.

(specification: Inter prediction; Interpolation filters; Scaled references; Weights; Combined prediction)
"""

from . import intra, optical_flow
from .conformance import require
from .conventions import Rect, Samples, clip8, cut, dot, round_away, transposed
from .elements import Pair, PredictionBlock
from .headers import HORIZONTAL, ONE_PASS_POSITIONS, VERTICAL, FilterChoices, ListEntry
from .state import Motion, Picture, Reference, Slice, Taps
from .tables import (BCW_SHARES, CUBIC_PHASES, FIXED_FILTERS, LOW_PASS_PHASES, LUMA_PHASES, SMOOTHING_FILTER,
                     TRAINED_FILTERS)


# Inter prediction

def predict(picture: Picture, block: PredictionBlock, plane: int, area: Rect, motion: Motion) -> Samples:
    """The samples of one area, which is given in samples of its plane."""
    references = picture.references(motion)
    fine = []
    for k, reference in zip(motion.lists, references):
        interpolate = scaled if reference.entry.ref_scaled_flag else unscaled
        fine.append(interpolate(picture, reference, plane, area, motion.mv[k], motion.filter))
    entries = [reference.entry for reference in references]
    if plane == 0 and picture.sequence.bdof and optical_flow.is_eligible(picture.sequence.bdof, block, motion, entries):
        return optical_flow.predict(picture.sequence.bdof, area, motion, references, fine)
    return weighted(plane, motion.bcw, entries, fine)


def filter_rows(rows: Samples, taps: Taps) -> Samples:
    """One pass, with 8 fraction bits. Each row has 3 more samples before it and 4 after."""
    return [[dot(taps, row[x:x + 8]) for x in range(len(row) - 7)] for row in rows]


def filter_columns(rows: Samples, taps: Taps) -> Samples:
    return transposed(filter_rows(transposed(rows), taps))


def rounded_to_8_bits(sums: Samples) -> Samples:
    return [[clip8((value + 128) >> 8) for value in row] for row in sums]


def unscaled(picture: Picture, reference: Reference, plane: int, area: Rect, mv: Pair, filter_idx: int) -> Samples:
    """The fine prediction, with 6 fraction bits."""
    source = reference.picture.planes[plane]
    (dx, phase_x), (dy, phase_y) = (divmod(part, 16 if plane == 0 else 32) for part in mv)
    x, y, w, h = area.x + dx, area.y + dy, area.w, area.h
    if phase_x == 0 and phase_y == 0:
        return [[sample << 6 for sample in row] for row in cut(source, Rect(x, y, w, h))]
    horizontal, vertical = interpolation_filters(picture, plane, phase_x, phase_y, filter_idx)
    if phase_y == 0:
        sums = filter_rows(cut(source, Rect(x - 3, y, w + 7, h)), horizontal)
    elif phase_x == 0:
        sums = filter_columns(cut(source, Rect(x, y - 3, w, h + 7)), vertical)
    else:
        across = filter_rows(cut(source, Rect(x - 3, y - 3, w + 7, h + 7)), horizontal)
        sums = filter_columns(rounded_to_8_bits(across), vertical)
    return [[value >> 2 for value in row] for row in sums]


# Interpolation filters

def interpolation_filters(picture: Picture, plane: int, phase_x: int, phase_y: int, filter_idx: int) -> list[Taps]:
    """The horizontal and the vertical one."""
    if plane > 0:
        return [CUBIC_PHASES[phase_x], CUBIC_PHASES[phase_y]]
    if phase_x % 4 == 0 and phase_y % 4 == 0:
        filters = picture.filters[phase_y + phase_x // 4 - 1]
    else:
        filters = LUMA_PHASES[phase_x], LUMA_PHASES[phase_y]
    return [SMOOTHING_FILTER if filter_idx == 1 and phase == 8 else taps
            for phase, taps in zip((phase_x, phase_y), filters)]


def transmitted_filter(kind: int, deltas: dict[int, int]) -> Taps:
    taps = list(FIXED_FILTERS[kind])
    for tap, delta in deltas.items():
        taps[tap] += 2 * delta
        taps[3] -= 2 * delta
    if kind in (1, 3):
        taps[4:8] = reversed(taps[0:4])
    rests = [[*taps[:3], taps[3] - 64 * m, taps[4] - 64 * (4 - m), *taps[5:]] for m in range(5)]
    require(any(sum(max(tap, 0) for tap in rest) <= 127 for rest in rests), "a transmitted filter is too strong")
    return taps


def position_filters(position: int, choices: Pair, transmitted: dict[Pair, Taps]) -> tuple[Taps, Taps]:
    """The two passes of a position. A pass at 0 quarters never runs, so what it gets does not matter."""
    def taps(direction: int, quarters: int) -> Taps:
        kind = (0 if position in ONE_PASS_POSITIONS else 2) + (quarters == 2)
        if choices[direction] == 0:
            chosen = FIXED_FILTERS[kind]
        elif choices[direction] == 3 and transmitted:
            chosen = transmitted[direction, kind]
        else:
            chosen = TRAINED_FILTERS[3 * kind + choices[direction] - 1]
        return chosen[::-1] if quarters == 3 else chosen

    return taps(HORIZONTAL, (position + 1) % 4), taps(VERTICAL, (position + 1) // 4)


class FilterState:
    """The latest taps of each position. It lasts for a period."""

    def __init__(self) -> None:
        self.fixed = self.latest = [position_filters(position, (0, 0), {}) for position in range(15)]

    def select(self, sent: FilterChoices | None) -> list[tuple[Taps, Taps]]:
        """The filters of the next picture in the stream."""
        if sent is None or sent.filter_set == 3:
            return self.fixed
        transmitted = {(direction, kind): transmitted_filter(kind, deltas)
                       for (direction, kind), deltas in sent.deltas.items()}
        self.latest = [position_filters(p, sent.choices[p], transmitted) if p in sent.choices else self.latest[p]
                       for p in range(15)]
        return self.latest


# Scaled references

def places(plane: int, first: int, count: int, mv: int, cur: Pair, ref: Pair) -> list[Pair]:
    """The sample and phase of each column or row. `cur` and `ref` are the start and side of the two windows."""
    (cur_start, cur_side), (ref_start, ref_side) = cur, ref
    s = 0 if plane == 0 else 1
    scale = ((ref_side << 14) + cur_side // 2) // cur_side
    step = (scale + 8) >> 4
    p = round_away((((first - (cur_start >> s)) << (4 + s)) + mv) * scale, 8 + s)
    positions = [p + i * step + (32 >> s) + ((ref_start >> s) << 10) for i in range(count)]
    return [(q >> 10, (q & 1023) >> (6 - s)) for q in positions]


def scaled_table(picture: Picture, plane: int, filter_idx: int) -> list[Taps]:
    if plane > 0:
        return CUBIC_PHASES
    if picture.sequence.scaled_filter_rule == "second_set":
        return LOW_PASS_PHASES if filter_idx == 1 else LUMA_PHASES
    if picture.sequence.default_filter_idx == 1:
        return [*LUMA_PHASES[:8], SMOOTHING_FILTER, *LUMA_PHASES[9:]]
    return LUMA_PHASES


def scaled(picture: Picture, reference: Reference, plane: int, area: Rect, mv: Pair, filter_idx: int) -> Samples:
    """The fine prediction, with 6 fraction bits."""
    cur, ref = picture.header.window, reference.picture.header.window
    columns = places(plane, area.x, area.w, mv[0], (cur.x, cur.w), (ref.x, ref.w))
    rows = places(plane, area.y, area.h, mv[1], (cur.y, cur.h), (ref.y, ref.h))
    table = scaled_table(picture, plane, filter_idx)
    left, top, right, bottom = columns[0][0], rows[0][0], columns[-1][0], rows[-1][0]
    source = cut(reference.picture.planes[plane], Rect(left - 3, top - 3, right - left + 8, bottom - top + 8))
    across = [[dot(table[phase], row[x - left:x - left + 8]) for x, phase in columns] for row in source]
    between = transposed(rounded_to_8_bits(across))
    return [[dot(table[phase], column[y - top:y - top + 8]) >> 2 for column in between] for y, phase in rows]


# Weights

def weighted(plane: int, bcw: int, entries: list[ListEntry], fine: list[Samples]) -> Samples:
    """One or two fine predictions become samples. With equal shares and no weights, this is the plain average."""
    shares = [8] if len(entries) == 1 else [8 - BCW_SHARES[bcw], BCW_SHARES[bcw]]
    gains = [share * (64 + entry.ref_weight_delta) for share, entry in zip(shares, entries)]
    offsets = [entry.ref_offset if plane == 0 else -2 * entry.ref_weight_delta for entry in entries]
    constant = (1 << 14) + (dot(shares, offsets) << 12)
    return [[clip8((dot(gains, values) + constant) >> 15) for values in zip(*rows)] for rows in zip(*fine)]


# Combined prediction

def blend_with_planar(current: Slice, plane: int, unit_rect: Rect, prediction: Samples) -> Samples:
    x, y, w, h = unit_rect
    k = 1 + len(intra.modes_at(current, [(x - 1, y + h - 1), (x + w - 1, y - 1)]))
    rect = unit_rect.in_plane(plane)
    planar = intra.planar(intra.reference_samples(current, plane, rect, intra.PLANAR), rect.w)
    return [[(k * a + (4 - k) * b + 2) >> 2 for a, b in zip(*rows)] for rows in zip(planar, prediction)]
