"""Where a stream's bytes come from: a path, bytes in memory, or a file object."""

import contextlib
import gzip
import io
import os
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Callable, Optional, Union

from .errors import StreamError

PIECE = 1 << 18
Origin = Union[str, "os.PathLike[str]", bytes, bytearray, memoryview, IO[bytes]]


class Reader(io.RawIOBase):
    """Reads through `read_at(size, offset)`. Its place is its own, so no second iteration or fork moves it."""

    def __init__(self, read_at: Callable[[int, int], bytes]) -> None:
        self._read_at, self._offset = read_at, 0
        self.ahead = b""

    def readable(self) -> bool:
        return True

    def read(self, size: int = PIECE) -> bytes:
        piece, self.ahead = self.ahead[:size], self.ahead[size:]
        return piece or self._next(size)

    def starts_with(self, signature: bytes) -> bool:
        while len(self.ahead) < len(signature) and (more := self._next(len(signature) - len(self.ahead))):
            self.ahead += more
        return self.ahead == signature

    def _next(self, size: int) -> bytes:
        piece = self._read_at(size, self._offset)
        self._offset += len(piece)
        return piece


class Source:
    def __init__(self, origin: Origin) -> None:
        self.path: Optional[Path] = None
        self._file: Optional[IO[bytes]] = None
        self._start: Optional[int] = None
        if isinstance(origin, (str, os.PathLike)):
            if not Path(origin).is_fifo():
                open(origin, "rb").close()  # A missing file is an error now, not at the first picture.
            self.path = Path(origin).absolute()
            return
        self._file = io.BytesIO(origin) if isinstance(origin, (bytes, bytearray, memoryview)) else origin
        if isinstance(self._file, io.TextIOBase) or not hasattr(self._file, "read"):
            raise TypeError(f"a stream is a path, bytes or a binary file, not {type(origin).__name__}")
        if getattr(self._file, "seekable", bool)():
            self._start = self._file.tell()

    @property
    def is_repeatable(self) -> bool:
        """Whether it can be read again. If not, it may be live, and its next bytes may be far off."""
        return self.path.is_file() if self.path else self._start is not None

    @contextlib.contextmanager
    def _reader(self) -> Iterator[Reader]:
        with contextlib.ExitStack() as stack:
            file = self._file or stack.enter_context(open(str(self.path), "rb", buffering=0))
            start = self._start or 0

            def read_at(size: int, offset: int) -> bytes:
                if self.is_repeatable and isinstance(getattr(file, "raw", file), io.FileIO):
                    return os.pread(file.fileno(), size, start + offset)
                if self.is_repeatable:
                    file.seek(start + offset)
                return bytes(getattr(file, "read1", file.read)(size))

            yield Reader(read_at)

    def pieces(self) -> Iterator[Union[bytes, StreamError]]:
        """Unpacked if the file is gzip. The last is empty, or the fault that ended the reading."""
        offset = 0
        with self._reader() as reader:
            read = gzip.GzipFile(fileobj=reader, mode="rb").read1 if reader.starts_with(b"\x1f\x8b") else reader.read
            try:
                while piece := read(PIECE):
                    offset += len(piece)
                    yield piece
                yield b""
            except (EOFError, zlib.error, gzip.BadGzipFile) as error:
                yield StreamError(f"damaged gzip data: {error}", offset)

    @contextlib.contextmanager
    def as_file(self) -> Iterator[IO[bytes]]:
        """For another program's standard input. What has no path is first copied to a temporary file."""
        with open(self.path, "rb") if self.path else tempfile.TemporaryFile() as file:
            if not self.path:
                with self._reader() as reader:
                    shutil.copyfileobj(reader, file)
                file.seek(0)
            yield file
