"""From a stream to its pictures (specification: Overview; Picture order and references)."""

from collections.abc import Iterator

from .bits import PICTURE_HEADER, SEQUENCE_HEADER, SLICE, BitReader, Unit, read_units
from .blocks import reconstruct
from .conformance import MAX_DISTANCE, MAX_HELD_PICTURES, MAX_SLICE_BYTES_PER_SAMPLE, StreamError, legal, require
from .conventions import ceil_div
from .filters import FilterState
from .filters_v2 import FilterStateV2
from .headers import ListEntry, PictureHeader, SequenceHeader, SliceHeader
from .loop import finished_planes
from .motion import motion_to_keep
from .slice_data import parse_slice
from .state import HeldPicture, Picture, Reference, Slice
from .substreams import parse_rows

DEFAULT_MAX_PIXELS = 1920 * 1088  # One such picture already takes this decoder many seconds.


def decode(stream: bytes, max_pixels: int = DEFAULT_MAX_PIXELS) -> Iterator[bytes]:
    """The pictures in display order, as raw video. At a fault it raises StreamError, after those before it."""
    period = None
    for unit in read_units(stream):
        try:
            if unit.unit_type == SEQUENCE_HEADER:
                if period:
                    period.check_end()
                period = Period(SequenceHeader(BitReader(unit.payload)), max_pixels)
            elif period is None:
                raise StreamError("it comes before any sequence header")
            elif unit.unit_type == PICTURE_HEADER:
                period.start_picture(unit)
            elif unit.unit_type == SLICE:
                yield from period.add_slice(unit)
        except StreamError as error:
            raise StreamError(f"the unit at byte {unit.start}: {error}") from None
    if period is None:
        raise StreamError("there is no sequence header")
    period.check_end()


class Period:
    """A sequence header and its pictures. Nothing carries over from one period to the next."""

    def __init__(self, sequence: SequenceHeader, max_pixels: int) -> None:
        self.sequence = sequence
        self.max_pixels = max_pixels
        self.filter_state: FilterState | FilterStateV2 = FilterStateV2(sequence) if sequence.v2 else FilterState()
        self.held: dict[int, HeldPicture] = {}  # By display order.
        self.next = 0  # The display order to show next.
        self.picture: Picture | None = None  # From its header to its last slice.
        self.slices_done = 0
        self.slice_bytes = 0

    def start_picture(self, unit: Unit) -> None:
        require(self.picture is None, "the picture before lacks a slice")
        header = PictureHeader(BitReader(unit.payload), self.sequence)
        require(header.width * header.height <= self.max_pixels,
                f"a picture of {header.width}x{header.height} is over this decoder's limit of {self.max_pixels} pixels")
        require(header.key_picture_flag == (self.next == 0), "a period must have one key picture, as its first")
        legal("display_order", header.display_order, self.next, self.next + MAX_DISTANCE)
        require(header.display_order not in self.held, "display_order is repeated")
        require(len(self.held) < MAX_HELD_PICTURES, "too many pictures are held")
        lists = [[self.find_reference(header, entry) for entry in entries] for entries in header.lists]
        self.picture = Picture(header, lists, self.filter_state.select(header.filter_choices))
        self.slices_done = self.slice_bytes = 0

    def find_reference(self, header: PictureHeader, entry: ListEntry) -> Reference:
        order = header.display_order - entry.ref_delta
        require(order in self.held and self.held[order].header.reference_flag, f"picture {order} is no held reference")
        cur, ref = header.window, self.held[order].header.window
        require(cur.w <= 8 * ref.w and ref.w <= 2 * cur.w and cur.h <= 8 * ref.h and ref.h <= 2 * cur.h,
                f"reference {order} differs too much in size")
        require(entry.ref_scaled_flag == ((cur.w, cur.h) != (ref.w, ref.h)), "ref_scaled_flag is untrue to the windows")
        return Reference(entry, self.held[order])

    def add_slice(self, unit: Unit) -> list[bytes]:
        """Returns the pictures that can now be shown."""
        picture = self.picture
        if picture is None:
            raise StreamError("no picture is waiting for a slice")
        self.slice_bytes += len(unit.payload)
        samples = 64 * ceil_div(picture.header.width, 64) * 64 * ceil_div(picture.header.height, 64)
        legal("the length of the picture's slices", self.slice_bytes, 0, MAX_SLICE_BYTES_PER_SAMPLE * samples)
        header = SliceHeader(BitReader(unit.payload), picture.header)
        if self.sequence.slice_layout == "runs":  # v2
            require(header.slice_start == len(picture.ctus), f"the next slice should start at CTU {len(picture.ctus)}")
        else:
            require(header.slice_index == self.slices_done, f"slice {self.slices_done} should come next")
        ctus = list(parse_rows(header) if self.sequence.wavefront_flag else parse_slice(header))
        picture.ctus.update(zip(header.ctus, ctus))
        picture.slice_of.update(dict.fromkeys(header.ctus, Slice(header, picture)))
        self.slices_done += 1
        return self.finish_picture(picture) if len(picture.ctus) == picture.header.ctu_count else []

    def finish_picture(self, picture: Picture) -> list[bytes]:
        self.picture = None
        reconstruct(picture)
        header = picture.header
        self.held[header.display_order] = HeldPicture(header, finished_planes(picture), motion_to_keep(picture))
        shown = []
        while self.next in self.held:
            shown.append(picture.form.raw_video(self.held[self.next].planes))
            self.next += 1
        self.held = {order: held for order, held in self.held.items() if order + held.header.keep_for >= self.next}
        return shown

    def check_end(self) -> None:
        require(self.picture is None, "the period's last picture lacks a slice")
        require(self.next > 0, "the period has no picture")
        require(all(order < self.next for order in self.held), f"the period ends without picture {self.next}")
