"""Compares a decoder's own list of bins with tinydec's, to tell a fault in parsing from one in the samples.

The list has a line for each bin that has a context: `one`, the probability of a 1 in 1/32768, and then the bin's value.
What follows these on a line is the decoder's own business.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from .files import Json
from .programs import Programs


@dataclass
class BinVerdict:
    fault: str = ""  # empty if all bins are right
    passed: set[str] = field(default_factory=set)  # the names of the elements that were right at least once
    place: Json = field(default_factory=dict)


def describe(number: int, element: Json, step: Json, before: Json | None, found: list[str]) -> str:
    place = f"{element['name']} of picture {element['picture']}, at ({element['x']}, {element['y']})"
    wanted = f"{step['probability']} {step['value']}, from {step['context']} with range {step['range']}"
    if not found:
        return f"your bins end before line {number}, which should be {wanted}: {place}"
    cause = ("the probability differs, so it is another context, or one that was started or updated wrongly"
             if found[0] != str(step["probability"]) else "only the value differs, so look at the bypass bits before")
    after = f", after {before['name']}" if before else ""
    return f"first wrong bin: line {number} is {' '.join(found):.40}, but should be {wanted}: {place}{after}; {cause}"


def compare_bins(programs: Programs, stream: Path, listed: Path) -> BinVerdict:
    verdict, number, before = BinVerdict(), 0, None
    listed.touch()
    with listed.open(encoding="utf-8-sig", errors="replace") as file:
        lines = (words[:2] for line in iter(lambda: file.readline(4096), "") if (words := line.split()))
        for element in (each for each in programs.view(stream, "trace=bins") if "bins" in each):
            for step in (step for step in element["bins"] if "context" in step):
                number += 1
                found = [{"False": "0", "True": "1"}.get(word, word) for word in next(lines, [])]
                if found != [str(step["probability"]), str(step["value"])]:
                    verdict.fault = describe(number, element, step, before, found)
                    verdict.place = {"picture": element["picture"], "bit": element["bit_offset"],
                                     "name": element["name"], "x": element["x"], "y": element["y"]}
                    return verdict
            verdict.passed.add((before := element)["name"])
        if next(lines, None):
            verdict.fault = f"your bins go on after line {number}, which is the stream's last"
    return verdict
