"""A suite: a folder of streams, perhaps in subfolders, each with the MD5 of its video or of each of its pictures."""

from __future__ import annotations

import gzip
import hashlib
import os
import re
import shutil
import zlib
from dataclasses import dataclass
from pathlib import Path

from .files import GoldenError, md5_of, md5s_in, read_text
from .mismatch import picture_layouts
from .programs import Programs

STREAM_ENDING = re.compile(r"\.(bin|ts|m2ts)(\.gz)?$", re.IGNORECASE)
MD5_ENDING = re.compile(r"(\.(bin|ts|m2ts|yuv)(\.gz)?)?\.(frame-?)?md5$", re.IGNORECASE)


@dataclass(frozen=True)
class Expected:
    video: str = ""
    pictures: tuple[str, ...] = ()

    def fits(self, programs: Programs, stream: Path, output: Path) -> bool:
        if self.video:
            return md5_of(output) == self.video
        sizes = [layout.size for _, layout in sorted(picture_layouts(programs.view(stream, "trace=headers")).items())]
        with output.open("rb") as file:
            found = tuple(hashlib.md5(file.read(size)).hexdigest() for size in sizes)
            return found == self.pictures and not file.read(1)


@dataclass
class Case:
    name: str  # its path within the suite, without the ending
    stream: Path | None = None
    md5: Path | None = None

    def expected(self) -> Expected:
        if not self.md5:
            raise GoldenError(f"{self.name}.md5 is missing")
        found, lines = md5s_in(self.md5), read_text(self.md5).splitlines()
        by_picture = [line for line in lines if re.search(r"\spicture \d+\s*$|^\s*\d+,.*,\s*\w{32}\s*$", line)]
        if by_picture:
            return Expected(pictures=tuple(re.findall(r"\b[0-9a-f]{32}\b", "\n".join(by_picture).lower())))
        if len(found) != 1:
            raise GoldenError(f"{self.md5.name} should hold one MD5, or one for each picture, but holds {len(found)}")
        return Expected(found[0])

    def plain_stream(self, programs: Programs, scratch: Path) -> Path:
        """Out of gzip and of transport packets, which a decoder need not know."""
        if not self.stream:
            raise GoldenError(f"{self.name}.bin is missing")
        stream, plain = self.stream, scratch / f"{Path(self.name).name}.bin"
        if stream.suffix.lower() == ".gz":
            try:
                with gzip.open(stream) as packed, plain.open("wb") as unpacked:
                    shutil.copyfileobj(packed, unpacked)
            except (EOFError, zlib.error, gzip.BadGzipFile) as error:
                raise GoldenError(f"{stream.name} is damaged: {error}") from error
            stream = plain
        if re.search(r"ts(\.gz)?$", self.stream.name.lower()):
            plain.write_bytes(programs.tinyasm("--from-ts", str(stream)))
            stream = plain
        return stream


def find_cases(folder: Path) -> dict[str, Case]:
    """By name, in order. The subfolder illegal/ and hidden files are no part of the suite."""
    if not folder.is_dir():
        next(folder.iterdir())  # This raises the system's own error.
    streams: dict[str, list[Path]] = {}
    md5s: dict[str, Path] = {}
    for parent, folders, files in os.walk(folder.resolve()):
        folders[:] = [name for name in folders if name != "illegal" and not name.startswith((".", "__MACOSX"))]
        for path in (Path(parent, name) for name in sorted(files, reverse=True) if not name.startswith(".")):
            name = path.relative_to(folder.resolve()).as_posix()
            if MD5_ENDING.search(name):
                md5s.setdefault(MD5_ENDING.sub("", name), path)
            elif STREAM_ENDING.search(name):
                streams.setdefault(STREAM_ENDING.sub("", name), []).insert(0, path)
    cases = {name: Case(name, None, md5) for name, md5 in md5s.items()}
    for name, paths in streams.items():
        cases[name] = Case(name, paths[0], md5s.get(name))
        for other in paths[1:]:  # The same stream in another wrapping keeps its ending in its name.
            own_name = other.relative_to(folder.resolve()).as_posix()
            cases[own_name] = Case(own_name, other, md5s.get(name))
    if not cases:
        raise GoldenError(f"{folder} holds no NAME.bin with NAME.md5")
    return dict(sorted(cases.items()))
