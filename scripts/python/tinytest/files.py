"""Where the golden streams and our programs are, and how their files are read."""

import codecs
import hashlib
import json
import os
import re
import shlex
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
STREAMS = ROOT / "streams"
BUILD = Path(os.environ.get("TINY_BUILD_DIR", ROOT / "build"))

Json = dict[str, Any]


class GoldenError(Exception):
    """A fault that the user is told about in a message, without a traceback."""


def read_text(path: Path) -> str:
    """The text however an editor saved it."""
    content = path.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return "\n".join(content.decode("utf-16" if wide else "utf-8-sig", errors="replace").splitlines())


def expected_md5(stream: Path) -> str:
    path = stream.with_suffix(".md5")
    if not path.is_file():
        raise GoldenError(f"{path.name} is missing")
    found = re.findall(r"(?:^|= *)[ \t]*\\?([0-9a-f]{32})\b", read_text(path).lower(), re.MULTILINE)
    if len(found) != 1:
        raise GoldenError(f"{path.name} should hold one MD5, but holds {len(found)}")
    return str(found[0])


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


def run(*command: str | Path, folder: Path | None = None) -> str:
    """Runs one of our programs and returns what it prints."""
    try:
        result = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise GoldenError(f"cannot run {command[0]} ({error.strerror}); scripts/test builds it") from error
    if result.returncode != 0:
        raise GoldenError(last_line(result.stderr)
                          or f"exit status {result.returncode} from {shlex.join(map(str, command))}")
    return result.stdout.decode()


def json_lines(*command: str | Path) -> list[Json]:
    return [json.loads(line) for line in run(*command).splitlines()]
