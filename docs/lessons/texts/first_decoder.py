"""A decoder for step 1 of the ladder, where every sample is 128. Usage: first_decoder.py IN.bin OUT.yuv"""

import sys
from collections.abc import Iterator
from pathlib import Path


def units(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(stream):
        unit_type = stream[at + 1] & 15
        at += 2
        length, shift, more = 0, 0, True
        while more:
            length, shift, more = length | (stream[at] & 127) << shift, shift + 7, stream[at] > 127
            at += 1
        yield unit_type, stream[at:at + length]
        at += length + 4


video = bytearray()
for unit_type, payload in units(Path(sys.argv[1]).read_bytes()):
    if unit_type == 1:
        bits = "".join(f"{byte:08b}" for byte in payload)
        width, height = int(bits[14:30], 2) + 1, int(bits[30:46], 2) + 1
    elif unit_type == 2:
        video += bytes([128]) * (width * height + 2 * ((width + 1) // 2) * ((height + 1) // 2))
Path(sys.argv[2]).write_bytes(video)
