"""The command line of scripts/plant-faults: does the step that teaches a rule catch a slip in it?"""

import argparse
import os
import random
import re
import resource
import signal
import sys
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import islice
from linecache import getline
from pathlib import Path
from types import FrameType
from typing import Any

from model.decoder import decode

from tinytest.files import STREAMS
from tinytest.ladder import Step, read_ladder

from .faults import Fault, all_faults, functions
from .hunting import hunt_all

DESCRIPTION = """Plants one fault at a time in the Python model, and decodes the streams of the step that teaches the
faulty line. One that passes them is tried on the random streams: if these catch it, it is late, and else it counts as
harmless. The exit status is 1 unless 95% of the harmful are caught in time."""

# A line is taught by the first step that runs it. But some run early, on values too plain to show a slip: all samples
# are 128 at first, and all vectors whole. So these functions are not taught before the step that is given.
TAUGHT = {
    2: "bits.* headers.* slice_data.* blocks.* state.* decoder.*",
    3: "slice_data.residual_coding slice_data.level_contexts slice_data.scan bits.*.bucketed bits.*.signed_magnitude",
    4: "blocks.residual blocks.add_residual blocks.step_of",
    5: "intra.* state.* *.coding_tree *.count blocks.reconstruct",
    7: "intra.proposals intra.most_probable_modes intra.luma_mode intra.filled intra.is_smoothed intra.predict "
       "intra.reference_samples intra.valid_samples *.intra_luma_mode *.intra_chroma_mode",
    8: "state.cells_of *.cell_of_sample intra.is_smoothed",
    9: "*.transform_tree *.transform_split_flag *.transform_block *.unit_prediction *.block_limits bits.*.se",
    11: "bits.*.truncated_binary",
    14: "interpolation.* inter.unscaled",
    16: "motion.* *.inter_block *.merge_data *.motion_data *.coding_unit",
    17: "motion.kept motion.ctu_row motion.temporal_vector motion.motion_to_keep",
    19: "*.using decoder.Period.* motion.stretch motion.mean_motion motion.merge_list",
    21: "headers.SliceHeader.* *.grid_cell *.sees *.ctu_at *.start_ctu",
    22: "loop.*",
    24: "filters.* headers.FilterChoices.*",
    25: "inter.luma_filters",
    26: "intra.dc_value",
    28: "inter.weighted *.affine_flag",
    29: "inter.predict",
}
# Nor is a line that has one of these words, which belong to a later tool.
TAUGHT_WORDS = {4: "size_family =", 9: "chroma_qp_offset", 10: "transform_skip", 11: "mpm_rule|mpm_miss_rule",
                13: "0 if unit.intra_flag else", 17: "collocated", 18: "qp_delta", 19: "keep_for",
                20: "ceil_div|< header.height", 21: "slices_done", 22: "luma_transforms", 23: "wiener",
                25: "mv_resolution|filter_idx_rule", 27: "scaled|default_filter_idx|size_override",
                28: r"smvd|affine|ciip|bcw|weight|\bbi\b"}


@dataclass
class Witness:
    """A stream, with its right pictures and the lines of the model that it runs."""
    stream: bytes
    pictures: list[bytes]
    lines: set[tuple[str, int]]


def witness(path: Path) -> Witness:
    lines = set()

    def note(frame: FrameType, *_: object) -> Any:
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return None if frame.f_code.co_filename.endswith("conventions.py") else note

    forget()
    sys.settrace(note)
    pictures = list(decode(path.read_bytes()))
    sys.settrace(None)
    return Witness(path.read_bytes(), pictures, lines)


def forget() -> None:
    for function in functions():
        getattr(function.__globals__.get(function.__name__), "cache_clear", lambda: None)()


def is_caught(fault: Fault, witnesses: Sequence[Witness]) -> bool:
    """A wrong picture catches it, and so does an error or a hang."""
    concerned = [each for each in witnesses if fault.place in each.lines]
    if (child := os.fork()) == 0:
        passes = False
        try:
            resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
            fault.plant()
            for each in concerned:
                signal.setitimer(signal.ITIMER_VIRTUAL, 1 + sum(map(len, each.pictures)) / 5000)
                if any(a != b for a, b in zip(decode(each.stream), each.pictures, strict=True)):
                    break
            else:
                passes = True
        finally:
            os._exit(0 if passes else 1)
    return os.waitpid(child, 0)[1] != 0


def teacher(fault: Fault, witnesses: dict[int, list[Witness]]) -> int | None:
    earliest = max([1, *(step for step, patterns in TAUGHT.items()
                         if any(fnmatchcase(fault.name, pattern) for pattern in patterns.split())),
                    *(step for step, words in TAUGHT_WORDS.items() if re.search(words, getline(*fault.place)))])
    return next((step for step, own in witnesses.items()
                 if step >= earliest and any(fault.place in each.lines for each in own)), None)


def verdict(fault: Fault, witnesses: dict[int, list[Witness]], judges: Sequence[Witness]) -> str:
    step = teacher(fault, witnesses)
    if step is None:
        return "unused"
    if is_caught(fault, [each for number in range(step, 0, -1) for each in witnesses[number]]):
        return "caught"
    outcome = "late" if is_caught(fault, judges) else "harmless"
    print(f"{outcome:9}step {step:2}, {fault.name}, line {fault.line}: {fault.change}", flush=True)
    return outcome


def ladder() -> list[Step]:
    steps = read_ladder(STREAMS / "ladder.txt", sorted(path.stem for path in STREAMS.glob("*.bin")))
    return [step for step in steps if step.version == 1]


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/plant-faults", description=DESCRIPTION)
    parser.add_argument("--only", metavar="PATTERN", default="*", help="just these functions, such as 'intra.*'")
    parser.add_argument("--sample", metavar="N", type=int, help="just N of the faults")
    parser.add_argument("--seed", metavar="S", type=int, default=1, help="picks them (%(default)s)")
    parser.add_argument("--hunt", metavar="N", type=int, help="instead, let tinytest hunt look for N faults that "
                        "change the pictures of a golden stream")
    options = parser.parse_args()
    faults = [fault for fault in all_faults() if fnmatchcase(fault.name, options.only)]
    random.Random(options.seed).shuffle(faults)
    steps = ladder()
    named = {name: witness(STREAMS / f"{name}.bin") for step in steps for name in step.streams
             if name not in step.optional}
    witnesses = {step.number: [named[name] for name in step.streams if name in named] for step in steps}
    judges = [each for name, each in named.items() if fnmatchcase(name, "random-[0-9]*")]
    forget()
    if options.hunt:
        return hunt_all(islice((fault for fault in faults if is_caught(fault, list(named.values()))), options.hunt))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        counts = Counter(pool.map(lambda fault: verdict(fault, witnesses, judges), faults[:options.sample]))
    harmful = counts["caught"] + counts["late"]
    print(f"{counts['caught']} of {harmful} harmful faults are caught in time. {counts['harmless']} more seem "
          f"harmless, and {counts['unused']} lie in lines that no stream of version 1 runs.")
    return int(harmful == 0 or counts["caught"] < 0.95 * harmful)
