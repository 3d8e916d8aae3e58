"""`tinytest diff`: where two streams, or two videos, first differ."""

from __future__ import annotations

import argparse
import gzip
import itertools
import math
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import mul, sub
from pathlib import Path

from .console import Progress, say
from .files import GoldenError, Json
from .mismatch import Layout, locate, picture_layouts, planes, wrong_samples
from .programs import Programs, Refused
from .specification import place_of

LARGEST_PICTURE = 16384 * 16384


@dataclass
class Video:
    name: str
    raw: Path
    layouts: dict[int, Layout] = field(default_factory=dict)  # empty for raw video
    stream: Path | None = None


def describe(layout: Layout) -> str:
    return f"{layout.width}x{layout.height}, {layout.bit_depth}-bit {layout.chroma_format}"


def layout_named(text: str) -> Layout | None:
    """From words such as "352x288", "444" and "p10" in a file's name or a Y4M header."""
    size = re.search(r"(\d+)x(\d+)", text)
    rest = text.replace(size[0], "") if size else text
    chroma = "yuv444" if "444" in rest else "yuv400" if re.search("mono|gray|400", rest) else "yuv420"
    depth = 10 if re.search(r"(p|mono|gray)10|10-?bit", rest) else 8
    usable = size and 0 < int(size[1]) * int(size[2]) <= LARGEST_PICTURE
    return Layout(int(size[1]), int(size[2]), depth, chroma) if size and usable else None


def read_y4m(name: str, path: Path, raw: Path) -> Video:
    with path.open("rb") as file, raw.open("wb") as samples:
        tags = {word[:1]: word[1:] for word in file.readline(4096).decode("latin-1").split()[1:]}
        layout = layout_named(f"{tags.get('W')}x{tags.get('H')} {tags.get('C', '')}")
        if not layout or not re.fullmatch(r"420(jpeg|mpeg2|paldv|p10)?|444(p10)?|mono(10)?", tags.get("C", "420")):
            raise GoldenError(f"{name}: its Y4M header has no size, or a format that Tiny does not have")
        count = 0
        while mark := file.readline(4096):
            if not mark.startswith(b"FRAME"):
                raise GoldenError(f"{name}: picture {count} does not start with FRAME")
            samples.write(file.read(layout.size))
            count += 1
    return Video(name, raw, dict.fromkeys(range(count), layout))


def open_input(programs: Programs, path: Path, scratch: Path) -> Video:
    """By its content, whatever its name. A stream is not decoded yet."""
    name, path = str(path), path.resolve()
    with path.open("rb") as file:
        if not path.is_file():
            raise GoldenError(f"{name} is no ordinary file, and diff must read it twice")
        if file.read(3) == b"\x1f\x8b\x08":
            try:
                with gzip.open(path) as packed, (path := scratch.with_suffix(".in")).open("wb") as unpacked:
                    shutil.copyfileobj(packed, unpacked)
            except (EOFError, zlib.error) as error:
                raise GoldenError(f"{name} is damaged: {error}") from error
    with path.open("rb") as file:
        start = file.read(9)
    if start == b"YUV4MPEG2":
        return read_y4m(name, path, scratch)
    try:
        named_raw = re.search(r"\.(yuv|raw)(\.gz)?$", name.lower())
        is_stream = not named_raw and "format_version" in next(programs.view(path, "info"), {})
    except Refused:
        is_stream = False
    return Video(name, scratch, stream=path) if is_stream else Video(name, path)


def traced(programs: Programs, stream: Path) -> Iterator[Json]:
    """A fault is the last line of a trace, and is compared like an element."""
    try:
        yield from (each for each in programs.view(stream, "trace=blocks") if "layer" not in each)
    except Refused:
        pass


def spelt(element: Json | None) -> str:
    if not element:
        return "the stream has ended"
    index = f"[{element['index']}]" if "index" in element else ""
    place = [f"picture {element['picture']}"] if "picture" in element else []
    place += [f"block at ({element['x']}, {element['y']})"] if "x" in element else []
    place += [f"byte {element['bit_offset'] // 8}, bit {element['bit_offset'] % 8}"]
    return f"{element['name']}{index} = {element['value']}, at {', '.join(place)}"


def first_difference(programs: Programs, a: Path, b: Path) -> tuple[Json | None, Json | None] | None:
    """Lengths and checksums only follow from the rest, so they count only if nothing else differs."""
    follower = None
    for count, (x, y) in enumerate(itertools.zip_longest(traced(programs, a), traced(programs, b))):
        if count % 4096 == 0:
            Progress.update(f"comparing: {count} elements")
        if x and y and all(x.get(key) == y.get(key) for key in ("name", "index", "value")):
            continue
        if not (x and y and x["name"] == y["name"] and x["name"] in ("unit_length", "unit_crc", "row_length")):
            return x, y
        follower = follower or (x, y)
    return follower


