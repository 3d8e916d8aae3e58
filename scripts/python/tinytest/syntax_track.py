"""The syntax track: a short ladder for a parser that makes no samples, and prints `name = value` for each element."""

from __future__ import annotations

import itertools
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .features import features_of
from .files import GoldenError, Json
from .judge import NO_OUTPUT, Attempt, Result, judge_refusal
from .ladder import Step
from .outline import framed_units
from .programs import Programs, Refused
from .specification import elements, place_of, syntax_lines

SIMPLE = ("picture_type=I log2_ctu_size=4 log2_min_unit_size=4 log2_max_transform_size=5 max_transform_depth=0 "
          "cfl_enabled_flag=0 wiener_enabled_flag=0 scaled_references_enabled_flag=0 slice_columns=1 slice_rows=1 "
          "mpm_flag=0..1 mpm_idx=0..3 rem_mode=0..34 chroma_mode=0..4")


@dataclass(frozen=True)
class Stage:
    title: str
    sections: str
    limits: str  # on the dice, beyond the rule that all slice data has its defaults
    uses: str  # features that each of its streams must have


STAGES = [
    Stage("Units and their CRCs", "Units", "filter_set=3", ""),
    Stage("The sequence header", "Bits and codes; Sequence header", "filter_set=3", "bdof_solver"),
    Stage("Picture headers", "Picture header", "filter_set=3", "picture_type=P picture_type=B"),
    Stage("Restricted filter sets", "Picture header; Interpolation filters", "filter_reuse_enabled_flag=0",
          "filter_set=1 filter_set=2"),
    Stage("Reuse flags", "Interpolation filters", "filter_reuse_enabled_flag=1",
          "filter_set=1 filter_set=2 filter_set=3 filter_reuse_flag=0 filter_reuse_flag=1"),
    Stage("Slice headers, and the intra flags in force", "Slice header", "",
          "slice_index slice_header_type=short slice_header_type=full intra_override_flag=0 intra_override_flag=1"),
    Stage("Most probable modes, through the arithmetic decoder",
          "Arithmetic coding; Binarisations; Contexts; Slice data; Prediction syntax", SIMPLE,
          "mpm_flag=0 mpm_idx=0 mpm_idx=1"),
]
STREAMS_IN_STEP = 4
# What is worked out and not sent, with the step that first asks for it and its place in the specification.
IN_FORCE = {"filter_in_force_h": (5, "Interpolation filters, in docs/format/inter.md"),
            "filter_in_force_v": (5, "Interpolation filters, in docs/format/inter.md"),
            "constrained_intra_in_force": (6, "intra_override_flag under Picture header, in docs/format/headers.md"),
            "selective_dc_in_force": (6, "intra_override_flag under Picture header, in docs/format/headers.md")}
UNIT_TYPES = ["", "sequence", "picture", "slice"]
LINE = re.compile(r"\s*(\w+)\s*(?:\[\s*(\d+)\s*\])?\s*=\s*(\S+)")


def track_steps() -> list[Step]:
    return [Step(number, stage.title, stage.sections.split("; "), []) for number, stage in enumerate(STAGES, 1)]


def step_of(name: str) -> int:
    """That of a stream that `make_streams` has named."""
    if not (found := re.search(r"syntax-([1-7])-\d+(-bad-crc)?$", name)):
        raise GoldenError(f"{name} is no stream of the syntax track")
    return int(found[1])


def roll_stream(programs: Programs, step: int, dice: random.Random) -> bytes:
    data = [name for line in syntax_lines() if line.page == "slice-data.md" for name in line.names]
    stage = STAGES[step - 1]
    while True:
        sizes = [f"{side}={16 * dice.randint(2, 5)}" for side in ("width", "height") if step == 7]
        limits = [*data, "wiener_count=0", "filter_coeffs_flag=0", *stage.limits.split(), *sizes]
        try:
            stream = programs.tinyasm("--random", str(dice.randrange(1 << 40)), *(f"--limit={each}" for each in limits))
        except Refused:
            continue
        if len(list(framed_units(stream))) <= 24 and set(stage.uses.split()) <= features_of(programs, stream):
            return stream


