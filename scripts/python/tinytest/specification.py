"""The syntax elements and their legal values, from the specification, which a test keeps in step with the source."""

from __future__ import annotations

import functools
import re
from typing import NamedTuple

from .files import ROOT

FORMAT = ROOT / "docs/format"
WORDS = r"\w+(?:, \w+)+"
MOST_VALUES = 5  # A longer range of numbers is a quantity, not a choice.


def choices_in(code: str, legal: str, version: int) -> list[str]:
    if "; v2: " in legal:
        old, new = (choices_in(code, part, version) for part in legal.split("; v2: "))
        return new if version == 2 and new else old
    if code == "flag":
        return ["0", "1"]
    if re.fullmatch(WORDS, legal):
        return legal.split(", ")
    # "1..3 in P, 2..3 in B": the first range is the widest.
    if limits := re.fullmatch(r"(\d+)\.\.(\d+)(?:, step (\d+)| in .*)?", legal):
        values = range(int(limits[1]), int(limits[2]) + 1, int(limits[3] or 1))
        return [str(value) for value in values] if not values[MOST_VALUES:] else []
    return []


class Line(NamedTuple):
    """One line of a syntax table."""
    text: str
    names: list[str]  # the elements that it reads
    version: int  # the first that has it
    structure: str
    page: str
    section: str


def table_lines(table: str, page: str = "", section: str = "") -> list[Line]:
    lines, structure, v2_depth = [], "", None
    for text in table.splitlines():
        code, depth = text.partition("#")[0], len(text) - len(text.lstrip())
        if v2_depth is not None and depth <= v2_depth and text.strip():
            v2_depth = None
        if v2_depth is None and re.match(r"\s*if v2\b|\w.*# v2\b(?!:)", text):
            v2_depth = depth
        structure = code.partition("(")[0] if depth == 0 and code else structure
        names = re.findall(r"^\s*(\w\w+)(?:\[.*?\])* +\|", code)
        names += [name for pair in re.findall(r"vector_difference\((\w+)\[list\], (\w+)\[", code) for name in pair]
        version = 2 if v2_depth is not None or page == "version-2.md" else 1
        lines.append(Line(text, names, version, structure, page, section))
    return lines


@functools.cache
def syntax_lines() -> list[Line]:
    lines = []
    for page in sorted(FORMAT.glob("*.md")):
        text = page.read_text("utf-8")
        for table in re.finditer(r"^```syntax\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            lines += table_lines(table[1], page.name, re.findall(r"^##+ (.*)", text[:table.start()], re.M)[-1])
    return lines


@functools.cache
def elements(version: int = 2) -> dict[str, list[str]]:
    """Each element with its values as a trace spells them, if they are words or just a few numbers."""
    found: dict[str, list[str]] = {}
    for line in (line for line in syntax_lines() if line.version <= version):
        _, code, legal = (cell.strip() for cell in (line.text.partition("#")[0] + "||").split("|")[:3])
        found.update((name, choices_in(code, legal, version)) for name in line.names)
    # Where the range depends on other elements, the table of meanings lists the words.
    text = "\n".join(page.read_text("utf-8") for page in sorted(FORMAT.glob("*.md")))
    found.update((name, words.split(", ")) for name, words in re.findall(rf"^\| `(\w+)` \| ({WORDS}):", text, re.M)
                 if name in found)
    return found


def everything(version: int = 2) -> set[str]:
    """Each NAME and NAME=VALUE that the golden streams should use between them."""
    known = elements(version)
    return {*known, *(f"{name}={value}" for name, values in known.items() for value in values)}


def place_of(name: str) -> str:
    """Where the specification has an element."""
    line = next((line for line in syntax_lines() if name in line.names), None)
    return f"{line.structure}() under {line.section}, in docs/format/{line.page}" if line else \
        "Units, in docs/format/bits.md"
