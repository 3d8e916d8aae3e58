"""v2: parses a slice whose rows each have an arithmetic code of their own (specification: Substreams)."""

from collections.abc import Iterator

from .bits import BitReader, copied, initial_contexts
from .conformance import require
from .elements import CodingTreeUnit
from .headers import SliceHeader
from .slice_data import SliceParser


def substreams(data: bytes, rows: int) -> list[bytes]:
    """Reads row_offsets, and cuts up what follows."""
    r = BitReader(data)
    lengths = [r.ue("row_length", 1, 1 << 30) for _ in range(rows - 1)]
    rest = r.align()
    require(sum(lengths) < len(rest), "the rows are longer than their slice")
    parts = []
    for length in lengths:
        parts.append(rest[:length])
        rest = rest[length:]
    return [*parts, rest]


def parse_rows(header: SliceHeader) -> Iterator[CodingTreeUnit]:
    """Each row has a new parser, so only the contexts pass from one to the next."""
    contexts = initial_contexts(header.picture.picture_type, header.slice_qp, v2=True)
    for row, data in zip(header.rows, substreams(header.slice_data, len(header.rows))):
        parser = SliceParser(header, data, contexts)
        for i, number in enumerate(row):
            yield parser.coding_tree_unit(number)
            if i == min(1, len(row) - 1):
                contexts = copied(parser.coder.contexts)
        parser.coder.check_end()