def make_streams(programs: Programs, step: int, seed: int | str, to: Path, count: int = STREAMS_IN_STEP) -> list[Path]:
    """Each has the lines that are wanted beside it. Step 1's last stream has a wrong CRC, and must be refused."""
    dice, paths = random.Random(f"{seed} {step}"), []
    for number in range(1, count + 1):
        stream, path = roll_stream(programs, step, dice), to / f"syntax-{step}-{number}.bin"
        if step == 1 and number == 2:  # A unit of an unknown type, whose length takes two bytes.
            text = f"unit unit_type={dice.randint(6, 15)} unit_payload={dice.randbytes(dice.randint(128, 300)).hex()}"
            stream += programs.tinyasm("-", "--unchecked", given=text.encode())
        if step == 1 and number == count:
            end = dice.choice(list(itertools.accumulate(len(whole) for _, _, whole in framed_units(stream))))
            stream = stream[:end - 1] + bytes([stream[end - 1] ^ 1 << dice.randrange(8)]) + stream[end:]
            path = path.with_name(f"{path.stem}-bad-crc.bin")
            path.with_suffix(".txt").write_text("# One unit has a wrong CRC, so the parser must exit with an error.\n")
        path.write_bytes(stream)
        if not path.stem.endswith("bad-crc"):
            path.with_suffix(".txt").write_text("".join(f"{spelt(e)}\n" for e in wanted_lines(programs, path, step)))
        paths.append(path)
    return paths


def graded_names(step: int) -> set[str]:
    """A parser may print more. Where a name is in two headers, a step grades it in both or in neither."""
    in_section = {section: {name for line in syntax_lines() if line.section == section for name in line.names}
                  for section in ("Sequence header", "Picture header", "Slice header")}
    names = {"unit_type", "unit_length", *(name for name, (first, _) in IN_FORCE.items() if first <= step)}
    for first, section in ((2, "Sequence header"), (3, "Picture header"), (6, "Slice header")):
        names |= in_section[section] if first <= step else set()
    return (names | ({"mpm_flag", "mpm_idx"} if step == 7 else set())) - {"padding"}


def wanted_lines(programs: Programs, stream: Path, step: int) -> list[Json]:
    """Elements of a trace, and after each header what it puts in force."""
    units = iter(next(programs.view(stream, "info"))["units"])
    names, lines = graded_names(step), []
    unit: Json = {}
    for element in programs.view(stream, "trace=blocks" if step == 7 else "trace=headers"):
        unit = next(units) if element["name"] == "sync_word" else unit
        if element["name"] == "unit_type" or element["name"] == "unit_length" or graded_in(unit["type"], step):
            lines += [element] if element["name"] in names else []
        if element["name"] == "unit_crc":
            for name in (name for name in IN_FORCE if name in names and name in unit):
                values = unit[name]
                lines += [{**element, "name": name, "bit_offset": 8 * unit["offset"], **own} for own in (
                    [{"index": i, "value": v} for i, v in enumerate(values)] if isinstance(values, list)
                    else [{"value": values}])]
    return lines


def graded_in(unit_type: str, step: int) -> bool:
    return step >= {"sequence": 2, "picture": 3, "slice": 6}.get(unit_type, 99)


def spelt(element: Json) -> str:
    index = f"[{element['index']}]" if "index" in element else ""
    value = UNIT_TYPES.index(element["value"]) if element["value"] in UNIT_TYPES[1:] and \
        element["name"] == "unit_type" else element["value"]
    return f"{element['name']}{index} = {value}"


