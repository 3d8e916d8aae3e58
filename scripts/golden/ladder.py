"""The ladder: the golden streams in steps, each of which needs a little more of the format than the last."""

import configparser
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from .files import GoldenError, read_text

KEYS = {"sections", "streams"}


@dataclass
class Step:
    number: int
    title: str
    sections: list[str]  # of the specification
    streams: list[str]

    @property
    def version(self) -> int:
        """The format version that it needs."""
        return 2 if self.title.startswith("Version 2:") else 1


def matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, pattern.removesuffix(".bin")) for pattern in patterns)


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
        if set(ladder[title]) != KEYS:
            raise GoldenError(f"{path}: [{title}] needs exactly the keys {' and '.join(sorted(KEYS))}")
        sections = [" ".join(section.split()) for section in ladder[title]["sections"].split(";") if section.strip()]
        step = Step(len(steps) + 1, title, sections, [])
        for pattern in ladder[title]["streams"].split():
            if not any(matches(name, [pattern]) for name in streams):
                raise GoldenError(f"{path}: [{title}] names {pattern}, but there is no such stream")
            step.streams += [name for name in left if matches(name, [pattern])]
            left = [name for name in left if name not in step.streams]
        steps.append(step)
    if left:
        steps.append(Step(len(steps) + 1, "The other streams" if steps else "All streams", [], left))
    return steps
