"""Compares a decoder's own list of bins with tinydec's, to tell a fault in parsing from one in the samples.

The list has a line for each bin that has a context: `one`, the chance of a 1 in 1/32768, and then the bin's value.
What follows these on a line is the decoder's own business.
"""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .files import Json


@dataclass
class BinVerdict:
    fault: str = ""  # empty if all bins are right
    passed: set[str] = field(default_factory=set)  # the names of the elements that were right at least once


def true_elements(tinydec: Path, stream: Path) -> Iterator[Json]:
    with subprocess.Popen([tinydec, stream, "-q", "--trace=bins", "--json"], stdout=subprocess.PIPE) as tracer:
        assert tracer.stdout is not None
        yield from (json.loads(line) for line in tracer.stdout if b'"bins"' in line)


def describe(number: int, element: Json, step: Json, before: Json | None, found: list[str]) -> str:
    place = f"{element['name']} of picture {element['picture']}, at ({element['x']}, {element['y']})"
    wanted = f"{step['probability']} {step['value']}, from {step['context']} with range {step['range']}"
    if not found:
        return f"your bins end before line {number}, which should be {wanted}: {place}"
    cause = ("the chance differs, so it is another context, or one that started or learnt wrongly"
             if found[0] != str(step["probability"]) else "only the value differs, so look at the bypass bits before")
    after = f", after {before['name']}" if before else ""
    return f"first wrong bin: line {number} is {' '.join(found):.40}, but should be {wanted}: {place}{after}; {cause}"


def compare_bins(tinydec: Path, stream: Path, listed: Path) -> BinVerdict:
    verdict, number, before = BinVerdict(), 0, None
    listed.touch()
    with listed.open(encoding="utf-8-sig", errors="replace") as file:
        lines = (words[:2] for line in iter(lambda: file.readline(4096), "") if (words := line.split()))
        for element in true_elements(tinydec, stream):
            for step in (step for step in element["bins"] if "context" in step):
                number += 1
                found = [{"False": "0", "True": "1"}.get(word, word) for word in next(lines, [])]
                if found != [str(step["probability"]), str(step["value"])]:
                    verdict.fault = describe(number, element, step, before, found)
                    return verdict
            verdict.passed.add((before := element)["name"])
        if next(lines, None):
            verdict.fault = f"your bins go on after line {number}, which is the stream's last"
    return verdict
