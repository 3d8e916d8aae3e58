"""A stream: its pictures through the C library, and its trace, blocks and statistics through the tinydec program."""

import contextlib
import ctypes
import json
import operator
import os
import subprocess
import tempfile
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, Optional, Union, overload

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from ._library import library
from .errors import StreamError, error_in
from .picture import Picture
from .source import Origin, Source

BAD_INPUT = 1  # An exit status of the program.
LAST = (1 << 62) - 1
STAGES = ("final", "prediction", "residual", "unfiltered")
VECTOR = np.dtype([("picture", "i8"), ("reference", "i8"), *((name, "i4") for name in "x y w h mv_x mv_y".split())])
Record = dict[str, Any]
Stage = Literal["final", "prediction", "residual", "unfiltered"]


def checked(status: int) -> int:
    if status == c.NO_MEMORY:
        raise MemoryError("the decoder ran out of memory")
    if status == c.BAD_ARGUMENT:
        raise ValueError("the decoder refuses these settings")
    return status


def errors_of(decoder: ctypes.c_void_p) -> Iterator[StreamError]:
    while taken := library.tinydec_take_error(decoder):
        error = taken.contents
        yield StreamError(error.message.decode(), error.offset, error.picture if error.picture >= 0 else None,
                          error.element.decode() or None)


def refuse_in_child(owner: int) -> None:
    """A fork copies neither a decoder's threads nor the right to its parent's pipes."""
    if os.getpid() != owner:
        raise RuntimeError("this iteration began before the process forked; begin a new one in the child")


