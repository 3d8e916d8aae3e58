"""The syntax elements and their legal values, from the specification, which a test keeps in step with the source."""

import functools
import re

from .files import ROOT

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
        return [str(value) for value in values] if len(values) <= MOST_VALUES else []
    return []


@functools.cache
def elements(version: int = 2) -> dict[str, list[str]]:
    """Each element with its values as a trace spells them, if they are words or just a few numbers."""
    text = "\n".join(page.read_text() for page in sorted((ROOT / "docs/format").glob("*.md")))
    tables = "".join(re.findall(r"^```syntax\n(.*?)^```", text, re.MULTILINE | re.DOTALL))
    found: dict[str, list[str]] = {}
    for line in re.sub(r"#.*", "", tables).splitlines():
        name, code, legal = (cell.strip() for cell in (line + "||").split("|")[:3])
        if code and name not in ("x", "y"):
            found[name.partition("[")[0]] = choices_in(code, legal, version)
    for pair in re.findall(r"vector_difference\((\w+)\[list\], (\w+)\[", tables):
        found.update((name, []) for name in pair)
    # Where the range depends on other elements, the table of meanings lists the words.
    found.update((name, words.split(", ")) for name, words in re.findall(rf"^\| `(\w+)` \| ({WORDS}):", text, re.M))
    return found


def everything() -> set[str]:
    """Each NAME and NAME=VALUE that the golden streams should use between them."""
    return {*elements(), *(f"{name}={value}" for name, values in elements().items() for value in values)}
