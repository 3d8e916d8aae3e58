"""Runs a program and measures its time and memory."""

import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

FFMPEG = ("ffmpeg", "-nostdin", "-y", "-v", "error")


class BenchError(Exception):
    """A failure that the user is told about in a message, without a traceback."""


@dataclass(frozen=True)
class Timing:
    wall: float  # seconds
    cpu: float  # seconds, user and system, over all threads


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def failure(command: Command, status: int, messages: bytes) -> BenchError:
    last_lines = messages.decode(errors="replace").strip().splitlines()[-5:]
    return BenchError("\n  ".join([f"exit status {status} from: {shlex.join(map(str, command))}", *last_lines]))


def run(command: Command) -> Timing:
    """Runs the command with its output discarded; its messages are shown only if it fails."""
    with tempfile.TemporaryFile() as messages:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=messages)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            messages.seek(0)
            raise failure(command, child.returncode, messages.read())
    return Timing(wall, usage.ru_utime + usage.ru_stime)


def output_of(command: Command) -> str:
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    if result.returncode != 0:
        raise failure(command, result.returncode, result.stderr)
    return result.stdout.decode()


def version_of(*command: str | Path, name: str = "") -> str:
    """The program's name, and the first number with a dot in what it prints."""
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    found = re.search(r"\d+(\.\d+)+", result.stdout + result.stderr)
    return f"{name or command[0]} {found[0] if found else '(unknown)'}"


def peak_megabytes(command: Command) -> float:
    """The command's peak resident memory. GNU time measures it, since a direct child would inherit Python's peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        run(["time", "-f", "%M", "-o", report.name, *command])
        return int(report.read()) * 1024 / 1e6
