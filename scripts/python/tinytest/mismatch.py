"""Explains a wrong decode: the first wrong sample, and the block and tools there, as tinydec sees them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .files import Json
from .programs import Programs

PLANES = ("Y", "Cb", "Cr")


@dataclass(frozen=True)
class WrongSample:
    picture: int
    plane: int
    x: int
    y: int
    expected: int
    found: int

    def __str__(self) -> str:
        return (f"picture {self.picture}, plane {PLANES[self.plane]}, x {self.x}, y {self.y}: "
                f"expected {self.expected}, found {self.found}")


@dataclass(frozen=True)
class Layout:
    """Of a picture as raw video, and what else a wrong sample's explanation needs of its headers."""
    width: int = 0
    height: int = 0
    bit_depth: int = 8
    chroma_format: str = "yuv420"
    filtered: bool = False  # whether a loop filter is switched on

    @property
    def sample_bytes(self) -> int:
        return 1 if self.bit_depth == 8 else 2

    @property
    def size(self) -> int:
        """In bytes."""
        return self.sample_bytes * sum(width * height for _, _, width, height in planes({0: self}))

    def shift(self, plane: int) -> int:
        return int(plane > 0 and self.chroma_format == "yuv420")


def picture_layouts(headers: Iterable[Json]) -> dict[int, Layout]:
    """Those of all pictures, in decoding order, from a trace of the headers."""
    layouts: dict[int, Layout] = {}
    sequence = Layout()
    for element in headers:
        name, picture = element["name"], element.get("picture", -1)
        if name in ("width", "height", "bit_depth", "chroma_format"):
            sequence = replace(sequence, **{name: element["value"]})
        elif name == "deblocking_enabled_flag":
            sequence = replace(sequence, filtered=bool(element["value"]))
        elif name == "wiener_count" and element["value"] > 0:
            layouts[picture] = replace(layouts[picture], filtered=True)
        elif name == "key_picture_flag":
            layouts[picture] = sequence
        elif name in ("picture_width", "picture_height"):
            layouts[picture] = replace(layouts[picture], **{name.removeprefix("picture_"): element["value"]})
    return layouts


def planes(layouts: dict[int, Layout]) -> Iterator[tuple[int, int, int, int]]:
    """Picture, plane, width and height of each plane of a raw YUV file."""
    for picture, layout in sorted(layouts.items()):
        for plane in range(1 if layout.chroma_format == "yuv400" else 3):
            shift = layout.shift(plane)
            yield picture, plane, (layout.width + shift) >> shift, (layout.height + shift) >> shift


