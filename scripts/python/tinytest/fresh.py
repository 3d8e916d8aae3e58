"""Streams that no one has seen, so that a grade cannot be had by storing MD5s.

Each is a golden stream with other values in it, above all of the elements that its step teaches. It is kept only if it
still uses what the step teaches, and nothing from a later step.
"""

from __future__ import annotations

import hashlib
import random
from collections.abc import Iterator, Sequence
from pathlib import Path

from .features import Syllabus
from .files import GoldenError
from .ladder import Step
from .outline import Item, Outline, assemble, changed, outline_of
from .programs import Refused
from .specification import elements, syntax_lines

# A slow decoder should not wait long. So a golden stream over SHORT_MODEL bytes serves only if its step has no other.
SHORT_MODEL = 6000
LONGEST_MODEL = 20000
TRIES = 40
# How far each quantity may move.
REACH = {"qp": 6, "slice_qp": 6, "qp_delta": 4, "rem_mode": 30, "cfl_alpha": 5, "filter_coeff_delta": 2,
         "filter_weight": 4, "wiener_coeff": 4, "ref_weight_delta": 8, "ref_offset": 8, "corner_mvd_x": 5,
         "corner_mvd_y": 5, "mvd_x": 3, "mvd_y": 3, "merge_idx": 2, "mpm_idx": 2, "deblocking_offset": 2}
# Choices that leave the blocks where they are. They vary at every step that knows them.
LEAVES = {"mpm_flag", "chroma_mode", "mvp_idx", "filter_idx", "filter_idx_h", "filter_idx_v", "filter_reuse_flag",
          "wiener_clip_idx", "bcw_idx", "mv_resolution", "block_filter_idx", "merge_offset_way"}
# An outline lacks the defaults of slice data, so these are offered to each prediction block.
OF_EVERY_BLOCK = (("mpm_idx", "0"), ("rem_mode", "0"), ("mpm_flag", "1"), ("merge_idx", "0"))


class Variation:
    """Makes fresh streams from one golden stream."""

    def __init__(self, syllabus: Syllabus, step: Step, name: str) -> None:
        self.syllabus, self.step, self.name = syllabus, step, name
        self.known = syllabus.known_at(step.number)
        self.taught = syllabus.of_stream(name) - syllabus.known_at(step.number - 1)
        in_sequence = {name for line in syntax_lines() if line.section == "Sequence header" for name in line.names}
        self.taught_names = {feature.partition("=")[0] for feature in self.taught} - in_sequence
        self.values = {name: [value for value in values if f"{name}={value}" in self.known]
                       for name, values in elements().items()}
        self.stream = syllabus.streams[name].read_bytes()

    def vary(self, item: Item, dice: random.Random, share: float) -> Item:
        name = item.name
        if name == "level":
            size = dice.randint(1, min(2 * abs(int(item.value)) + 1, 16383))
            return item._replace(value=str(dice.choice((-1, 1)) * size))
        if name in REACH and dice.random() < (share if name.endswith(("_idx", "_mode")) else 1):
            # Until it can interpolate, a decoder gets vectors of an even number of samples.
            unit = 8 if name.startswith("mvd") and "vector.chroma_fraction" not in self.known else 1
            return item._replace(value=str(int(item.value) + unit * dice.randint(-REACH[name], REACH[name])))
        chance = share if name in LEAVES else share / 4 if name in self.taught_names else 0
        values = self.values.get(name)
        return item._replace(value=dice.choice(values)) if values and dice.random() < chance else item

    def outline(self) -> Outline:
        outline = outline_of(self.syllabus.programs, self.stream)
        for number, unit in enumerate(outline):
            given = {(item.structure, item.label) for item in unit.items}
            blocks = dict.fromkeys(item.structure for item in unit.items if item.structure.startswith("prediction_b"))
            blocks.update((item.structure.replace("transform_block[0]", "prediction_block[0]"), None)
                          for item in unit.items if item.structure.startswith("transform_block[0]"))
            more = [Item(block, label, value) for block in blocks for label, value in OF_EVERY_BLOCK
                    if (block, label) not in given]
            outline[number] = unit._replace(items=(*unit.items, *more))
        return outline

    def make(self, dice: random.Random) -> bytes | None:
        programs = self.syllabus.programs
        if not self.syllabus.has_section(self.step.number, "Slice data"):
            text = f"sequence width={dice.randint(1, 70)} height={dice.randint(1, 70)} picture slice"
            return programs.tinyasm("-", given=(text + " picture picture_type=I slice" * dice.randrange(4)).encode())
        outline, video = self.outline(), programs.explain(self.stream, "--md5")
        for tries in range(TRIES):
            # Fewer choices change with each try, so that more of the golden stream's own tools stay in use.
            share = 0.5 * 0.7 ** tries
            try:
                stream = assemble(programs, changed(outline, lambda item: self.vary(item, dice, share)))
            except Refused:
                continue
            if self.teaches(stream) and programs.explain(stream, "--md5") != video:
                return stream
        return None

    def teaches(self, stream: bytes) -> bool:
        """It keeps most of what was new in the golden stream, and a new rule if that had any."""
        kept = self.syllabus.essentials(stream) & self.taught
        rules = [any("." in feature for feature in group) for group in (kept, self.taught)]
        return (3 * len(kept) >= 2 * len(self.taught) and rules[0] == rules[1]
                and self.syllabus.allows(self.step.number, stream))


def variations(syllabus: Syllabus, step: Step, names: Sequence[str]) -> list[Variation]:
    """Of the streams that are named and short: those that have something new, or else all."""
    sizes = {name: syllabus.streams[name].stat().st_size for name in step.streams
             if name in names and name in syllabus.streams}
    limit = SHORT_MODEL if any(size <= SHORT_MODEL for size in sizes.values()) else LONGEST_MODEL
    found = [Variation(syllabus, step, name) for name, size in sizes.items() if size <= limit]
    return [variation for variation in found if variation.taught] or found


def make_fresh(syllabus: Syllabus, names: Sequence[str], seed: int | str, to: Path,
               prefix: str = "fresh") -> Iterator[tuple[Step, Path]]:
    """Without end, from the streams named: one for each step in turn, the last step first."""
    dice, programs = random.Random(seed), syllabus.programs
    waiting: dict[int, list[Variation]] = {}
    count = 0
    while True:
        before = count
        for step in (step for step in reversed(syllabus.steps) if set(step.streams) & set(names)):
            # Each of a step's streams gets its turn before any comes again.
            for _ in range(2):
                if not waiting.get(step.number):
                    waiting[step.number] = variations(syllabus, step, names)
                    dice.shuffle(waiting[step.number])
                stream = None
                while waiting[step.number] and not stream:
                    stream = (variation := waiting[step.number].pop()).make(dice)
                if stream:
                    count += 1
                    path = to / f"{prefix}-{count}-{Path(variation.name).name}.bin"
                    path.write_bytes(stream)
                    path.with_suffix(".txt").write_bytes(programs.tinyasm("-d", "-", given=stream))
                    md5 = hashlib.md5(programs.explain(stream, "-o", "-")).hexdigest()
                    path.with_suffix(".md5").write_text(f"{md5}  {path.stem}.yuv\n")
                    yield step, path
                    break
        if count == before:
            raise GoldenError(f"there is nothing to vary in the chosen streams of up to {LONGEST_MODEL} bytes")
