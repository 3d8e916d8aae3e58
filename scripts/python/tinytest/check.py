"""Runs anyone's decoder on one golden stream and judges what it writes."""

import contextlib
import os
import re
import shlex
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

from .bins import BinVerdict, compare_bins
from .files import GoldenError, expected_md5, last_line, md5_of, read_text
from .mismatch import explain

# 4 GiB in the shell's blocks of 512 bytes. A decoder that is stuck in a loop must not fill the disk.
OUTPUT_LIMIT = "ulimit -f 8388608 2>/dev/null"
ALL_BINS_RIGHT = "all bins are right, so the fault lies after them, or in what you make of bypass bits such as a sign"


@dataclass
class Result:
    name: str
    fault: str = ""  # empty if the stream passed
    details: list[str] = field(default_factory=list)
    seconds: float = 0
    unchecked: bool = False  # the fault lies with the golden files, not with the decoder
    bins: BinVerdict | None = None  # if the decoder lists its bins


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

    def start(self, line: str, log: Path) -> subprocess.Popen[bytes]:
        with self.lock, log.open("wb") as messages:
            if self.closed:
                raise GoldenError("interrupted")
            decoder = subprocess.Popen(line, shell=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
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
class Checker:
    command: str  # for the shell, with {in}, {out} and perhaps {bins}
    timeout: float
    tinydec: Path
    decoders: Decoders = field(default_factory=Decoders)

    def shell_line(self, stream: Path, output: Path) -> str:
        paths = {"{in}": shlex.quote(str(stream)), "{out}": shlex.quote(str(output)),
                 "{bins}": shlex.quote(str(output.with_name("bins.txt")))}
        line = self.command
        for mark, path in paths.items():
            line = line.replace(f'"{mark}"', mark).replace(f"'{mark}'", mark).replace(mark, path)
        redirections = [sign + paths[mark] for sign, mark in (("<", "{in}"), (">", "{out}"))
                        if mark not in self.command]
        return f"{OUTPUT_LIMIT}; exec {' '.join(redirections)}; {line}"

    def decode(self, stream: Path, output: Path) -> str:
        """What went wrong, or nothing."""
        log = output.with_name("messages")
        decoder = self.decoders.start(self.shell_line(stream, output), log)
        try:
            status = decoder.wait(self.timeout)
        except subprocess.TimeoutExpired:
            return f"no result after {self.timeout:g} s"
        finally:
            self.decoders.end(decoder)
        if status != 0:
            return ": ".join(filter(None, [describe_status(status), last_line(tail(log))]))
        return "" if output.is_file() else "no output file: write to {out}, or drop {out} to use standard output"

    def check(self, stream: Path) -> Result:
        try:
            expected = expected_md5(stream)
        except GoldenError as error:
            return Result(stream.stem, str(error), unchecked=True)
        if not stream.is_file():
            return Result(stream.stem, f"{stream.name} is missing", unchecked=True)
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "out.yuv")
            start = time.monotonic()
            result = Result(stream.stem, self.decode(stream, output))
            result.seconds = time.monotonic() - start
            differs = not result.fault and (found := md5_of(output)) != expected
            if differs:
                result.fault = f"MD5 {found}, expected {expected}"
            try:
                if result.fault and "{bins}" in self.command:
                    result.bins = compare_bins(self.tinydec, stream, output.with_name("bins.txt"))
                    result.details.append(result.bins.fault or ALL_BINS_RIGHT)
                # After a wrong bin, the first wrong sample would only mislead.
                if differs and not (result.bins and result.bins.fault):
                    result.details.extend(explain(self.tinydec, stream, output))
            except (GoldenError, OSError) as error:
                result.details.append(f"cannot say more: {error}")
        return result

    def check_refusal(self, stream: Path) -> Result:
        """An illegal stream must end the decoder with a status of its own: no success, no crash and no hang."""
        with tempfile.TemporaryDirectory() as folder:
            start = time.monotonic()
            outcome = self.decode(stream, Path(folder, "out.yuv"))
        result = Result(f"illegal/{stream.stem}", seconds=time.monotonic() - start)
        if not re.match(r"exit status (?!12[67]\b)", outcome):
            result.fault = "it was not refused" if not outcome or outcome.startswith("no output") else outcome
            text = stream.with_suffix(".txt")
            result.details = [read_text(text).splitlines()[0].lstrip("# ")] if text.exists() else []
        return result
