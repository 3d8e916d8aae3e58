"""The depth of samples and the size of each plane (specification: Samples).

In version 1, `e` is 0, `clip` is clip8, `middle` is 128, and there are three planes, with chroma halved.
"""

from .conventions import Rect, Samples


class SampleFormat:
    def __init__(self, bit_depth: int, chroma_format: str) -> None:
        self.chroma_format = chroma_format
        self.planes = range(1 if chroma_format == "yuv400" else 3)
        self.e = bit_depth - 8
        self.middle = 128 << self.e
        self.highest = (1 << bit_depth) - 1

    def clip(self, value: int) -> int:
        return 0 if value < 0 else self.highest if value > self.highest else value

    def shift(self, plane: int) -> int:
        """1 if the plane is halved, else 0."""
        return int(plane > 0 and self.chroma_format == "yuv420")

    def in_plane(self, rect: Rect, plane: int) -> Rect:
        """The samples of a plane that lie at a rectangle of luma. Odd sides round up."""
        s = self.shift(plane)
        return Rect(rect.x >> s, rect.y >> s, (rect.w + s) >> s, (rect.h + s) >> s)

    def raw_video(self, planes: list[Samples]) -> bytes:
        size = 2 if self.e else 1
        return b"".join([sample.to_bytes(size, "little") for plane in planes for row in plane for sample in row])
