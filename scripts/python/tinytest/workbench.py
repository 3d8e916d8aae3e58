"""Grades a Python program inside this interpreter, for the course's page, where no process can be started."""

from __future__ import annotations

import contextlib
import gc
import io
import json
import linecache
import shutil
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from . import syntax_track
from .files import ROOT, STREAMS, Json, last_line
from .judge import Attempt, judge_video
from .ladder import Step, read_ladder
from .programs import Programs
from .specification import FORMAT
from .suite import Case, find_cases
from .summary import part_lines

SYNTAX_STREAMS = ROOT / "syntax-track"
STAGES = ["", "prediction", "residual", "unfiltered"]
MOST_PRINTED = 16 << 20

Job = Callable[[str, bytes], bytes]  # as in bindings/wasm/jobs.cpp
Report = Callable[[str], None]  # takes each event as JSON


@dataclass(frozen=True)
class PagePrograms(Programs):
    job: Job = lambda words, given: b""

    def decode(self, stream: Path, to: Path, stage: str = "", picture: int = 0) -> None:
        self.job(f"play {STAGES.index(stage)}", stream.read_bytes())
        pictures = [each.partition(b"\n")[2] for each in iter(lambda: self.job("next", b""), b"")]
        to.write_bytes(pictures[picture] if stage else b"".join(pictures))

    def view(self, stream: Path, view: str, picture: int | None = None) -> Iterator[Json]:
        words = f"view {view}" + ("" if picture is None else f" {picture}")
        return map(json.loads, self.job(words, stream.read_bytes()).splitlines())


class Printed(io.BytesIO):
    """Keeps what a program prints, and shows the start of it at once, in case the program never ends."""

    def __init__(self, report: Report) -> None:
        super().__init__()
        self.report = report

    def write(self, data: Any) -> int:
        if self.tell() < 20_000:
            self.report(json.dumps({"printed": bytes(data[:20_000]).decode(errors="replace")}))
        if self.tell() > MOST_PRINTED:
            raise OSError(f"the program has printed over {MOST_PRINTED >> 20} MB")
        return super().write(data)

    def close(self) -> None:
        """It is read after the program has ended."""


def run_program(name: str, code: str, arguments: list[Path], report: Report) -> tuple[int, bytes, str]:
    """As `python3 NAME ARGUMENTS` would. Returns the exit status, the standard output and the messages."""
    out, errors = (io.TextIOWrapper(Printed(report), "utf-8", line_buffering=True) for _ in range(2))
    linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
    variables: Json = {"__name__": "__main__", "__file__": name}
    status, before = 0, (sys.argv, sys.stdout, sys.stderr)
    sys.argv, sys.stdout, sys.stderr = [name, *map(str, arguments)], out, errors
    try:
        exec(compile(code, name, "exec", dont_inherit=True), variables)
    except SystemExit as end:
        status = end.code % 256 if isinstance(end.code, int) else int(end.code is not None)
        if not isinstance(end.code, (int, type(None))):
            print(end.code, file=errors)
    except BaseException as error:
        status, frames = 1, error.__traceback__.tb_next if error.__traceback__ else None
        errors.write("".join(traceback.format_exception(type(error), error, frames)))
        lines = [frame.lineno for frame in traceback.extract_tb(frames) if frame.filename == name]
        report(json.dumps({"line": lines[-1] if lines else getattr(error, "lineno", 0)}))
    finally:
        variables.clear()  # A file that the program left open is written out, as at the end of a process.
        gc.collect()
        sys.argv, sys.stdout, sys.stderr = before
    with contextlib.suppress(OSError):
        out.flush()
        errors.flush()
    printed, messages = (each.buffer.getvalue() for each in (out, errors) if isinstance(each.buffer, Printed))
    return status, printed, last_line(messages)


def steps_of(track: str) -> tuple[list[Step], dict[str, Case]]:
    """The track is "parser" or "decoder". The streams that a slow decoder may leave out are left out."""
    cases = find_cases(SYNTAX_STREAMS if track == "parser" else STREAMS)
    steps = syntax_track.track_steps() if track == "parser" else read_ladder(STREAMS / "ladder.txt", list(cases))
    for step in steps:
        own = [name for name in cases if track == "parser" and syntax_track.step_of(name) == step.number]
        step.streams = own or [name for name in step.streams if name not in step.optional]
    return steps, cases


def grade_step(track: str, number: int, code: str, job: Job, report: Report) -> bool:
    """Reports each stream as it starts and its result as it ends. Returns whether all have passed."""
    (steps, cases), programs, results = steps_of(track), PagePrograms(job=job), {}
    for name in steps[number - 1].streams:
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            shutil.copy(FORMAT / "tables.md", scratch)
            stream, output, bins = cases[name].plain_stream(programs, Path(scratch)), Path("out"), Path("bins")
            report(json.dumps({"started": name, "path": str(stream)}))
            given = Path(shutil.copy(stream, "in.bin"))
            status, printed, message = run_program(f"{track}.py", code, [given] + [output, bins] * (track == "decoder"),
                                                   report)
            ending = f"exit status {status}" if status else ""
            attempt = Attempt(output, bins if bins.exists() else None, ending,
                              ": ".join(filter(None, [ending, message])) if status else "")
            if track == "parser":
                output.write_bytes(printed)
            results[name] = (syntax_track.judge_syntax(programs, name, stream, attempt) if track == "parser"
                             else judge_video(programs, name, stream, cases[name].expected(), attempt))
        report(json.dumps({"result": {**asdict(results[name]), "bins": None}}))
    report(json.dumps({"parts": part_lines(steps[number - 1], results)}))
    return not any(result.fault for result in results.values())
