"""`bench paired`: two builds of tinydec on the same streams, in many short pairs of runs, to resolve a few percent."""

import math
import random
import re
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import median

from .process import BenchError, Command, progress, run
from .report import publish, table

RESAMPLES = 1000


@dataclass(frozen=True)
class Comparison:
    stream: str
    log_ratios: list[float]  # of the anchor's time over ours, for each pair of runs
    instruction_ratio: float | None


def interval(samples: Sequence[Sequence[float]], dice: random.Random) -> tuple[float, float, float]:
    """The mean over the streams of each one's median, as a ratio, with its 95% interval by the bootstrap."""
    def estimate(drawn: Sequence[Sequence[float]]) -> float:
        return math.exp(sum(median(own) for own in drawn) / len(drawn))

    estimates = sorted(estimate([dice.choices(own, k=len(own)) for own in samples]) for _ in range(RESAMPLES))
    return estimate(samples), estimates[RESAMPLES // 40], estimates[-1 - RESAMPLES // 40]


def instructions(command: Command) -> int:
    """Valgrind counts them, since a virtual machine seldom offers the processor's counters. It has no AVX-512."""
    with tempfile.TemporaryDirectory() as folder:
        result = subprocess.run(["valgrind", "--tool=cachegrind", "--cache-sim=no",
                                 f"--cachegrind-out-file={folder}/counts", *command], capture_output=True, text=True)
    if result.returncode != 0 or not (found := re.search(r"I +refs: +([\d,]+)", result.stderr)):
        raise BenchError("valgrind cannot count the instructions; it needs --cpu avx2 or lower")
    return int(found[1].replace(",", ""))


def benchmark(streams: Sequence[Path], programs: Sequence[Path], options: Sequence[str], pairs: int, counts: bool,
              folder: Path) -> None:
    """`programs` are the anchor and ours. Times include start-up, which is the same for both."""
    dice = random.Random(1)
    commands: dict[Path, list[Command]] = {stream: [[each, stream, "-q", *options] for each in programs]
                                           for stream in streams}
    ratios: dict[Path, list[float]] = {stream: [] for stream in commands}
    progress(f"Timing {pairs} pairs of runs on each of {len(commands)} streams")
    for stream in dice.sample([*commands] * pairs, len(commands) * pairs):
        seconds = {side: run(commands[stream][side]).wall for side in dice.sample((0, 1), 2)}
        ratios[stream].append(math.log(seconds[0] / seconds[1]))
    results = [Comparison(stream.name, ratios[stream], instructions(anchor) / instructions(ours) if counts else None)
               for stream, (anchor, ours) in commands.items()]

    def row(name: str, own: Sequence[Comparison]) -> list[str]:
        middle, low, high = interval([each.log_ratios for each in own], dice)
        fewer = math.prod(each.instruction_ratio or 1 for each in own) ** (1 / len(own))
        return [name, f"{middle:.3f}", f"{low:.3f} to {high:.3f}", f"{fewer:.3f}" if counts else "not counted"]

    rows = [*(row(each.stream, [each]) for each in results), row("geometric mean", results)]
    publish(folder, "paired", [f"The time and the instructions of {programs[0]} over those of {programs[1]}, with "
                               f"{' '.join(options)}, from {pairs} pairs of runs for each stream:",
                               table(["stream", "time", "95% interval", "instructions"], rows)],
            [asdict(each) for each in results])