def wrong_samples(expected: Path, found: Path, layouts: dict[int, Layout]) -> dict[int, WrongSample]:
    """The first wrong sample of each picture that has one, as far as the output goes."""
    wrong: dict[int, WrongSample] = {}
    with expected.open("rb") as expected_file, found.open("rb") as found_file:
        for picture, plane, width, height in planes(layouts):
            size = layouts[picture].sample_bytes
            theirs = found_file.read(width * height * size)
            ours = expected_file.read(width * height * size)[:len(theirs)]
            if ours != theirs and picture not in wrong:
                index = next(i for i, (a, b) in enumerate(zip(ours, theirs)) if a != b) // size
                right, actual = (int.from_bytes(data[index * size:][:size], "little") for data in (ours, theirs))
                wrong[picture] = WrongSample(picture, plane, index % width, index // width, right, actual)
    return wrong


def describe_length(expected: int, found: int, layouts: dict[int, Layout]) -> str:
    text = f"the output has {found} bytes, but should have {expected}"
    for picture, plane, width, height in planes(layouts):
        found -= width * height * layouts[picture].sample_bytes
        if found < 0:
            return f"{text}; it ends within picture {picture}, plane {PLANES[plane]}, which should be {width}x{height}"
    return text


def describe_block(block: Json) -> list[str]:
    text = f"in the {block['w']}x{block['h']} {block['kind']} block at luma ({block['x']}, {block['y']})"
    details = [f"slice {block['slice']}"]
    if "mode" in block:
        details.append(f"mode {block['mode']} with candidates {block['mpm']}")
    if block.get("tools"):
        details.append("tools: " + " ".join(block["tools"]))
    if "bdof" in block:
        details.append(f"optical flow: {block['bdof']}")
    details.append(f"transforms (x, y, size): {block['transforms'] or 'none'}")
    lines = [f"{text}; {'; '.join(details)}"]
    for reference in block.get("refs", []):
        filters = ("scaled" if reference["scaled"]
                   else f"taps across {reference['taps_h']}, down {reference['taps_v']}")
        lines.append(f"from picture {reference['picture']}, vector {reference['mv']} in 1/16 samples, {filters}")
    return lines


def describe_stages(programs: Programs, stream: Path, sample: WrongSample, layout: Layout, scratch: Path) -> str:
    """The sample at each stage, and which stage the wrong value points to."""
    sizes = [width * height for _, _, width, height in planes({0: layout})]
    width = (layout.width + layout.shift(sample.plane)) >> layout.shift(sample.plane)
    at = (sum(sizes[:sample.plane]) + sample.y * width + sample.x) * layout.sample_bytes

    def value(stage: str) -> int:
        programs.decode(stream, scratch, stage, sample.picture)
        return int.from_bytes(scratch.read_bytes()[at:][:layout.sample_bytes], "little")

    prediction, unfiltered = value("prediction"), value("unfiltered")
    residual = value("residual") - (1 << layout.bit_depth - 1)
    filtered = unfiltered != sample.expected
    suspects = ["prediction", *(["the residual"] if residual else [])]
    verdict = ("Yours is the unfiltered value: look at the loop filters." if sample.found == unfiltered
               else "Yours is the prediction alone: look at the residual." if sample.found == prediction
               else f"Look at {', then '.join(suspects)}.")
    # A wrong filter can also move a sample that the right one leaves alone.
    if sample.found not in (unfiltered, prediction) and (filtered or layout.filtered):
        verdict = (f"Print your own value before the loop filters. If it is {unfiltered}, the fault is in a loop "
                   f"filter; if not, it is in {' or '.join(suspects)}.")
    filters = f"a loop filter makes it {sample.expected}" if filtered else "no loop filter changes it"
    return f"  prediction {prediction}, residual {residual:+}, unfiltered {unfiltered}; {filters}. {verdict}"


def describe_place(programs: Programs, stream: Path, sample: WrongSample, layout: Layout) -> list[str]:
    x, y = sample.x << layout.shift(sample.plane), sample.y << layout.shift(sample.plane)
    blocks = programs.view(stream, "blocks", sample.picture)
    return [f"  {line}" for block in blocks
            if 0 <= x - block["x"] < block["w"] and 0 <= y - block["y"] < block["h"] for line in describe_block(block)]


def locate(programs: Programs, stream: Path, wrong: dict[int, WrongSample], layouts: dict[int, Layout],
           scratch: Path, place: Json) -> Iterator[str]:
    """`wrong` has the first wrong sample of each picture that has one. `place` is told where to look."""
    first = wrong[min(wrong)]
    # A B picture inherits the faults of a reference that is shown after it.
    earliest = next(wrong[picture] for picture in layouts if picture in wrong)
    for sample in dict.fromkeys([first, earliest]):
        layout = layouts[sample.picture]
        yield ("first wrong sample: " if sample == first else "decoded earlier and wrong too, so look here first: "
               ) + str(sample)
        place.update(picture=sample.picture, x=sample.x << layout.shift(sample.plane),
                     y=sample.y << layout.shift(sample.plane))
        yield from describe_place(programs, stream, sample, layout)
        yield describe_stages(programs, stream, sample, layout, scratch)


def explain(programs: Programs, stream: Path, expected: Path, output: Path, place: Json) -> Iterator[str]:
    """Lines for the user. Raises GoldenError where tinydec cannot tell more."""
    with output.open("rb") as file:
        if file.read(9) == b"YUV4MPEG2":
            yield "the output is Y4M, but should be raw YUV"
            return
    layouts = picture_layouts(programs.view(stream, "trace=headers"))
    if output.stat().st_size != expected.stat().st_size:
        yield describe_length(expected.stat().st_size, output.stat().st_size, layouts)
    if wrong := wrong_samples(expected, output, layouts):
        yield from locate(programs, stream, wrong, layouts, output.with_name("stage.yuv"), place)
