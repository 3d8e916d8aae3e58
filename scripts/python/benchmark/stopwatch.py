"""Times decoders so that neither their start-up nor a passing load on the machine counts."""

import math
import random
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from .codecs import Codec
from .process import BenchError, peak_megabytes, progress, run


@dataclass(frozen=True)
class Trial:
    codec: Codec
    stream: Path
    threads: int

    def seconds(self, copies: int = 1) -> float:
        """For this many copies of the stream joined end to end, start-up included."""
        with tempfile.TemporaryDirectory() as folder:
            joined = join_copies(self.stream, copies, Path(folder, self.stream.name))
            return run(self.codec.decode_and_discard(joined, self.threads)).wall

    def megabytes(self) -> float:
        return peak_megabytes(self.codec.decode_and_discard(self.stream, self.threads))


def join_copies(stream: Path, copies: int, joined: Path) -> Path:
    content = stream.read_bytes()
    with joined.open("wb") as file:
        for _ in range(copies):
            file.write(content)
    return joined


@dataclass(frozen=True)
class Stopwatch:
    seconds: float  # about how long each timed run lasts
    runs: int

    def first_long_run(self, trial: Trial, once: float) -> tuple[int, float]:
        """A number of copies that takes about `seconds` longer than one, and its time."""
        added = max(1, round(self.seconds / once))
        # Most of a short stream's time is start-up, so that guess can be far too low.
        while (many := trial.seconds(1 + added)) - once < self.seconds / 2:
            added *= 3
        return 1 + added, many

    def time(self, trials: Sequence[Trial]) -> dict[Trial, float]:
        """The seconds that each trial's stream takes, without start-up.

        The stream is decoded once, and as many copies joined; the difference is the time of the added copies alone.
        The trials take turns in shuffled order, so that all meet the same load. Each time is the median of its runs:
        a shared machine has short fast spells too, and the best run would show which trial had met one.
        """
        once: dict[Trial, list[float]] = {trial: [] for trial in trials}
        many: dict[Trial, list[float]] = {trial: [] for trial in trials}
        copies: dict[Trial, int] = {}
        for turn in range(self.runs):
            progress(f"Timing {len(trials)} decodes, run {turn + 1} of {self.runs}")
            for trial in random.Random(turn).sample(trials, len(trials)):
                once[trial].append(trial.seconds())
                if turn == 0:
                    copies[trial], seconds = self.first_long_run(trial, once[trial][0])
                many[trial].append(trial.seconds(copies[trial]) if turn > 0 else seconds)
        added = {trial: median(many[trial]) - median(once[trial]) for trial in trials}
        if min(added.values()) <= 0:
            raise BenchError("the machine is too busy to time decoding; raise --seconds or --runs")
        return {trial: added[trial] / (copies[trial] - 1) for trial in trials}

    def ratio(self, test: Trial, anchor: Trial) -> float:
        """The median over pairs of short runs, start-up included. Unlike `time`, it can show a few percent."""
        copies = math.ceil(self.seconds / 3 / anchor.seconds())
        return median(test.seconds(copies) / anchor.seconds(copies) for _ in range(3 * self.runs))
