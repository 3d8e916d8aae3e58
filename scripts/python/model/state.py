"""What a decoder remembers of a picture and of a slice (specification: Availability)."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from .conventions import Rect, Samples
from .elements import CodingTreeUnit, CodingUnit, Pair, TransformBlock
from .filters import FilterTable
from .headers import ListEntry, PictureHeader, SliceHeader

ZERO: Pair = (0, 0)
UNUSED = -1


class Motion(NamedTuple):
    """`ref` and `mv` have an entry for each of the two reference lists."""

    ref: tuple[int, ...] = (UNUSED, UNUSED)
    mv: tuple[Pair, ...] = (ZERO, ZERO)
    filter: int = 0
    bcw: int = 0

    @property
    def lists(self) -> list[int]:
        """The lists that it uses."""
        return [k for k in (0, 1) if self.ref[k] != UNUSED]

    def using(self, k: int, ref: int, mv: Pair) -> "Motion":
        """A copy with this entry and vector for list k."""
        return self._replace(ref=(*self.ref[:k], ref, *self.ref[k + 1:]), mv=(*self.mv[:k], mv, *self.mv[k + 1:]))


class SpannedVector(NamedTuple):
    """A vector, and the distance in display order that it spans."""

    mv: Pair
    distance: int


@dataclass
class HeldPicture:
    """A finished picture, at its true size."""

    header: PictureHeader
    planes: list[Samples]
    kept: dict[Pair, SpannedVector]  # By the column and row of each 8x8.


class Reference(NamedTuple):
    entry: ListEntry
    picture: HeldPicture


class Cell(NamedTuple):
    """What is known of a 4x4 of luma: an intra mode, or motion and the zoom and turn of each list."""

    unit: CodingUnit
    qp: int
    mode: int = 0
    motion: Motion = Motion()
    warps: tuple[Pair, ...] = (ZERO, ZERO)


def cells_of(rect: Rect) -> list[Pair]:
    """The column and row of each 4x4."""
    return [(column, row) for row in range(rect.y // 4, (rect.y + rect.h) // 4)
            for column in range(rect.x // 4, (rect.x + rect.w) // 4)]


class Picture:
    """The picture that is being decoded, at its coded size."""

    def __init__(self, header: PictureHeader, lists: list[list[Reference]], filters: FilterTable) -> None:
        self.header = header
        self.sequence = header.sequence
        self.lists = lists
        self.filters = filters
        self.form = header.sequence.form
        areas = [self.form.in_plane(header.coded_area, plane) for plane in self.form.planes]
        self.planes = [[[0] * area.w for _ in range(area.h)] for area in areas]
        self.cells: dict[Pair, Cell] = {}  # Those that are decoded so far.
        self.reconstructed: list[set[Pair]] = [set() for _ in areas]  # The finished 4x4s of each plane.
        self.luma_transforms: dict[Pair, TransformBlock] = {}  # By 4x4. Units without a transform tree have none.
        self.ctus: dict[int, CodingTreeUnit] = {}  # Those that are parsed so far, by number.
        self.slice_of: dict[int, Slice] = {}  # By the number of a CTU.

    def store(self, rect: Rect, cell: Cell) -> None:
        self.cells.update(dict.fromkeys(cells_of(rect), cell))

    def distance(self, k: int, ref: int) -> int:
        return self.lists[k][ref].entry.ref_delta

    def references(self, motion: Motion) -> list[Reference]:
        return [self.lists[k][motion.ref[k]] for k in motion.lists]


class Slice:
    """A slice that is being decoded, and what its blocks can see of the picture."""

    def __init__(self, header: SliceHeader, picture: Picture) -> None:
        self.header = header
        self.picture = picture
        self.sequence = picture.sequence
        self.intra_flags = header.intra_flags
        self.mode_counts: Counter[int] = Counter()
        self.motion_history: list[Motion] = []  # v2. Of the current row, the newest first.
        self.qp = header.slice_qp  # Of the latest coding unit.
        self.ctu = header.ctus[0]  # The number of the current CTU.

    def start_ctu(self, number: int) -> None:
        self.ctu = number
        if any(number == row[0] for row in self.header.rows):
            self.qp = self.header.slice_qp
            self.motion_history = []  # v2

    def sees(self, ctu: int) -> bool:
        """Whether the current CTU may predict from that one. In version 1 it only has to be in the slice."""
        edge, columns = self.sequence.prediction_edge, self.picture.header.ctu_columns
        if edge == "picture":
            return True
        if self.picture.slice_of[ctu] is not self:
            return False
        same_row = ctu // columns == self.ctu // columns
        return same_row or (edge == "slice" and self.picture.slice_of[self.ctu - columns] is self)

    def cell_at(self, x: int, y: int) -> Cell | None:
        """The mode or motion at a luma position, if it is available."""
        header = self.picture.header
        cell = self.picture.cells.get((x // 4, y // 4)) if x < header.width and y < header.height else None
        return cell if cell and self.sees(header.ctu_at(x, y)) else None

    def cell_of_sample(self, plane: int, x: int, y: int) -> Cell | None:
        """The same for a sample of a plane, which is available only once it is reconstructed."""
        if (x // 4, y // 4) not in self.picture.reconstructed[plane]:
            return None
        s = self.picture.form.shift(plane)
        return self.cell_at(x << s, y << s)
