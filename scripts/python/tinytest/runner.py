"""Runs anyone's decoder on one stream. What it wrote is judged elsewhere."""

from __future__ import annotations

import contextlib
import os
import shlex
import signal
import subprocess
import threading
from dataclasses import dataclass, field
from pathlib import Path

from .files import GoldenError, last_line
from .judge import Attempt

# 4 GiB in the shell's blocks of 512 bytes. A decoder that is stuck in a loop must not fill the disk.
OUTPUT_LIMIT = "ulimit -f 8388608 2>/dev/null"


def tail(path: Path) -> bytes:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4096))
        return file.read()


def describe_status(status: int) -> str:
    """A shell reports a command that a signal ended as 128 plus its number."""
    number = -status if status < 0 else status - 128
    if 0 < number < 32:
        return f"ended by {signal.Signals(number).name}"
    return f"exit status {status}"


class Decoders:
    """The decoders that are running. Each is a process group, since its shell may start several programs."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.running: set[subprocess.Popen[bytes]] = set()
        self.closed = False

    def start(self, command: list[str], log: Path) -> subprocess.Popen[bytes]:
        with self.lock, log.open("wb") as messages:
            if self.closed:
                raise GoldenError("interrupted")
            decoder = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                                       stderr=messages, start_new_session=True)
            self.running.add(decoder)
            return decoder

    def end(self, decoder: subprocess.Popen[bytes]) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(decoder.pid, signal.SIGKILL)
        decoder.wait()
        self.running.discard(decoder)

    def close(self) -> None:
        """Ends them all, and lets no more start."""
        with self.lock:
            self.closed = True
        for decoder in list(self.running):
            self.end(decoder)


@dataclass(frozen=True)
class Runner:
    command: str  # for the shell, with {in}, {out} and perhaps {bins}
    timeout: float
    folder: Path | None = None  # in which it runs
    decoders: Decoders = field(default_factory=Decoders)

    def shell_line(self, stream: Path, output: Path) -> str:
        paths = {"{in}": shlex.quote(str(stream)), "{out}": shlex.quote(str(output)),
                 "{bins}": shlex.quote(str(output.with_name("bins.txt")))}
        line = self.command
        for mark, path in paths.items():
            line = line.replace(f'"{mark}"', mark).replace(f"'{mark}'", mark).replace(mark, path)
        redirections = [sign + paths[mark] for sign, mark in (("<", "{in}"), (">", "{out}"))
                        if mark not in self.command]
        return f"exec {' '.join(redirections)}; {line}"

    def arguments(self, stream: Path, output: Path) -> list[str]:
        enter = f"cd {shlex.quote(str(self.folder))} || exit; " if self.folder else ""
        return ["/bin/sh", "-c", f"{OUTPUT_LIMIT}; {enter}{self.shell_line(stream, output)}"]

    def run(self, stream: Path, scratch: Path) -> Attempt:
        """`scratch` is an empty folder for what the decoder writes."""
        output, log = scratch / "out.yuv", scratch / "messages"
        bins = scratch / "bins.txt" if "{bins}" in self.command else None
        decoder = self.decoders.start(self.arguments(stream, output), log)
        try:
            status = decoder.wait(self.timeout)
        except subprocess.TimeoutExpired:
            return Attempt(output, bins, "hang", f"no result after {self.timeout:g} s")
        finally:
            self.decoders.end(decoder)
        if status != 0:
            ending = describe_status(status)
            return Attempt(output, bins, ending, ": ".join(filter(None, [ending, last_line(tail(log))])))
        return Attempt(output, bins)
