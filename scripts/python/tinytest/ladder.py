"""The ladder: the golden streams in steps, each of which needs a little more of the format than the last."""

from __future__ import annotations

import configparser
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from .files import GoldenError, read_text

KEYS = {"sections", "streams"}
OPTIONAL_KEYS = {"parts", "optional"}


@dataclass
class Part:
    """A piece of a tall step. With `last_element`, only the bins up to the first such element must be right."""
    title: str
    streams: list[str]
    last_element: str | None


@dataclass
class Step:
    number: int
    title: str
    sections: list[str]  # of the specification
    streams: list[str]
    parts: list[Part] = field(default_factory=list)
    optional: list[str] = field(default_factory=list)  # those of its streams that a slow decoder may leave out

    @property
    def version(self) -> int:
        """The format version that it needs."""
        return 2 if self.title.startswith("Version 2:") else 1


def matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, pattern.removesuffix(".bin")) for pattern in patterns)


def items_of(text: str) -> list[str]:
    return [" ".join(item.split()) for item in text.split(";") if item.strip()]


def read_part(text: str, step: Step) -> Part:
    found = re.fullmatch(r"(.+): (.+?)(?: up to (\w+))?", text)
    streams = [name for name in step.streams if found and matches(name, found[2].split())]
    if not found or not streams:
        raise GoldenError(f"[{step.title}] needs each part as 'TITLE: STREAMS', with streams of that step: {text}")
    return Part(found[1], streams, found[3])


def read_ladder(path: Path, streams: Sequence[str]) -> list[Step]:
    """A stream belongs to the first step that names it. Those that none names make a last step."""
    ladder = configparser.ConfigParser(interpolation=None)
    try:
        ladder.read_string(read_text(path) if path.exists() else "", str(path))
    except configparser.Error as error:
        raise GoldenError(" ".join(str(error).split())) from error
    steps: list[Step] = []
    left = list(streams)
    for title in ladder.sections():
        if set(ladder[title]) - OPTIONAL_KEYS != KEYS:
            raise GoldenError(f"{path}: [{title}] needs exactly the keys {' and '.join(sorted(KEYS))}")
        step = Step(len(steps) + 1, title, items_of(ladder[title]["sections"]), [])
        for pattern in ladder[title]["streams"].split():
            if not any(matches(name, [pattern]) for name in streams):
                raise GoldenError(f"{path}: [{title}] names {pattern}, but there is no such stream")
            step.streams += [name for name in left if matches(name, [pattern])]
            left = [name for name in left if name not in step.streams]
        step.parts = [read_part(text, step) for text in items_of(ladder[title].get("parts", ""))]
        step.optional = [name for name in step.streams if matches(name, ladder[title].get("optional", "").split())]
        steps.append(step)
    if left:
        steps.append(Step(len(steps) + 1, "The other streams" if steps else "All streams", [], left))
    return steps
