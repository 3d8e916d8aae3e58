"""An endless supply of small legal streams, for `hunt` and for `coverage --fill`."""

from __future__ import annotations

import random

from .features import Syllabus
from .files import STREAMS, GoldenError
from .fresh import variations
from .ladder import read_ladder
from .programs import Programs, Refused
from .recipes import read_recipes

# A slow decoder finds more faults in many small streams than in a few large ones.
MOST_VIDEO_BYTES = 60000
MOST_STREAM_BYTES = 20000


def golden_syllabus(programs: Programs) -> Syllabus:
    streams = {path.stem: path for path in sorted(STREAMS.glob("*.bin"))}
    return Syllabus(programs, read_ladder(STREAMS / "ladder.txt", list(streams)), streams)


def last_step(syllabus: Syllabus, step: int | None, version: int | None) -> int:
    """The step that --step and --format-version ask for. With neither, it is the top of version 1."""
    top = max(each.number for each in syllabus.steps if each.version <= (version or (2 if step else 1)))
    if step and step > top:
        raise GoldenError(f"the ladder{f' of version {version}' if version else ''} ends at step {top}")
    return step or top


class RandomStreams:
    """Three kinds take turns: dice for all of the syntax, dice within a golden recipe's limits, and fresh streams."""

    def __init__(self, syllabus: Syllabus, step: int, seed: int) -> None:
        self.syllabus, self.step, self.seed = syllabus, step, seed
        self.steps = syllabus.steps[:step]
        names = {name for each in self.steps for name in each.streams}
        self.limits = [options[2:] for recipe in read_recipes(STREAMS / "recipes.txt") if recipe.name in names
                       and (options := recipe.arguments.get("tinyasm", [""]))[0] == "--random" and options[2:]]
        self.variations = [variation for each in self.steps for variation in variations(syllabus, each, each.streams)]

    def attempt(self, kind: int, dice: random.Random) -> bytes | None:
        seed = ["--random", str(dice.randrange(1 << 40))]
        if kind == 0 and self.step in self.syllabus.tops:
            return self.syllabus.programs.tinyasm(*seed, "--format-version", str(self.steps[-1].version))
        if kind < 2 and self.limits:
            return self.syllabus.programs.tinyasm(*seed, *dice.choice(self.limits))
        # Half of these test what the last step has added.
        latest = [variation for variation in self.variations if variation.step.number == self.step]
        return dice.choice(dice.choice([latest or self.variations, self.variations])).make(dice)

    def stream(self, index: int) -> bytes:
        """The same for the same seed and index."""
        dice = random.Random(f"{self.seed} {index}")
        for tries in range(1000):
            try:
                stream = self.attempt((index + tries // 10) % 3, dice)
            except Refused:
                continue
            if (stream and len(stream) <= MOST_STREAM_BYTES and self.syllabus.allows(self.step, stream)
                    and len(self.syllabus.programs.explain(stream, "-o", "-")) <= MOST_VIDEO_BYTES):
                return stream
        raise GoldenError(f"found no random stream for step {self.step}")
