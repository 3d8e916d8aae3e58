"""Streams that no one has seen, so that a grade cannot be had by storing MD5s.

Each is a golden stream with other numbers in it: sizes, QPs, levels, vector differences and missed modes. Its blocks
and tools stay as they are, so it needs no more of the format than its step does.
"""

import random
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from .claims import Specimen
from .files import GoldenError, run
from .ladder import Step

LONGEST_MODEL = 6000  # bytes; a slow decoder should not wait long
LEVEL = r"level\[(\d+),(\d+)\]=(-?\d+)"


def needs(steps: Sequence[Step], step: Step, section: str) -> bool:
    """Whether a decoder at this step knows a section. Without a ladder it knows all."""
    return not steps[0].sections or any(section in earlier.sections for earlier in steps[:step.number])


def with_other_levels(line: str, dice: random.Random) -> str:
    """A line holds the levels of one block, whose side is at least what they reach. A lone first level stays first."""
    old = [[int(number) for number in level] for level in re.findall(LEVEL, line)]
    reach = max((max(x, y) for x, y, _ in old), default=0)
    side = 1 if reach == 0 else max(4, 1 << reach.bit_length())
    levels = {(x, y) if dice.random() < 0.7 else (dice.randrange(side), dice.randrange(side)):
              dice.choice((-1, 1)) * dice.randint(1, min(2 * abs(level) + 1, 16383)) for x, y, level in old}
    return re.sub(LEVEL, "", line) + "".join(f" level[{x},{y}]={level}" for (x, y), level in levels.items())


def varied(text: str, steps: Sequence[Step], step: Step, dice: random.Random) -> str:
    def change(name: str, new: Callable[[int], int]) -> None:
        nonlocal text
        text = re.sub(rf"\b({name}(?:\[\d\])?)=(-?\d+)", lambda old: f"{old[1]}={new(int(old[2]))}", text)

    if not needs(steps, step, "Slice data"):
        return (f"sequence width={dice.randint(1, 70)} height={dice.randint(1, 70)} picture slice"
                + " picture picture_type=I slice" * dice.randrange(4))
    text = "\n".join(with_other_levels(line, dice) for line in re.sub(r"\n +(?=level\[)", " ", text).splitlines())
    change("qp", lambda qp: min(max(qp + dice.randint(-6, 6), 0), 51))
    # Until it can interpolate, a decoder gets vectors of an even number of samples.
    unit = 1 if needs(steps, step, "Interpolation filters") else 8
    change("mvd_[xy]", lambda mvd: min(max(mvd + unit * dice.randint(-3, 3), -32760), 32760))
    if needs(steps, step, "Chroma from luma"):
        change("rem_mode", lambda _: dice.randrange(31))
    return text


def make_one(model: Specimen, steps: Sequence[Step], step: Step, dice: random.Random, stream: Path) -> bool:
    text, prediction = stream.with_suffix(".txt"), stream.with_suffix(".yuv")
    text.write_text(varied(model.text, steps, step, dice) + "\n")
    try:
        run(model.programs / "tinyasm", text, "-o", stream)
    except GoldenError:
        return False  # The new levels have a place for an element that the text lacks, or the other way round.
    if not needs(steps, step, "DC prediction"):
        run(model.programs / "tinydec", stream, "-q", "--stage", "prediction", "-o", prediction)
        is_flat = set(prediction.read_bytes()) == {128}
        prediction.unlink()
        if not is_flat:
            return False
    md5 = Specimen(stream, model.programs).md5
    stream.with_suffix(".md5").write_text(f"{md5}  {stream.stem}.yuv\n")
    return md5 != model.md5


def make_fresh(folder: Path, steps: Sequence[Step], names: Sequence[str], programs: Path, seed: int,
               to: Path) -> Iterator[tuple[Step, Path]]:
    """Without end, from the streams named: one for each step in turn, the last step first."""
    dice = random.Random(seed)
    models = {step.number: [Specimen(path, programs) for name in step.streams if name in names
                            and (path := folder / f"{name}.bin").is_file() and path.stat().st_size <= LONGEST_MODEL]
              for step in steps}
    count = 0
    while True:
        before = count
        for step in (step for step in reversed(steps) if models[step.number]):
            for model in (dice.choice(models[step.number]) for _ in range(20)):
                stream = to / f"fresh-{count + 1}-{model.stream.stem}.bin"
                if make_one(model, steps, step, dice, stream):
                    count += 1
                    yield step, stream
                    break
                for leftover in to.glob(f"{stream.stem}.*"):
                    leftover.unlink()
        if count == before:
            raise GoldenError(f"--fresh finds nothing to vary in the chosen streams of up to {LONGEST_MODEL} bytes")
