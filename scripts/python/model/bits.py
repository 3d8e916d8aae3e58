"""From bytes to numbers (specification: Units; Bits and codes; Arithmetic coding; Binarisations; Contexts)."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TextIO, NamedTuple

from .conformance import MAX_SKIPPED_UNIT_BYTES, StreamError, legal, require
from .conventions import clamp, floor_log2
from .tables import CONTEXTS, CONTEXTS_2

SYNC_WORD = 0xD4B
SEQUENCE_HEADER, PICTURE_HEADER, SLICE = 1, 2, 3
BIN_LIST: list[TextIO] = []  # The file in which the bins are listed, if any.


class Unit(NamedTuple):
    unit_type: int
    payload: bytes
    start: int
    end: int


def read_unit(stream: bytes, start: int) -> Unit:
    reader = BitReader(stream, f"the unit at byte {start} is cut short", 8 * start)
    require(reader.bits(12) == SYNC_WORD, f"there is no sync word at byte {start}")
    unit_type = reader.bits(4)
    length = 0
    for place in range(5):
        another, digit = reader.flag(), reader.bits(7)
        length += digit << (7 * place)
        if not another:
            break
    require(not another and (digit > 0 or place == 0), f"the length of the unit at byte {start} is misspelt")
    payload = stream[reader.position // 8:reader.position // 8 + length]
    reader.position += 8 * length
    crc = zlib.crc32(stream[start:reader.position // 8])
    require(reader.bits(32) == crc, f"the unit at byte {start} has a wrong CRC")
    return Unit(unit_type, payload, start, reader.position // 8)


def read_units(stream: bytes) -> Iterator[Unit]:
    """The units of the three known types."""
    start = 0
    while start < len(stream):
        unit = read_unit(stream, start)
        if unit.unit_type in (SEQUENCE_HEADER, PICTURE_HEADER, SLICE):
            yield unit
        else:
            legal("the length of a skipped unit", len(unit.payload), 0, MAX_SKIPPED_UNIT_BYTES)
        start = unit.end


def exp_golomb(bits: Callable[[int], int], order: int) -> int:
    digits = order
    while bits(1) == 0:
        digits += 1
        require(digits <= 32, "an Exp-Golomb code has more than 32 digits")
    return (1 << digits) + bits(digits) - (1 << order)


def bit_at(data: bytes, position: int) -> int:
    return (data[position // 8] >> (7 - position % 8)) & 1


@dataclass
class BitReader:
    """The codes of headers. An element's name serves only for messages."""

    data: bytes
    fault_at_end: str = "the header runs past its payload"
    position: int = 0

    def bits(self, count: int) -> int:
        require(self.position + count <= 8 * len(self.data), self.fault_at_end)
        value = 0
        for _ in range(count):
            value = 2 * value + bit_at(self.data, self.position)
            self.position += 1
        return value

    def flag(self) -> bool:
        return self.bits(1) == 1

    def u(self, name: str, count: int, low: int, high: int, step: int = 1) -> int:
        return legal(name, low + step * self.bits(count), low, high)

    def word(self, name: str, count: int, *words: str) -> str:
        return words[self.u(name, count, 0, len(words) - 1)]

    def ue(self, name: str, low: int, high: int, step: int = 1) -> int:
        return legal(name, low + step * exp_golomb(self.bits, 0), low, high)

    def se(self, name: str, low: int, high: int) -> int:
        k = exp_golomb(self.bits, 0)
        return legal(name, (k + 1) // 2 if k % 2 else -(k // 2), low, high)

    def align(self) -> bytes:
        """Ends a header, and returns what follows it."""
        require(self.bits(-self.position % 8) == 0, "padding is not zero")
        return self.data[self.position // 8:]


@dataclass
class Context:
    """Two estimates of the chance of a 1, in 1/32768."""

    quick: int
    steady: int


Contexts = dict[str, list[Context]]  # By the name of their set.


def initial_contexts(picture_type: int, slice_qp: int, v2: bool) -> Contexts:
    def initial(row: Sequence[int]) -> Context:
        chance = 4 * (row[2 * picture_type] * (32 - t) + row[2 * picture_type + 1] * t) + 64
        return Context(chance, chance)

    t = clamp(slice_qp, 16, 48) - 16
    return {name: [initial(row) for row in rows] for name, rows in (CONTEXTS_2 if v2 else CONTEXTS).items()}


def copied(contexts: Contexts) -> Contexts:
    return {name: [Context(each.quick, each.steady) for each in members] for name, members in contexts.items()}


class ArithmeticDecoder:
    """The codes of slice data. A context is given as the name of its set and its index there."""

    def __init__(self, data: bytes, contexts: Contexts) -> None:
        self.contexts = contexts
        self.data = data
        self.taken = 0
        self.range = 65536
        self.offset = 0
        for _ in range(16):
            self.shift_in_bit()

    def shift_in_bit(self) -> None:
        past_end = self.taken - 8 * len(self.data)
        if past_end == 15:  # No ending could be legal now, so there is no need to go on through the zeros.
            raise StreamError("the slice data is too short")
        self.offset = 2 * self.offset + (bit_at(self.data, self.taken) if past_end < 0 else 0)
        self.taken += 1

    def bin(self, name: str, index: int = 0) -> bool:
        context = self.contexts[name][index]
        one = (context.quick + context.steady) >> 1
        split = self.range - ((self.range * one) >> 15)
        value = self.offset >= split
        if value:
            self.offset -= split
            self.range -= split
        else:
            self.range = split
        if BIN_LIST:
            print(one, int(value), name, index, file=BIN_LIST[0])
        target = 32736 if value else 32
        context.quick += (target - context.quick) >> 4
        context.steady += (target - context.steady) >> 7
        while self.range < 32768:
            self.range *= 2
            self.shift_in_bit()
        return value

    def bits(self, count: int) -> int:
        """Bypass bins, all by one division."""
        for _ in range(count):
            self.shift_in_bit()
        value, self.offset = divmod(self.offset, self.range)
        return value

    def check_end(self) -> None:
        used = self.taken - 16
        require(len(self.data) == used // 8 + 1, "the slice data has the wrong length")
        spare_bits = [bit_at(self.data, position) for position in range(used + 1, 8 * len(self.data))]
        require(not any(spare_bits) and self.offset < 32768, "the slice data has a wrong ending")

    def unary(self, highest: int, name: str, first: int = 0) -> int:
        value = 0
        while value < highest and self.bin(name, first + value):
            value += 1
        return value

    def truncated_binary(self, highest: int) -> int:
        width = floor_log2(highest + 1)
        short = (2 << width) - (highest + 1)
        head = self.bits(width)
        return head if head < short else 2 * head + self.bits(1) - short

    def bucketed(self, highest: int, name: str, first: int) -> int:
        bucket = self.unary(2 * floor_log2(highest + 1) - 1, name, first)
        if bucket < 4:
            return bucket
        width = bucket // 2 - 1
        return ((2 + bucket % 2) << width) + self.bits(width)

    def signed_magnitude(self, above: Sequence[tuple[str, int]], order: int, nonzero: bool) -> int:
        """above[i] is the context of "is the magnitude above i?"."""
        if not nonzero and not self.bin(*above[0]):
            return 0
        magnitude = 1
        while magnitude < len(above) and self.bin(*above[magnitude]):
            magnitude += 1
        if magnitude == len(above):
            magnitude += exp_golomb(self.bits, order)
        return -magnitude if self.bits(1) else magnitude

    def sm(self, count: int, order: int, name: str, first: int = 0) -> int:
        return self.signed_magnitude([(name, first + i) for i in range(count)], order, False)
