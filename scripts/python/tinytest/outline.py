"""A stream as a list of its units and their values, which can be cut and changed freely.

`tinyasm --repair` makes a legal stream of whatever is left.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from .programs import Programs

# The assembler works these out.
DERIVED = re.compile("(sync_word|unit_.*|padding|picture_tag|row_length|slice_end|.*coded_flag|last_[xy]|slice_index"
                     "|slice_start|key_picture_flag|ref_scaled_flag)$")
FIRST_VALUES = {"0", "2Nx2N", "as_luma", "list0", "quarter", "regular", "right"}
KINDS = {1: "sequence", 2: "picture", 3: "slice"}
HASH_TYPE = 4


class Item(NamedTuple):
    structure: str  # such as "reference_list[0]" or "coding_unit(16,0,8x8)"
    label: str  # such as "qp" or "level[2,0]"
    value: str

    @property
    def name(self) -> str:
        return self.label.partition("[")[0]


class Unit(NamedTuple):
    kind: str  # sequence, picture, slice or unit
    items: tuple[Item, ...] = ()
    raw: bytes = b""  # all of a unit that decoders skip

    def value(self, label: str, usual: int = 0) -> int:
        return next((int(item.value) for item in self.items if item.label == label), usual)


Outline = list[Unit]


def framed_units(stream: bytes) -> Iterator[tuple[int, bytes, bytes]]:
    """The type, the payload and the whole of each unit of an intact stream."""
    start = 0
    while start < len(stream):
        head = re.match(rb"..([\x80-\xff]*.)", stream[start:start + 8], re.DOTALL)
        assert head
        first = start + head.end()
        end = first + sum((byte & 127) << 7 * i for i, byte in enumerate(head[1]))
        yield stream[start + 1] & 15, stream[first:end], stream[start:end + 4]
        start = end + 4


def outline_of(programs: Programs, stream: bytes) -> Outline:
    """Slice data keeps only the values that are not the default. The MD5s that a stream may carry are left out."""
    units: list[list[Item]] = []
    around: dict[int, str] = {}
    for line in programs.explain(stream, "--trace").decode().splitlines()[1:]:
        text = line[31:].lstrip()
        depth = len(line[31:]) - len(text)
        if text and depth == 0:
            units.append([])
        elif not (found := re.match(r"(\S+) = (\S+)", text)):
            around[depth] = text
        elif not DERIVED.match((item := Item(around.get(depth - 2, ""), found[1], found[2])).name):
            is_default = item.value == "1" if item.name == "mpm_flag" else item.value in FIRST_VALUES
            if not (is_default and "(" in item.structure):
                units[-1].append(item)
    return [Unit(KINDS[kind], tuple(items)) if kind in KINDS else Unit("unit", raw=whole)
            for (kind, _, whole), items in zip(framed_units(stream), units) if kind != HASH_TYPE]


def changed(outline: Outline, change: Callable[[Item], Item | None]) -> Outline:
    """An item that becomes None is left out."""
    return [unit._replace(items=tuple(filter(None, map(change, unit.items)))) for unit in outline]


def text_of(outline: Outline, name_headers: bool = True) -> str:
    """Without `name_headers`, the values of a header stand after the unit's own name where they can."""
    lines = []
    for unit in outline:
        by_structure: dict[str, list[str]] = {"": []}
        for item in unit.items:
            named = name_headers or re.search(r"[(\[]", item.structure) or len(by_structure) > 1
            by_structure.setdefault(item.structure if named else "", []).append(f"{item.label}={item.value}")
        for kind, payload, _ in framed_units(unit.raw):
            by_structure[""] = [f"unit_type={kind}", *([f"unit_payload={payload.hex()}"] if payload else [])]
        lines += [" ".join([f"  {name}" if name else unit.kind, *items]) for name, items in by_structure.items()]
    return "\n".join(lines) + "\n"


def assemble(programs: Programs, outline: Outline) -> bytes:
    """Raises `Refused` if the stream is beyond repair."""
    stream = programs.tinyasm("-", "--repair", given=text_of([unit for unit in outline if not unit.raw]).encode())
    # A unit that decoders skip goes back after the header that it followed.
    headers, skipped = 0, {}
    for is_raw, run in groupby((unit for unit in outline if unit.kind != "slice"), lambda unit: bool(unit.raw)):
        units = list(run)
        if is_raw:
            skipped[headers] = b"".join(unit.raw for unit in units)
        else:
            headers += len(units)
    if not skipped:
        return stream
    parts, headers = [skipped.get(0, b"")], 0
    for kind, _, whole in framed_units(stream):
        headers += kind != 3
        parts += [whole, skipped.get(headers, b"") if kind != 3 else b""]
    return b"".join(parts)
