"""Times decoders so that neither their start-up nor a passing load on the machine counts."""

import math
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .codecs import Codec
from .process import peak_megabytes, progress, run


@dataclass(frozen=True)
class Trial:
    codec: Codec
    stream: Path
    threads: int

    def seconds(self, stream: Path) -> float:
        return run(self.codec.decode_and_discard(stream, self.threads)).wall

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

    def time(self, trials: Sequence[Trial]) -> dict[Trial, float]:
        """The seconds that each trial's stream takes, without start-up.

        The stream is decoded once, and as many copies joined end to end; the difference is the time of the added
        copies alone. Each is the best of several runs, and the trials take turns so that all meet the same load.
        """
        once = {trial: math.inf for trial in trials}
        many = dict(once)
        added = {trial: max(2, math.ceil(self.seconds / trial.seconds(trial.stream))) for trial in trials}
        with tempfile.TemporaryDirectory() as folder:
            for turn in range(self.runs):
                progress(f"Timing {len(trials)} decodes, run {turn + 1} of {self.runs}")
                for trial in trials:
                    joined = join_copies(trial.stream, 1 + added[trial], Path(folder, f"joined{trial.codec.suffix}"))
                    once[trial] = min(once[trial], trial.seconds(trial.stream))
                    many[trial] = min(many[trial], trial.seconds(joined))
        # A load that lasts through every short run could make the difference negative.
        return {trial: (many[trial] - once[trial]) / added[trial] if many[trial] > once[trial] else math.nan
                for trial in trials}
