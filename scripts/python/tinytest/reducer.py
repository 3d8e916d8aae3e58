"""Shrinks a stream by its syntax, for as long as it keeps some property. It is delta debugging, level by level."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

from .console import Progress
from .outline import Item, Outline, Unit, assemble, changed, outline_of, text_of
from .programs import Programs, Refused

Part = TypeVar("Part")
PLACE = re.compile(r"\((\d+),(\d+),")


def fewest(parts: Sequence[Part], suffices: Callable[[list[Part]], bool]) -> list[Part]:
    """Takes out ever smaller runs of parts, from the end, since later parts seldom matter to earlier ones."""
    kept, size = list(parts), len(parts)
    while size > 0:
        for end in range(len(kept), 0, -size):
            if suffices(trial := kept[:max(0, end - size)] + kept[end:]):
                kept = trial
        size = min(size // 2, (len(kept) + 1) // 2)
    return kept


def runs_from(outline: Outline, kinds: Sequence[str]) -> list[Outline]:
    """Cuts before each unit of these kinds."""
    runs: list[Outline] = []
    for unit in outline:
        if unit.kind in kinds or not runs:
            runs.append([])
        runs[-1].append(unit)
    return runs


def renumbered(outline: Outline) -> Outline:
    """Closes the gaps that lost pictures leave in the order. A reference to one of them becomes the default."""
    result = []
    for sequence in runs_from(outline, ["sequence"]):
        orders = sorted(unit.value("display_order") for unit in sequence if unit.kind == "picture")
        for unit in sequence:
            def mended(item: Item, own: int = unit.value("display_order")) -> Item | None:
                if item.name == "display_order":
                    return item._replace(value=str(orders.index(own)))
                if item.name != "ref_delta":
                    return item
                other = own - int(item.value)
                return item._replace(value=str(orders.index(own) - orders.index(other))) if other in orders else None
            result += changed([unit], mended)
    return result


def cropped(outline: Outline, side: str, length: int, cut: int = 0) -> Outline:
    """Makes the width or the height at most `length`, after taking `cut` samples off the left or the top."""
    def crop(item: Item) -> Item | None:
        if item.name in (side, f"picture_{side}"):
            return item._replace(value=str(max(1, min(int(item.value) - cut, length))))
        if not cut or not (place := PLACE.search(item.structure)):
            return item
        x, y = int(place[1]) - cut * (side == "width"), int(place[2]) - cut * (side == "height")
        return item._replace(structure=PLACE.sub(f"({x},{y},", item.structure)) if min(x, y) >= 0 else None
    return changed(outline, crop)


def square_of(item: Item, side: int) -> Hashable:
    """The square of this side that an item of slice data lies in. A header's items go by their structures."""
    place = PLACE.search(item.structure)
    return (int(place[1]) // side, int(place[2]) // side) if place else item.structure


def simpler_values(value: str) -> Iterator[int]:
    if re.fullmatch(r"-?\d+", value) and abs(int(value)) > 1:
        yield from dict.fromkeys(each for each in (1, int(int(value) / 16), int(int(value) / 2)) if each)


class Reducer:
    def __init__(self, programs: Programs, stream: bytes, keeps: Callable[[bytes], bool], seconds: float) -> None:
        self.programs, self.stream, self.keeps, self.deadline = programs, stream, keeps, time.monotonic() + seconds
        self.outline = outline_of(programs, stream)
        self.verdicts = {stream: True}

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self.deadline

    def offer(self, outline: Outline) -> bool:
        """Goes on from this outline if its stream keeps the property."""
        if self.out_of_time:
            return False
        try:
            stream = assemble(self.programs, outline)
        except Refused:
            return False
        # A default can cost a few bits more than the value that it replaces.
        if stream not in self.verdicts:
            self.verdicts[stream] = len(stream) <= len(self.stream) + 8 and self.keeps(stream)
            Progress.update(f"reducing: {len(self.stream)} bytes after {len(self.verdicts)} tries")
        if self.verdicts[stream]:
            self.outline, self.stream = outline, stream
        return self.verdicts[stream]

    def drop_units(self) -> None:
        for kinds in (["sequence"], ["sequence", "picture", "unit"]):
            self.outline = outline_of(self.programs, self.stream)  # This spells out each order and reference again.
            fewest(runs_from(self.outline, kinds),
                   lambda runs: self.offer(renumbered([unit for run in runs for unit in run])))

    def crop(self) -> None:
        for side in ("width", "height"):
            sequence = next(unit for unit in self.outline if unit.kind == "sequence")
            ctu, length = 1 << sequence.value("log2_ctu_size", 4), sequence.value(side, 16)
            for cut in range((length - 1) // ctu * ctu, 0, -max(ctu, length // ctu // 8 * ctu)):
                if self.offer(cropped(self.outline, side, length, cut)):
                    length -= cut
                    break
            shorter = [each for each in (16, 8, 32, 64, length // 2) if 0 < each < length]
            any(self.offer(cropped(self.outline, side, each)) for each in shorter)

    def drop_items(self, group_of: Callable[[Unit, int, Item], Hashable]) -> None:
        """Items of one unit that share a group stay or go together. Those of the group None stay."""
        whole = self.outline
        groups = [[(number, group_of(unit, i, item)) for i, item in enumerate(unit.items)]
                  for number, unit in enumerate(whole)]

        def suffices(kept: list[tuple[int, Hashable]]) -> bool:
            wanted = set(kept)
            return self.offer([unit._replace(items=tuple(item for item, group in zip(unit.items, own)
                                                         if group in wanted or group[1] is None))
                               for unit, own in zip(whole, groups)])
        fewest([group for group in dict.fromkeys(g for own in groups for g in own) if group[1] is not None], suffices)

    def simplify_values(self) -> None:
        for number, unit in enumerate(self.outline):
            for i, item in enumerate(unit.items):
                for value in simpler_values(item.value) if "(" in item.structure else []:
                    items = self.outline[number].items
                    simpler = unit._replace(items=(*items[:i], item._replace(value=str(value)), *items[i + 1:]))
                    if self.offer([*self.outline[:number], simpler, *self.outline[number + 1:]]):
                        break

    def reduce(self) -> bytes:
        for _ in range(4):
            before = len(self.stream)
            self.drop_units()
            self.drop_items(lambda unit, _, item: "data" if "(" in item.structure else None)
            self.crop()
            for side in (32, 8):
                self.drop_items(lambda unit, _, item: square_of(item, side))
            self.drop_items(lambda unit, i, item: i)
            if len(self.stream) >= before:
                break
        self.simplify_values()
        return self.stream


def shortest_text(programs: Programs, stream: bytes) -> str:
    """A text that assembles to exactly this stream, without the values that are defaults."""
    def gives_stream(text: str) -> bool:
        try:
            return programs.tinyasm("-", given=text.encode()) == stream
        except Refused:
            return False

    whole = outline_of(programs, stream)
    places = [(number, i) for number, unit in enumerate(whole) for i in range(len(unit.items))]

    def only(kept: list[tuple[int, int]]) -> Outline:
        return [unit._replace(items=tuple(unit.items[i] for own, i in kept if own == number))
                for number, unit in enumerate(whole)]

    if len(places) > 2000 or not gives_stream(text_of(whole)):
        return programs.tinyasm("-d", "-", given=stream).decode()
    outline = only(fewest(places, lambda kept: gives_stream(text_of(only(kept)))))
    return next(filter(gives_stream, [text_of(outline, name_headers=False), text_of(outline)]))
