"""The notation that all chapters share (specification: Conventions)."""

from collections.abc import Iterable, Iterator
from operator import mul
from typing import NamedTuple

# A plane, or a block of one. It is a list of rows, so the specification's P[x, y] is P[y][x] here.
Samples = list[list[int]]


class Rect(NamedTuple):
    x: int
    y: int
    w: int
    h: int

    def tiles(self, side: int) -> Iterator["Rect"]:
        """Squares in raster order, cut short at the right and the bottom."""
        right, bottom = self.x + self.w, self.y + self.h
        for y in range(self.y, bottom, side):
            for x in range(self.x, right, side):
                yield Rect(x, y, min(side, right - x), min(side, bottom - y))

    def cut_at(self, side: int) -> Iterator["Rect"]:
        """Its parts, when it is cut wherever x or y is a multiple of `side`."""
        right, bottom = self.x + self.w, self.y + self.h
        for y in range(self.y - self.y % side, bottom, side):
            for x in range(self.x - self.x % side, right, side):
                left, top = max(x, self.x), max(y, self.y)
                yield Rect(left, top, min(x + side, right) - left, min(y + side, bottom) - top)

    def moved(self, dx: int, dy: int) -> "Rect":
        return Rect(self.x + dx, self.y + dy, self.w, self.h)

    def grown(self, margin: int) -> "Rect":
        return Rect(self.x - margin, self.y - margin, self.w + 2 * margin, self.h + 2 * margin)


def clamp(value: int, low: int, high: int) -> int:
    return low if value < low else high if value > high else value


def clip16(value: int) -> int:
    return clamp(value, -32768, 32767)


def sign(value: int) -> int:
    return (value > 0) - (value < 0)


def floor_log2(value: int) -> int:
    return value.bit_length() - 1


def ceil_div(a: int, b: int) -> int:
    return (a + b - 1) // b


def round_away(value: int, shift: int) -> int:
    return sign(value) * ((abs(value) + (1 << (shift - 1))) >> shift)


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    return sum(map(mul, a, b))


def transposed(block: Samples) -> Samples:
    return [list(column) for column in zip(*block)]


def cut(plane: Samples, rect: Rect) -> Samples:
    """A copy of a rectangle. Where it reaches outside the plane, it has the nearest sample inside."""
    columns = [clamp(x, 0, len(plane[0]) - 1) for x in range(rect.x, rect.x + rect.w)]
    rows = [plane[clamp(y, 0, len(plane) - 1)] for y in range(rect.y, rect.y + rect.h)]
    return [[row[x] for x in columns] for row in rows]


def paste(plane: Samples, rect: Rect, block: Samples) -> None:
    for y, row in enumerate(block, rect.y):
        plane[y][rect.x:rect.x + rect.w] = row