def number_of(name: str, value: str) -> str:
    """A value may be printed as its word or as its number."""
    words = [word.lower() for word in (UNIT_TYPES if name == "unit_type" else elements(2).get(name, []))]
    value = {"true": "1", "false": "0"}.get(value.lower(), value.lower())
    return str(words.index(value)) if value in words and not value.isdigit() else value


def printed_lines(output: Path, step: int) -> Iterator[tuple[int, re.Match[str]]]:
    """With their numbers: those that this step grades, in the units that it grades."""
    names, unit_type = graded_names(step), ""
    with output.open(encoding="utf-8-sig", errors="replace") as file:
        for number, line in enumerate(iter(lambda: file.readline(4096), ""), 1):
            if (found := LINE.match(line)) and found[1] in names:
                if found[1] == "unit_type":
                    unit_type = dict(zip("123", UNIT_TYPES[1:])).get(number_of(found[1], found[3]), "")
                if found[1].startswith("unit_") or graded_in(unit_type, step):
                    yield number, found


def describe_element(element: Json, stream: bytes) -> list[str]:
    bit, name = element["bit_offset"], element["name"]
    where = f"in picture {element['picture']}" if "picture" in element else "before the next picture"
    if name in IN_FORCE:
        return [f"it is not sent, but follows from the header of the unit at byte {bit // 8}, {where}",
                f"the specification has it under {IN_FORCE[name][1]}"]
    all_bits = "".join(f"{byte:08b}" for byte in stream[bit // 8:][:12])[bit % 8:]
    bits = (f"it is arithmetic-coded, for the block at ({element['x']}, {element['y']})" if "x" in element
            else f"its bits are {all_bits[:int(element['bits'])]}")
    return [f"{bits}, at byte {bit // 8}, bit {bit % 8}, {where}", f"the specification has it in {place_of(name)}"]


def hints(element: Json, found: re.Match[str] | None) -> Iterator[str]:
    name, value = element["name"], str(element["value"])
    if not found or found[1] != name:
        yield "if you did print it, check its spelling and its '=', since a line with an unknown name is ignored"
    elif name != "unit_type" and number_of(name, value) != value.lower():
        yield f"'{value}' may also be printed as {number_of(name, value)}"
    if "x" in element:
        yield "the mistake may lie in any earlier bin of this slice, or in where the slice data starts"


def judge_syntax(programs: Programs, name: str, stream: Path, attempt: Attempt) -> Result:
    if name.endswith("bad-crc"):
        return judge_refusal(name, stream, attempt)
    if not attempt.output.is_file():
        return Result(name, attempt.fault or NO_OUTPUT)
    step = step_of(name)
    wanted = wanted_lines(programs, stream, step)
    printed = list(itertools.islice(printed_lines(attempt.output, step), 2 * len(wanted)))
    # What is in force may be printed anywhere within its unit, so each such name is compared as a list of its own.
    waiting = {group: iter([each for each in printed if (each[1][1] if each[1][1] in IN_FORCE else "") == group])
               for group in ("", *IN_FORCE)}
    for element in wanted:
        own = element["name"]
        number, found = next(waiting[own if own in IN_FORCE else ""], (0, None))
        if found and (found[1], found[2], number_of(own, found[3])) == (
                own, str(element["index"]) if "index" in element else None, number_of(own, str(element["value"]))):
            continue
        fault = (f"line {number} of the output is '{found[0].strip():.60}', but should be '{spelt(element)}'" if found
                 else f"the output lacks '{spelt(element)}'")
        details = [*hints(element, found), *describe_element(element, stream.read_bytes()),
                   *filter(None, [attempt.fault])]
        place = {"picture": element.get("picture", -1), "bit": element["bit_offset"], "name": own, "line": number}
        return Result(name, fault, details, place=place)
    for number, found in itertools.chain(*waiting.values()):
        return Result(name, f"line {number} of the output, '{found[0].strip():.60}', is one too many")
    return Result(name, attempt.fault)