@dataclass
class Video:
    """Each iteration reads the stream anew. A fault raises `StreamError`, after all that comes before it."""

    source: Source
    threads: int
    conceal: bool
    skip: int
    frames: Optional[int]
    max_pixels: Optional[int]
    stage: Stage = "final"
    errors: list[StreamError] = field(default_factory=list, init=False)
    """Under `conceal`, the faults that the latest iteration over the pictures has passed."""

    @property
    def path(self) -> Optional[Path]:
        return self.source.path

    def __enter__(self) -> "Video":
        return self

    def __exit__(self, *exception: object) -> None:
        """It holds nothing open between iterations."""

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Generator[Picture, None, None]:
        self.errors = []
        owner = os.getpid()
        with self._decoder(self.skip) as decoder:
            for picture in self._decode(decoder) if self.frames != 0 else ():
                yield picture
                refuse_in_child(owner)
                if picture.number + 1 - self.skip == self.frames:
                    return

    def __len__(self) -> int:
        """Counts by the headers, so damage in a slice can end an iteration sooner."""
        if not self.source.is_repeatable:
            raise TypeError("a pipe has no length, and no pictures by number")
        counter = replace(self)
        with counter._decoder(LAST) as decoder:
            # list(video) asks for the length first, and must still get the pictures before a fault.
            with contextlib.suppress(StreamError):
                for _ in counter._decode(decoder):
                    pass
            length = max(0, int(library.tinydec_position(decoder)) - self.skip)
        return length if self.frames is None else min(length, self.frames)

    @overload
    def __getitem__(self, index: int) -> Picture: ...

    @overload
    def __getitem__(self, index: slice) -> list[Picture]: ...

    def __getitem__(self, index: Union[int, slice]) -> Union[Picture, list[Picture]]:
        """Counts from `skip`, and decodes from the key picture before."""
        if isinstance(index, slice):
            wanted = range(len(self))[index]
            first, last = sorted((wanted[0], wanted[-1])) if wanted else (0, -1)
            part = iter(replace(self, skip=self.skip + first, frames=last + 1 - first))
            return [each for each in part if each.number - self.skip in wanted][::1 if wanted.step > 0 else -1]
        number = operator.index(index)
        if number < 0 or not self.source.is_repeatable:
            number += len(self)
        if 0 <= number < (LAST - self.skip if self.frames is None else self.frames):
            for picture in replace(self, skip=self.skip + number, frames=1):
                return picture
        raise IndexError(f"the video has no picture {index}")

    @contextlib.contextmanager
    def _decoder(self, first: int) -> Iterator[ctypes.c_void_p]:
        settings = c.CSettings(ctypes.sizeof(c.CSettings), self.threads, self.conceal, 0, self.max_pixels or 0, None,
                               STAGES.index(self.stage))
        decoder, owner = ctypes.c_void_p(), os.getpid()
        checked(library.tinydec_open(settings, decoder))
        try:
            checked(library.tinydec_skip_to(decoder, first))
            yield decoder
        finally:
            if os.getpid() == owner:  # In a child, closing would wait for threads that are not there.
                library.tinydec_close(decoder)

    def _decode(self, decoder: ctypes.c_void_p) -> Iterator[Picture]:
        receive = library.tinydec_receive_in_bulk if self.source.is_repeatable else library.tinydec_receive
        for piece in self.source.pieces():
            if piece and isinstance(piece, bytes):
                checked(library.tinydec_send(decoder, piece, len(piece)))
            else:
                checked(library.tinydec_flush(decoder))
            while (status := checked(receive(decoder, received := ctypes.POINTER(c.CPicture)()))) == c.OK:
                picture = Picture(received.contents)
                self.errors += errors_of(decoder) if self.conceal else []
                yield picture
            self.errors += errors_of(decoder) if self.conceal or status == c.BAD_STREAM else []
            self.errors += [piece] if isinstance(piece, StreamError) else []
            if status == c.BAD_STREAM or (self.errors and not self.conceal):
                raise self.errors[-1]

    def trace(self, depth: Literal["headers", "blocks", "bins"] = "blocks") -> Iterator[Record]:
        """Each syntax element, as `tinydec --trace --json` gives it."""
        if depth not in ("headers", "blocks", "bins"):
            raise ValueError(f"depth should be 'headers', 'blocks' or 'bins', not {depth!r}")
        return (line for line in self._explain(f"--trace={depth}", "--json") if self.conceal or line["name"] != "fault")

    def blocks(self) -> Iterator[Record]:
        """What was derived for each prediction block, as `tinydec --blocks` gives it."""
        return self._explain("--blocks")

    def vectors(self) -> NDArray[np.void]:
        """A row for each motion vector of each block or sub-block, with the fields of `VECTOR`, in 1/16 sample."""
        rows = ((block["picture"], ref["picture"], *(area[name] for name in "xywh"), *ref["mv"])
                for block in self.blocks() for area in block.get("sub_blocks", [block]) for ref in area.get("refs", ()))
        return np.array(list(rows), VECTOR)

    def stats(self) -> Record:
        """The bits by picture and by element, and the use of each tool, as `tinydec --stats --json` gives them."""
        return [{"pictures": [], "bits": 0, "elements": {}, "tools": {}}, *self._explain("--stats", "--json")][-1]

    def _explain(self, *view: str) -> Iterator[Record]:
        if self.frames == 0:
            return
        options = {"--skip": self.skip, "--frames": self.frames, "--max-pixels": self.max_pixels}
        command = [str(c.FOLDER / "tinydec"), "-", "-q", *view, *(["--conceal"] if self.conceal else []),
                   *(f"{name}={value}" for name, value in options.items() if value)]
        has_lines, owner = False, os.getpid()
        with self.source.as_file() as file, tempfile.TemporaryFile() as messages:
            with subprocess.Popen(command, stdin=file, stdout=subprocess.PIPE, stderr=messages) as program:
                assert program.stdout is not None
                try:
                    for line in program.stdout:
                        has_lines = True
                        yield json.loads(line)
                        refuse_in_child(owner)
                except BaseException:
                    if os.getpid() == owner:
                        program.kill()
                    raise
            messages.seek(0)
            message = messages.readline().decode(errors="replace").strip()
        if program.returncode not in (0, BAD_INPUT):
            raise RuntimeError(message or f"tinydec ended with status {program.returncode}")
        if program.returncode == BAD_INPUT and not (self.conceal and has_lines):
            raise error_in(message)


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} should be a whole number, not {value!r}") from None
    if not least <= number <= most:
        raise ValueError(f"{name} should be {least} to {most}, not {value}")
    return number


def open(path: Origin, *, threads: int = 0, conceal: bool = False, skip: int = 0, frames: Optional[int] = None,
         max_pixels: Optional[int] = None, stage: Stage = "final") -> Video:
    """Opens a Tiny stream or a transport stream with one, either perhaps in gzip. The options are as for tinydec.

    `path` may also be bytes, or a binary file object, which is read from where it stands and is never closed.
    """
    if stage not in STAGES:
        raise ValueError(f"stage should be one of {', '.join(STAGES)}, not {stage!r}")
    return Video(threads=whole_number("threads", threads, 0, 1024), conceal=bool(conceal),
                 skip=whole_number("skip", skip, 0, LAST),
                 frames=None if frames is None else whole_number("frames", frames, 0, LAST),
                 max_pixels=None if max_pixels is None else whole_number("max_pixels", max_pixels, 1, LAST),
                 stage=stage, source=Source(path))
