"""`bench cores`: what more cores than this machine has would give, by a model of libdec/stream/scheduler.cpp.

It knows what each stage of each row costs and waits for. It does not know caches, memory bandwidth or the scheduler's
lock, so it gives an upper bound.
"""

import heapq
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Any

from .clips import Clip
from .codecs import Tiny
from .process import output_of, run
from .report import publish, table
from .scaling import GOPS, QP

CORES = (2, 8, 32)
PICTURES = 256  # A short clip is repeated, as joined streams.
CTU = 64
FILTER_LAG, FILTER_REACH = 32, 10  # In luma rows, as in picture_job.cpp and planner.cpp.
OPEN, PARSE, PLAN, RECONSTRUCT, FILTER, DONE = range(6)
# Nanoseconds, from the profile in docs/speed.md.
PARSE_BIT, PLAN_BLOCK, RECONSTRUCT_SAMPLE, FILTER_SAMPLE = 10.5, 170, 1.0, 0.5


@dataclass
class Row:
    costs: list[float] = field(default_factory=lambda: [0.0] * DONE)
    needs: dict[int, int] = field(default_factory=dict)  # By how much earlier a reference is decoded: its last row.


def rows_of(blocks: Iterable[dict[str, Any]], wavefront: bool) -> list[list[Row]]:
    """Those of each picture, in decoding order. Under `wavefront_flag`, a row is opened by its first two CTUs."""
    pictures: dict[int, list[Row]] = {}
    places: dict[int, int] = {}
    for block in blocks:
        rows, place = pictures.setdefault(block["picture"], []), places.setdefault(block["picture"], len(places))
        rows += [Row() for _ in range(len(rows), block["y"] // CTU + 1)]
        row, area = rows[block["y"] // CTU], block["w"] * block["h"]
        row.costs[PARSE if wavefront and block["x"] >= 2 * CTU else OPEN] += PARSE_BIT * block["bits"]
        row.costs[PLAN] += PLAN_BLOCK
        row.costs[RECONSTRUCT] += RECONSTRUCT_SAMPLE * area
        row.costs[FILTER] += FILTER_SAMPLE * area
        for reference in block.get("refs", []):
            lowest = block["y"] + block["h"] + (reference["mv"][1] >> 4) + FILTER_REACH + FILTER_LAG
            back = place - places[reference["picture"]]
            row.needs[back] = max(row.needs.get(back, 0), (lowest - 1) // CTU)
    return list(pictures.values())


class Schedule:
    """Hands out stages as the scheduler does, on a clock of its own."""

    def __init__(self, pictures: Sequence[list[Row]], cores: int) -> None:
        self.pictures, self.cores = pictures, cores
        self.pictures_in_flight, self.rows_in_flight = min(3 * cores, 64), min(cores + 3, 16)
        self.due = [[OPEN] * len(rows) for rows in pictures]
        self.next_row = [[0] * DONE for _ in pictures]

    def can_start(self, picture: int, stage: int) -> bool:
        due, row = self.due[picture], self.next_row[picture][stage]
        if row == len(due) or due[row] != stage or (stage != PARSE and row > 0 and due[row - 1] <= stage):
            return False
        if stage == OPEN:
            return row < self.rows_in_flight or due[row - self.rows_in_flight] == DONE
        if stage in (PARSE, FILTER):
            return True
        needs = [(self.due[picture - back], last) for back, last in self.pictures[picture][row].needs.items()]
        if stage == PLAN:  # Any of its references may be the collocated picture.
            return all(other[row] > PLAN for other, _ in needs)
        return all(other[min(last, len(other) - 1)] == DONE for other, last in needs)

    def gain(self) -> float:
        """Over one core."""
        running: list[tuple[float, int, int, int]] = []
        now, oldest, order = 0.0, 0, count()
        while oldest < len(self.pictures):
            for picture in range(oldest, min(oldest + self.pictures_in_flight, len(self.pictures))):
                for stage in reversed(range(DONE)):
                    while len(running) < self.cores and self.can_start(picture, stage):
                        row = self.next_row[picture][stage]
                        self.next_row[picture][stage] += 1
                        end = now + self.pictures[picture][row].costs[stage]
                        heapq.heappush(running, (end, next(order), picture, row))
            now, _, picture, row = heapq.heappop(running)
            self.due[picture][row] += 1
            while oldest < len(self.pictures) and self.due[oldest][-1] == DONE:
                oldest += 1
        return sum(sum(row.costs) for rows in self.pictures for row in rows) / now


def benchmark(clips: Sequence[Clip], codec: Tiny, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    lines, stream = [], folder / "cores.bin"
    for clip, gop in ((clip, gop) for clip in clips for gop in GOPS):
        run(replace(codec, arguments=(*codec.arguments, "--gop", gop)).encode(clip.path, QP, stream))
        blocks = [json.loads(line) for line in output_of([codec.programs / "tinydec", stream, "--blocks"]).splitlines()]
        lines.append([clip.name, gop])
        for wavefront in (False, True):
            pictures = rows_of(blocks, wavefront) * -(-PICTURES // clip.frames)
            lines[-1] += [f"{Schedule(pictures, cores).gain():.1f}" for cores in CORES]
    heads = [f"{cores} cores{way}" for way in ("", ", wavefront") for cores in CORES]
    publish(folder, "cores", [f"The gain over one core that the rows' dependencies allow, at QP {QP}:",
                              table(["clip", "--gop", *heads], lines, text_columns=2)], lines)
