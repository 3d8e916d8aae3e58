"""A decoded picture, whose planes are views of the decoder's own memory."""

import ctypes
import os
import weakref
from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn, Optional, Union

import numpy as np
from numpy.typing import NDArray

from ._library import CFormat, CPicture, library
from .colour import to_rgb

Plane = NDArray[Union[np.uint8, np.uint16]]


@dataclass(frozen=True)
class Format:
    """What a sequence header says about showing its pictures. The last three are code points of ITU-T H.273."""

    width: int
    height: int
    frame_rate: Fraction
    sample_aspect: Optional[Fraction]
    bit_depth: int
    chroma_format: str
    chroma_siting: str
    full_range: bool
    colour_primaries: int
    transfer_characteristics: int
    matrix_coefficients: int


def format_from(f: CFormat) -> Format:
    return Format(f.width, f.height, Fraction(*f.frame_rate),
                  Fraction(*f.sample_aspect) if all(f.sample_aspect) else None, f.bit_depth,
                  ("yuv420", "yuv400", "yuv444")[f.chroma_format], ("centre", "left", "top_left")[f.chroma_siting],
                  bool(f.full_range), f.colour_primaries, f.transfer_characteristics, f.matrix_coefficients)


def release(c: CPicture, owner: int) -> None:
    """A forked child leaves its parent's pictures alone: a thread that it lacks may have held their pool's lock."""
    if os.getpid() == owner:
        library.tinydec_release(c)


class PlaneMemory:
    """NumPy keeps this as an array's base, and so keeps the picture alive."""

    def __init__(self, picture: "Picture", c: CPicture, plane: int) -> None:
        sample = np.dtype(np.uint8 if c.format.contents.bit_depth == 8 else np.uint16)
        self.picture = picture
        # Read-only, since later pictures are predicted from these very samples.
        self.__array_interface__ = {"version": 3, "data": (c.data[plane], True), "typestr": sample.str,
                                    "shape": (c.height[plane], c.width[plane]),
                                    "strides": (c.stride[plane], sample.itemsize)}


class Picture:
    """Its size can differ from that in its `format`. Its samples live as long as it does, or any of its planes."""

    def __init__(self, c: CPicture) -> None:
        self._c = c
        weakref.finalize(self, release, c, os.getpid()).atexit = False
        self.number: int = c.number
        self.width: int = c.width[0]
        self.height: int = c.height[0]
        self.concealed = bool(c.concealed)

    @property
    def format(self) -> Format:
        return format_from(self._c.format.contents)

    @property
    def md5(self) -> Optional[str]:
        """That which the stream gives for the picture as raw video, if any. It is not checked."""
        return ctypes.string_at(self._c.md5, 16).hex() if self._c.md5 else None

    @property
    def planes(self) -> tuple[Plane, ...]:
        """Y, Cb and Cr, or Y alone for grey video: read-only arrays of rows, of uint8 or at 10 bits of uint16."""
        return tuple(np.asarray(PlaneMemory(self, self._c, plane)) for plane in range(3) if self._c.data[plane])

    def to_rgb(self) -> NDArray[np.uint8]:
        """A new array of rows of (red, green, blue), by the stream's range, matrix and chroma siting."""
        f = self.format
        return to_rgb([plane.astype(np.float32) for plane in self.planes], f.bit_depth, f.full_range,
                      f.matrix_coefficients if f.matrix_coefficients != 2 else 1 if f.height > 576 else 6,
                      f.chroma_siting)

    def __copy__(self) -> "Picture":
        """It never changes. A second object would outlive the memory that this one owns."""
        return self

    def __deepcopy__(self, memo: object) -> "Picture":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Picture cannot be pickled, but its planes can")

    def __repr__(self) -> str:
        return f"<tinydec.Picture {self.number}, {self.width}x{self.height}>"
