"""From a reference plane and filters to a fine prediction, which has 14 bits (specification: Inter prediction)."""

from typing import NamedTuple

from .conventions import Rect, Samples, cut, dot, transposed
from .samples import SampleFormat

Taps = list[int]  # 8 for the offsets -3..4, or in version 2 also 10 for -4..5.


class Separable(NamedTuple):
    """A pass at phase 0 never runs, so its taps do not matter."""

    horizontal: Taps
    vertical: Taps


class Diagonal(NamedTuple):
    """v2. A diagonal that the position does not use has no taps."""

    falling: Taps
    rising: Taps


def filter_rows(rows: Samples, taps: Taps) -> Samples:
    """One pass, with 8 fraction bits. Each row has a margin for the taps to reach into."""
    n = len(taps)
    return [[dot(taps, row[x:x + n]) for x in range(len(row) - n + 1)] for row in rows]


def rounded_to_samples(form: SampleFormat, sums: Samples) -> Samples:
    return [[form.clip((value + 128) >> 8) for value in row] for row in sums]


def whole_samples(form: SampleFormat, source: Samples, rect: Rect) -> Samples:
    return [[sample << (6 - form.e) for sample in row] for row in cut(source, rect)]


def separable(form: SampleFormat, source: Samples, rect: Rect, phase_x: int, phase_y: int,
              filters: Separable) -> Samples:
    """`rect` is already moved by the vector's whole samples."""
    if phase_x == 0 and phase_y == 0:
        return whole_samples(form, source, rect)
    horizontal, vertical = filters
    if phase_x != 0:
        rect = rect._replace(x=rect.x + 1 - len(horizontal) // 2, w=rect.w + len(horizontal) - 1)
    if phase_y != 0:
        rect = rect._replace(y=rect.y + 1 - len(vertical) // 2, h=rect.h + len(vertical) - 1)
    values = cut(source, rect)
    if phase_x != 0:
        values = filter_rows(values, horizontal)
    if phase_x != 0 and phase_y != 0:
        values = rounded_to_samples(form, values)
    if phase_y != 0:
        values = transposed(filter_rows(transposed(values), vertical))
    return [[value >> (2 + form.e) for value in row] for row in values]


def diagonal(form: SampleFormat, source: Samples, rect: Rect, filters: Diagonal) -> Samples:
    """v2: one pass along one diagonal or both (specification: Filters of version 2)."""
    terms = [(tap, o, o) for o, tap in enumerate(filters.falling, -4)]
    terms += [(tap, 1 - o, o) for o, tap in enumerate(filters.rising, -4)]
    shift = (3 if filters.falling and filters.rising else 2) + form.e
    ref = cut(source, rect.grown(5))
    return [[sum([tap * ref[y + dy][x + dx] for tap, dx, dy in terms]) >> shift for x in range(5, 5 + rect.w)]
            for y in range(5, 5 + rect.h)]
