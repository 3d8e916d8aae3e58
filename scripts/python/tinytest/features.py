"""What a stream uses, as tinydec counts it, and how that compares with the steps of the ladder.

A feature is an element `NAME`, a value `NAME=VALUE`, the end of a range `NAME:least` or `NAME:most`, or a rule that
acted, `RULE.CASE`.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from .files import Json
from .ladder import Step
from .programs import Programs

# These say how to show the pictures, or repeat what the rules that acted say better.
IDLE = ("full_range_flag=", "chroma_siting=", "unit_", "picture_tag", "slice_index=", "last_", "intra_mode.",
        "mpm_from.")


def features_in(stats: Json) -> set[str]:
    found = {rule for rule, count in stats["rules"].items() if count}
    for name, seen in stats["elements"].items():
        found.update([name], (f"{name}={value}" for value in seen["values"]),
                     (f"{name}:{end}" for end in ("least", "most") if seen[end]))
    return found


def features_of(programs: Programs, stream: bytes) -> set[str]:
    return features_in(json.loads(programs.explain(stream, "--stats", "--json")))


class Syllabus:
    """A decoder at a step knows all that the streams up to that step use, and nothing else."""

    def __init__(self, programs: Programs, steps: Sequence[Step], streams: dict[str, Path]) -> None:
        self.programs, self.steps, self.streams = programs, steps, streams
        self.seen: dict[str, set[str]] = {}

    def essentials(self, stream: bytes) -> set[str]:
        found = features_of(self.programs, stream)
        directional = {f"intra_mode.{mode}" for mode in range(2, 35)}
        modes = {"planar": "intra_mode.0" in found, "directional": bool(found & directional)}
        return ({feature for feature in found if ":" not in feature and not feature.startswith(IDLE)}
                | {f"intra.{mode}" for mode, used in modes.items() if used})

    def of_stream(self, name: str) -> set[str]:
        if name not in self.seen:
            self.seen[name] = self.essentials(self.streams[name].read_bytes())
        return self.seen[name]

    def known_at(self, number: int) -> set[str]:
        return set().union(*(self.of_stream(name) for step in self.steps[:number] for name in step.streams
                             if name in self.streams and name not in step.optional))

    def has_section(self, number: int, section: str) -> bool:
        """Without a ladder, a decoder knows all."""
        return not self.steps[0].sections or any(section in step.sections for step in self.steps[:number])

    @cached_property
    def tops(self) -> set[int]:
        """The steps at which a decoder knows all of a format version."""
        return {step.number for step in self.steps if not step.sections}

    def allows(self, number: int, stream: bytes) -> bool:
        """Whether a decoder that has reached this step must be able to decode the stream."""
        if number in self.tops:
            return True
        if not self.has_section(number, "DC prediction"):
            if set(self.programs.explain(stream, "--stage", "prediction", "-o", "-")) != {128}:
                return False
        return self.essentials(stream) <= self.known_at(number)
