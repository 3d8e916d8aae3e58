"""A stream in a file: its pictures through the C library, and its trace and blocks through the tinydec program."""

import builtins
import ctypes
import gzip
import json
import os
import subprocess
import tempfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Optional, Union

from . import _library as c
from ._library import library
from .errors import StreamError, error_in
from .picture import Picture

PIECE = 1 << 18
BAD_INPUT = 1  # An exit status of the program.
LAST = (1 << 62) - 1
Record = dict[str, Any]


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


def pieces_of(path: Path) -> Iterator[Union[bytes, StreamError]]:
    """Unpacked if the file is gzip. The last is empty, or the fault that ended the reading."""
    offset = 0
    with builtins.open(path, "rb") as file:
        source = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        try:
            while piece := source.read1(PIECE):
                offset += len(piece)
                yield piece
            yield b""
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            yield StreamError(f"damaged gzip data: {error}", offset)


@dataclass
class Video:
    """Each iteration reads the file anew. A fault raises `StreamError`, after all that comes before it."""

    path: Path
    threads: int
    conceal: bool
    skip: int
    frames: Optional[int]
    max_pixels: Optional[int]
    errors: list[StreamError] = field(default_factory=list, init=False)
    """Under `conceal`, the faults that the latest iteration over the pictures has passed."""

    def __enter__(self) -> "Video":
        return self

    def __exit__(self, *exception: object) -> None:
        """It holds nothing open between iterations."""

    def __iter__(self) -> Iterator[Picture]:
        settings = c.CSettings(ctypes.sizeof(c.CSettings), self.threads, self.conceal, 0, self.max_pixels or 0)
        decoder = ctypes.c_void_p()
        checked(library.tinydec_open(settings, decoder))
        self.errors = []
        try:
            checked(library.tinydec_skip_to(decoder, self.skip))
            for picture in self._decode(decoder) if self.frames != 0 else ():
                yield picture
                if picture.number + 1 - self.skip == self.frames:
                    return
        finally:
            library.tinydec_close(decoder)

    def _decode(self, decoder: ctypes.c_void_p) -> Iterator[Picture]:
        receive = library.tinydec_receive_in_bulk if self.path.is_file() else library.tinydec_receive
        for piece in pieces_of(self.path):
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

    def _explain(self, *view: str) -> Iterator[Record]:
        if self.frames == 0:
            return
        options = {"--skip": self.skip, "--frames": self.frames, "--max-pixels": self.max_pixels}
        command = [str(c.FOLDER / "tinydec"), "-", "-q", *view, *(["--conceal"] if self.conceal else []),
                   *(f"{name}={value}" for name, value in options.items() if value)]
        has_lines = False
        with builtins.open(self.path, "rb") as file, tempfile.TemporaryFile() as messages:
            with subprocess.Popen(command, stdin=file, stdout=subprocess.PIPE, stderr=messages) as program:
                assert program.stdout is not None
                try:
                    for line in program.stdout:
                        has_lines = True
                        yield json.loads(line)
                except BaseException:
                    program.kill()
                    raise
            messages.seek(0)
            message = messages.readline().decode(errors="replace").strip()
        if program.returncode not in (0, BAD_INPUT):
            raise RuntimeError(message or f"tinydec ended with status {program.returncode}")
        if program.returncode == BAD_INPUT and not (self.conceal and has_lines):
            raise error_in(message)


def open(path: Union[str, "os.PathLike[str]"], *, threads: int = 0, conceal: bool = False, skip: int = 0,
         frames: Optional[int] = None, max_pixels: Optional[int] = None) -> Video:
    """Opens a Tiny stream or a transport stream with one, either perhaps in gzip. The options are as for tinydec."""
    for name, value, least, most in (("threads", threads, 0, 1024), ("skip", skip, 0, LAST),
                                     ("frames", frames, 0, LAST), ("max_pixels", max_pixels, 1, LAST)):
        if value is not None and not least <= value <= most:
            raise ValueError(f"{name} should be {least} to {most}, not {value}")
    if not Path(path).is_fifo():
        builtins.open(path, "rb").close()
    return Video(Path(path).absolute(), threads, conceal, skip, frames, max_pixels)
