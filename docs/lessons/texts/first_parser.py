"""A parser for step 1 of the syntax track, which lists the units. Usage: python3 parser.py IN.bin"""

import sys


class Bits:
    """Reads bytes bit by bit, the highest bit of each byte first."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0  # the number of bits read so far

    def bit(self) -> int:
        byte = self.data[self.position // 8]
        shift = 7 - self.position % 8
        self.position += 1
        return (byte >> shift) & 1

    def bits(self, count: int) -> int:
        value = 0
        for _ in range(count):
            value = 2 * value + self.bit()
        return value


def crc32(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ 0xEDB88320 if crc & 1 else crc >> 1
    return crc ^ 0xFFFFFFFF


def read_length(reader: Bits) -> int:
    """Seven bits to a byte, the lowest seven first. A byte's top bit says that another follows."""
    length, weight, more = 0, 1, 1
    while more:
        more = reader.bit()
        length += weight * reader.bits(7)
        weight *= 128
    return length


def read_unit(reader: Bits) -> tuple[int, bytes]:
    """The type and the payload of the next unit."""
    start = reader.position // 8
    if reader.bits(12) != 0xD4B:
        sys.exit(f"no sync word at byte {start}")
    unit_type = reader.bits(4)
    length = read_length(reader)
    payload = bytes(reader.bits(8) for _ in range(length))
    expected = crc32(reader.data[start:reader.position // 8])
    if reader.bits(32) != expected:
        sys.exit(f"wrong CRC in the unit at byte {start}")
    return unit_type, payload


def main() -> None:
    with open(sys.argv[1], "rb") as file:
        stream = Bits(file.read())
    while stream.position < 8 * len(stream.data):
        unit_type, payload = read_unit(stream)
        print("unit_type =", unit_type)
        print("unit_length =", len(payload))
        # Step 2 starts here: if unit_type is 1, read a sequence header from Bits(payload).


main()
