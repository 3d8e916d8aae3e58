"""Runs tinydec and tinyasm, which say what is right. The course's page puts its WebAssembly in their place."""

from __future__ import annotations

import json
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .files import BUILD, IN_SOURCE_TREE, ROOT, GoldenError, Json, last_line


def missing(program: str | Path, error: OSError) -> GoldenError:
    return GoldenError(f"cannot run {program} ({error.strerror})" + "; scripts/test builds it" * IN_SOURCE_TREE)


def run_for_bytes(*command: str | Path, folder: Path | None = None, given: bytes = b"") -> bytes:
    try:
        result = subprocess.run(command, cwd=folder, input=given, capture_output=True)
    except OSError as error:
        raise missing(command[0], error) from error
    if result.returncode != 0:
        raise Refused(last_line(result.stderr)
                      or f"exit status {result.returncode} from {shlex.join(map(str, command))}")
    return result.stdout


class Refused(GoldenError):
    """One of our programs ran, and refused its input."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    """Runs one of our programs and returns what it prints."""
    return run_for_bytes(*command, folder=folder).decode()


def json_lines(*command: str | Path) -> Iterator[Json]:
    """As they come, since a trace can be too long to hold."""
    with tempfile.TemporaryFile() as messages:
        try:
            program = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=messages)
        except OSError as error:
            raise missing(command[0], error) from error
        with program:
            yield from map(json.loads, program.stdout or [])
        if program.returncode != 0:
            messages.seek(0)
            raise Refused(last_line(messages.read()))


@dataclass(frozen=True)
class Programs:
    tinydec: Path = BUILD / "tinydec"

    def built(self, *names: str) -> Programs:
        """In the source tree, a program that is missing is built first."""
        if IN_SOURCE_TREE and self == Programs() and not all((BUILD / name).exists() for name in names):
            for command in ([ROOT / "scripts/run", "--version"], ["cmake", "--build", BUILD, "--target", *names]):
                if subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL).returncode != 0:
                    raise GoldenError(f"{' and '.join(names)} could not be built")
        return self

    def decode(self, stream: Path, to: Path, stage: str = "", picture: int = 0) -> None:
        """All of the video, or one picture at one stage."""
        only = ["--stage", stage, "--skip", str(picture), "--frames", "1"] if stage else []
        run(self.tinydec, stream, "-q", *only, "-o", to)

    def view(self, stream: Path, view: str, picture: int | None = None) -> Iterator[Json]:
        """`view` is an option of tinydec without its dashes, such as "trace=bins"."""
        only = [] if picture is None else ["--skip", str(picture), "--frames", "1"]
        return json_lines(self.tinydec, stream, "-q", f"--{view}", "--json", *only)

    def explain(self, stream: bytes, *options: str) -> bytes:
        return run_for_bytes(self.tinydec, "-", "-q", "--threads", "1", *options, given=stream)

    def tinyasm(self, *options: str, given: bytes = b"") -> bytes:
        return run_for_bytes(self.tinydec.with_name("tinyasm"), *options, "-o", "-", given=given)
