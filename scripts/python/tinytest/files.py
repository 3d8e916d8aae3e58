"""Where the golden streams and our programs are, and how files are read."""

from __future__ import annotations

import codecs
import hashlib
import os
import re
import sys
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parent
# ROOT holds streams/ and docs/format/. It lies in the package in a wheel, beside its folder once it is installed, and
# otherwise it is the source tree.
ROOT = next((folder for folder in (PACKAGE / "data", *PACKAGE.parents) if (folder / "docs/format").is_dir()), PACKAGE)
STREAMS = ROOT / "streams"
IN_SOURCE_TREE = (ROOT / "CMakeLists.txt").exists()


def folder_of_programs() -> Path:
    if not IN_SOURCE_TREE:
        return PACKAGE.with_name("tinydec") if ROOT.parent == PACKAGE else Path(sys.argv[0]).resolve().parent
    editable = ROOT / "bindings/python/tinydec"  # pip install -e puts them here.
    usual = editable if (editable / "tinydec").exists() and not (ROOT / "build/tinydec").exists() else ROOT / "build"
    return Path(os.environ.get("TINY_BUILD_DIR", usual))


BUILD = folder_of_programs()

Json = dict[str, Any]


class GoldenError(Exception):
    """A fault that the user is told about in a message, without a traceback."""


def read_text(path: Path) -> str:
    """The text however an editor or a spreadsheet saved it."""
    content = path.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    return "\n".join(re.split("\r\n|\r|\n", text.rstrip("\r\n")))


def md5s_in(path: Path) -> list[str]:
    """In the forms of md5sum, BSD's md5, ffmpeg and tinydec."""
    return re.findall(r"(?:^|[=,] *)[ \t]*\\?([0-9a-f]{32})\b", read_text(path).lower(), re.MULTILINE)


def expected_md5(stream: Path) -> str:
    found = md5s_in(stream.with_suffix(".md5"))
    if len(found) != 1:
        raise GoldenError(f"{stream.stem}.md5 should hold one MD5, but holds {len(found)}")
    return found[0]


def promised_files(folder: Path) -> dict[str, str]:
    """The files that never change again, by their path from the folder, each with its SHA-256."""
    lines = [line for listing in sorted(folder.glob("version-*.sha256")) for line in read_text(listing).splitlines()]
    return {name: digest for digest, _, name in (line.partition("  ") for line in lines)}


def md5_of(path: Path) -> str:
    digest = hashlib.md5()
    with path.open("rb") as file:
        while piece := file.read(1 << 20):
            digest.update(piece)
    return digest.hexdigest()


def printable(text: str) -> str:
    """Control characters, and the bytes of a name that is not UTF-8, would garble a terminal and break XML."""
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)


def last_line(messages: bytes) -> str:
    lines = messages.decode(errors="replace").strip().splitlines() or [""]
    return printable(lines[-1][:300])
