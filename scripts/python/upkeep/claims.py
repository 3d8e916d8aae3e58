"""Checks what a recipe claims of its stream: that it uses something, and that a setting really shapes it."""

import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from tinytest.files import GoldenError, Json
from tinytest.programs import json_lines, run
from tinytest.specification import elements


def features(block: Json) -> set[str]:
    """The words that say what a block of tinydec --blocks uses."""
    found = {"bdof": block.get("bdof") == "applied", "smoothing": block.get("filter_idx") == 1,
             "refinement": block.get("mv_refinement"), "too_large": block.get("bdof") == "too_large",
             "diagonal": any("diagonal" in reference for reference in block.get("refs", [])),
             "scaled": any(reference["scaled"] for reference in block.get("refs", []))}
    return {block["kind"], *block.get("tools", []), *(word for word, present in found.items() if present)}


def unit_at(text: str, line: int) -> str:
    """The kind of unit that a line of disassembled text belongs to."""
    return str(re.findall(r"^\w+", "\n".join(text.splitlines()[:line]), re.MULTILINE)[-1])


@dataclass
class Specimen:
    """A stream, and what our programs say of it. Each runs at most once."""
    stream: Path
    programs: Path

    @cached_property
    def assignments(self) -> set[str]:
        """NAME and NAME=VALUE for all that the stream sends."""
        trace = run(self.programs / "tinydec", self.stream, "--trace", "--json")
        # A pattern is several times faster than parsing each line.
        pairs = set(re.findall(r'"name":"(\w+)",(?:"index":\d+,)?"value":"?([\w-]+)', trace))
        return {word for name, value in pairs for word in (name, f"{name}={value}")}

    @cached_property
    def block_features(self) -> set[str]:
        return set().union(*map(features, json_lines(self.programs / "tinydec", self.stream, "--blocks")))

    @cached_property
    def text(self) -> str:
        return run(self.programs / "tinyasm", "-d", self.stream)

    @cached_property
    def md5(self) -> str:
        return run(self.programs / "tinydec", self.stream, "--md5").split()[0]

    @cached_property
    def slices(self) -> list[bytes]:
        content = self.stream.read_bytes()
        units = json.loads(run(self.programs / "tinydec", self.stream, "--info", "--json"))["units"]
        return [content[unit["offset"]:][:unit["size"]] for unit in units if unit["type"] == "slice"]

    def value_of(self, name: str) -> str:
        values = set(re.findall(rf"\b{name}=(\S+)", self.text))
        if len(values) != 1:
            raise GoldenError(f"{name} should have one value throughout, but has {len(values)}")
        return str(values.pop())

    def text_with(self, name: str, value: str) -> str:
        edited, count = re.subn(rf"\b({name}(?:\[[\d,]+\])*)=\S+", rf"\1={value}", self.text)
        if count == 0:
            raise GoldenError(f"the stream has no {name}")
        return edited

    def changes_with(self, name: str, value: str) -> bool:
        """Whether the same blocks under another value of an element give other pictures, or other slice data."""
        edited = self.text_with(name, value)
        with tempfile.TemporaryDirectory() as folder:
            source, other = Path(folder, "edited.txt"), Specimen(Path(folder, "edited.bin"), self.programs)
            source.write_text(edited)
            try:
                run(self.programs / "tinyasm", source, "-o", other.stream)
            except GoldenError as error:
                # A block that cannot be spelt any more is a change. A fault in a header shows nothing.
                place = re.search(r"line (\d+)", str(error))
                if place and unit_at(edited, int(place[1])) == "slice":
                    return True
                raise
            return other.md5 != self.md5 or other.slices != self.slices

    def rivals(self, word: str) -> list[tuple[str, str]]:
        """NAME=VALUE is one rival. NAME alone stands for all the values that the stream does not have."""
        name, _, value = word.partition("=")
        if value:
            return [(name, value)]
        if not elements().get(name):
            raise GoldenError(f"{name} has no list of values; give one as {name}=VALUE")
        version = int(self.value_of("format_version"))
        return [(name, other) for other in elements(version)[name] if other != self.value_of(name)]

    def broken_claims(self, uses: Iterable[str], unlike: Iterable[str]) -> Iterator[str]:
        for word in uses:
            if word not in (self.assignments if word.partition("=")[0] in elements() else self.block_features):
                yield f"nothing uses {word}"
        for word in unlike:
            yield from (f"it is the same with {name}={value}" for name, value in self.rivals(word)
                        if not self.changes_with(name, value))
