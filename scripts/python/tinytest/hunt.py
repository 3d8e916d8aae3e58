"""`tinytest hunt` and `tinytest reduce`: find a stream that a decoder gets wrong, and shrink it."""

from __future__ import annotations

import argparse
import hashlib
import itertools
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from .console import Progress, in_parallel, say
from .files import GoldenError, md5_of
from .judge import Attempt, Result, judge_video
from .programs import Programs, Refused
from .random_streams import RandomStreams, golden_syllabus, last_step
from .reducer import Reducer, shortest_text
from .runner import Runner
from .suite import Case, Expected


@dataclass(frozen=True)
class Suspect:
    """A decoder under test."""
    programs: Programs
    runner: Runner

    def attempt(self, stream: bytes, folder: Path) -> tuple[Attempt, Expected]:
        (folder / "in.bin").write_bytes(stream)
        expected = Expected(hashlib.md5(self.programs.explain(stream, "-o", "-")).hexdigest())
        attempt = self.runner.run(folder / "in.bin", folder)
        if attempt.ending in ("exit status 126", "exit status 127"):
            raise GoldenError(f"the decoder cannot be started: {attempt.fault}")
        return attempt, expected

    def failure(self, stream: bytes) -> str:
        """The kind of failure: "wrong", "hang" or how it ended. Empty if there is none."""
        with tempfile.TemporaryDirectory() as folder:
            attempt, expected = self.attempt(stream, Path(folder))
            if attempt.ending or not attempt.output.is_file():
                return attempt.ending or "no output"
            return "" if md5_of(attempt.output) == expected.video else "wrong"

    def diagnosis(self, name: str, stream: bytes) -> Result:
        with tempfile.TemporaryDirectory() as folder:
            attempt, expected = self.attempt(stream, Path(folder))
            return judge_video(self.programs, name, Path(folder, "in.bin"), expected, attempt)

    def impatient(self) -> Suspect:
        """For shrinking a hang: it waits only a few times as long as the decoder needs for a grey picture."""
        start = time.monotonic()
        self.failure(self.programs.tinyasm("-", given=b"sequence width=64 height=64 picture slice"))
        return replace(self, runner=replace(self.runner, timeout=min(self.runner.timeout,
                                                                     0.5 + 4 * (time.monotonic() - start))))


def shrink(suspect: Suspect, stream: bytes, kind: str, allowed: Callable[[bytes], bool], seconds: float,
           output: Path) -> None:
    """Writes the smallest stream that it finds with this kind of failure, and its text, and says what is wrong."""
    quick = suspect.impatient() if kind == "hang" else suspect

    def fails(trial: bytes) -> bool:
        return allowed(trial) and quick.failure(trial) == kind

    reducer = Reducer(suspect.programs, stream, fails, seconds)
    try:
        reducer.reduce()
    finally:  # After an interruption too, the work so far is kept.
        output.write_bytes(reducer.stream)
    # A decoder that is only slow, or that fails by chance, can have passed for one that fails.
    sure = [each for each, failed in reducer.verdicts.items() if failed]
    reduced = next((each for each in (reducer.stream, sure[len(sure) // 2]) if suspect.failure(each) == kind), stream)
    text, result = shortest_text(suspect.programs, reduced), suspect.diagnosis(output.stem, reduced)
    output.write_bytes(reduced)
    output.with_suffix(".txt").write_text(text)
    md5 = hashlib.md5(suspect.programs.explain(reduced, "-o", "-")).hexdigest()
    output.with_suffix(".md5").write_text(f"{md5}  {output.stem}.yuv\n")
    say(f"Reduced from {len(stream)} to {len(reduced)} bytes{', until time ran out' if reducer.out_of_time else ''}: "
        f"{output}, with its text in {output.with_suffix('.txt').name}")
    say("".join(f"    {line}\n" for line in text.splitlines()[:40]) + "    ...\n" * (text.count("\n") > 40))
    say("\n  ".join([f"FAIL  {result.fault or 'the decoder fails only some of the time'}", *result.details]))


def reduce(options: argparse.Namespace, programs: Programs) -> int:
    suspect = Suspect(programs.built("tinydec", "tinyasm"), Runner(options.decoder, options.timeout))
    written = [options.output.with_suffix(ending).resolve() for ending in (options.output.suffix, ".txt", ".md5")]
    if options.stream.resolve() in written or len(set(written)) < 3:
        raise GoldenError("-o needs a name such as OUT.bin that is not the stream's own")
    options.output.open("ab").close()
    with tempfile.TemporaryDirectory() as scratch:
        stream = Case("in", options.stream).plain_stream(programs, Path(scratch)).read_bytes()
    try:
        kind = suspect.failure(stream)
    except Refused as error:
        raise GoldenError(f"only a legal stream can be reduced, and {options.stream} is none: {error}") from error
    finally:
        if options.output.stat().st_size == 0:
            options.output.unlink()
    if not kind:
        say("The decoder gets this stream right, so there is nothing to reduce.")
        return 1
    syllabus = golden_syllabus(programs)
    step = last_step(syllabus, options.step, None)
    shrink(suspect, stream, kind, lambda trial: syllabus.allows(step, trial), options.seconds, options.output)
    return 0


def hunt(options: argparse.Namespace, programs: Programs) -> int:
    syllabus = golden_syllabus(programs.built("tinydec", "tinyasm"))
    step = last_step(syllabus, options.step, options.format_version)
    options.output.mkdir(parents=True, exist_ok=True)
    streams, start = RandomStreams(syllabus, step, options.seed), time.monotonic()
    hunter, suspect = (Suspect(programs, Runner(options.decoder, options.timeout)) for _ in range(2))
    say(f"Hunting up to step {step}, with --seed {options.seed}.")

    def attempt(index: int) -> tuple[bytes, str]:
        stream = streams.stream(index)
        return stream, hunter.failure(stream)

    with in_parallel(attempt, itertools.count(), options.jobs, hunter.runner.decoders.close) as outcomes:
        for count, (stream, kind) in enumerate(outcomes, 1):
            seconds = time.monotonic() - start
            Progress.update(f"hunting: {count} streams in {seconds:.0f} of {options.seconds:g} s")
            if kind or seconds > options.seconds:
                break
    if not kind:
        say(f"The decoder got all {count} streams right.")
        return 0
    say(f"Stream {count} fails, after {seconds:.1f} s.")
    output = options.output / f"found-{hashlib.md5(stream).hexdigest()[:8]}.bin"
    shrink(suspect, stream, kind, lambda trial: syllabus.allows(step, trial), options.reduce_seconds, output)
    return 1