def count_differences(a: Video, b: Video, layouts: dict[int, Layout]) -> str:
    samples, wrong, errors, pictures = [0] * 3, [0] * 3, [0] * 3, set()
    with a.raw.open("rb") as first, b.raw.open("rb") as second:
        for picture, plane, width, height in planes(layouts):
            Progress.update(f"comparing: picture {picture}")
            step = layouts[picture].sample_bytes
            x, y = first.read(width * height * step), second.read(width * height * step)
            length = min(len(x), len(y)) // step * step
            samples[plane] += length // step
            if x[:length] != y[:length]:
                apart = list(map(sub, *(memoryview(each[:length]).cast("H" if step == 2 else "B") for each in (x, y))))
                wrong[plane] += len(apart) - apart.count(0)
                errors[plane] += sum(map(mul, apart, apart))
                pictures.add(picture)
    peak = (1 << max(layout.bit_depth for layout in layouts.values())) - 1
    psnrs = [f"{name} {10 * math.log10(peak * peak * count / error):.2f} dB" if error else f"{name} equal"
             for name, count, error in zip(("Y", "Cb", "Cr", "all"), [*samples, sum(samples)], [*errors, sum(errors)])
             if count]
    return f"{sum(wrong)} of {sum(samples)} samples differ, in {len(pictures)} of {len(layouts)} pictures. " \
        f"PSNR: {', '.join(psnrs)}."


def compare_videos(programs: Programs, a: Video, b: Video, size: str | None, scratch: Path) -> bool:
    """Returns whether they differ."""
    if a.layouts and b.layouts:
        for picture in sorted(set(a.layouts) & set(b.layouts)):
            if describe(a.layouts[picture]) != describe(b.layouts[picture]):
                say(f"The formats differ: picture {picture} is {describe(a.layouts[picture])} in {a.name}, "
                    f"and {describe(b.layouts[picture])} in {b.name}.")
                return True
    lengths = [video.raw.stat().st_size for video in (a, b)]
    named = layout_named(size or "") or layout_named(Path(a.name).name) or layout_named(Path(b.name).name)
    # With no size, all the bytes count as one row of grey.
    layouts = a.layouts or b.layouts or (
        dict.fromkeys(range(-(-min(lengths) // named.size)), named) if named
        else dict.fromkeys(range(-(-min(lengths) >> 20)), Layout(1 << 20, 1, chroma_format="yuv400")))
    if lengths[0] != lengths[1]:
        each = next(iter(layouts.values())).size if layouts and (a.layouts or b.layouts or named) else 0
        counts = [f"{video.name} has {length} bytes of video" + (f" ({length / each:g} pictures)" if each else "")
                  for video, length in zip((a, b), lengths)]
        say(f"The lengths differ: {counts[0]}, and {counts[1]}.")
    right, other = (b, a) if b.stream and not a.stream else (a, b)
    wrong = wrong_samples(right.raw, other.raw, layouts)
    if not wrong:
        say("The pictures are equal" + (" as far as both go." if lengths[0] != lengths[1] else "."))
        return lengths[0] != lengths[1]
    first = wrong[min(wrong)]
    say(f"The pictures differ. Below, 'expected' is from {right.name} and 'found' from {other.name}.")
    if right.stream:
        say("\n".join(locate(programs, right.stream, wrong, right.layouts, scratch, {})))
    elif a.layouts or b.layouts or named:
        say(f"first wrong sample: {first}")
    else:
        say(f"first wrong byte: {(first.picture << 20) + first.x}: expected {first.expected}, found {first.found}\n"
            "Neither file tells its size, so each byte counts as a sample of Y; --size WxH gives places.")
    say(count_differences(right, other, layouts))
    return True


def diff(options: argparse.Namespace, programs: Programs) -> int:
    if options.size and not layout_named(options.size):
        raise GoldenError("--size takes WxH, perhaps followed by a format, as in 352x288:yuv444p10")
    programs.built("tinydec")
    with tempfile.TemporaryDirectory() as folder:
        a, b = (open_input(programs, path, Path(folder, name)) for path, name in ((options.a, "a"), (options.b, "b")))
        difference = first_difference(programs, a.stream, b.stream) if a.stream and b.stream else None
        if a.stream and b.stream and not difference and not any(
                each["name"] == "fault" for each in traced(programs, a.stream)):
            say("The streams are equal, element for element.")
            return 0
        if difference:
            name = (difference[0] or difference[1] or {})["name"]
            say(f"The streams first differ here:\n  {a.name}: {spelt(difference[0])}\n  {b.name}: "
                f"{spelt(difference[1])}" + (f"\n  {name} is in {place_of(name)}" if name != "fault" else ""))
        for video in (a, b):
            try:
                if video.stream:
                    programs.decode(video.stream, video.raw)
                    video.layouts = picture_layouts(programs.view(video.stream, "trace=headers"))
            except Refused as error:
                say(f"{video.name} cannot be decoded: {error}")
                return 1
        return int(compare_videos(programs, a, b, options.size, Path(folder, "stage")) or bool(difference))
