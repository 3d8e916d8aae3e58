"""`tinytest coverage`: which elements, values, ends of ranges and rules a suite uses."""

from __future__ import annotations

import argparse
import hashlib
import itertools
import json
import re
import sys
import textwrap
from html import escape
from pathlib import Path

from .console import Progress, cores, in_parallel, say
from .features import features_in, features_of
from .outline import Outline, assemble, changed, outline_of
from .programs import Programs, Refused
from .random_streams import RandomStreams, golden_syllabus, last_step
from .reducer import Reducer, shortest_text
from .specification import elements, everything, syntax_lines
from .suite import Case, find_cases

KINDS = {"elements": r"\w+", "values": r".*=.*", "range ends": r".*:.*", "rules": r"\w+\..*"}
# These have no end that a legal stream of a sensible length can reach, or only one value.
NO_ENDS = {"format_version:least", "format_version:most", "display_order:most", "row_length:least", "row_length:most",
           "padding:least", "padding:most"}
POOL = 240  # random streams that --fill chooses from
STYLE = """:root { color-scheme: light dark; font: 15px system-ui, sans-serif }
body { max-width: 90rem; margin: auto; padding: 0 1rem }
table { border-collapse: collapse; width: 100%; table-layout: fixed; font-size: 13px }
td { padding: 0 .5em; vertical-align: top } td:first-child { font: 13px monospace; white-space: pre-wrap; width: 56% }
.all { background: #2a84 } .some { background: #fb05 } .none { background: #e336 }"""


def universe(programs: Programs, version: int) -> set[str]:
    ends = {f"{name}:{end}" for name, values in elements(version).items() if not values for end in ("least", "most")}
    stream = programs.tinyasm("-", given=f"sequence format_version={version} picture slice".encode())
    rules = json.loads(programs.explain(stream, "--stats", "--json"))["rules"]
    return everything(version) | ends - NO_ENDS | set(rules)


def measure(programs: Programs, cases: list[Case], version: int | None) -> tuple[dict[str, str], int, int]:
    """The smallest stream with each feature; the newest format version of those counted; and how many were not read."""
    def count(case: Case) -> tuple[Case, set[str], int]:
        assert case.stream
        try:
            [stats], [info] = (programs.view(case.stream, view) for view in ("stats", "info"))
            return case, features_in(stats), max(unit.get("format_version", 0) for unit in [info, *info["units"]])
        except Refused as error:
            return case, {str(error)}, 0

    users: dict[str, str] = {}
    newest, failures = version or 1, 0
    sizes = {case.name: case.stream.stat().st_size for case in cases if case.stream}
    by_size = sorted((case for case in cases if case.name in sizes), key=lambda case: sizes[case.name])
    with in_parallel(count, by_size, cores()) as outcomes:
        for number, (case, features, own_version) in enumerate(outcomes, 1):
            Progress.update(f"counting: {number} of {len(by_size)} streams")
            if own_version == 0:
                Progress.clear()
                print(f"tinytest: {case.name} is not counted: {features.pop()}", file=sys.stderr)
                failures += 1
            elif own_version <= (version or own_version):
                newest = max(newest, own_version)
                users = {**dict.fromkeys(features, case.name), **users}
    return users, newest, failures


def aimed_at(outline: Outline, hole: str) -> Outline:
    """Gives an element the value that is missing, or one that the assembler will clip to the end of its range."""
    name, value = re.split("[=:.]", hole)
    value = {"least": str(-1 << 40), "most": str(1 << 40)}.get(value, value)
    # A picture of the greatest width must be low, and the other way round.
    sides = ["width", "height", "picture_width", "picture_height"]
    narrow = sides if name in sides and hole.endswith(":most") else []
    return changed(outline, lambda item: item._replace(value=value) if item.name == name
                   else item._replace(value="8") if item.name in narrow else item)


def best_from(programs: Programs, stream: bytes, closed: set[str], holes: set[str]) -> tuple[bytes, set[str]]:
    """Changes a stream's values for as long as that closes more holes."""
    outline = outline_of(programs, stream)
    names = {item.name for unit in outline for item in unit.items}
    for hole in sorted(hole for hole in holes - closed if re.split("[=:.]", hole)[0] in names - {hole}):
        try:
            changed_stream = assemble(programs, trial := aimed_at(outline, hole))
        except Refused:
            continue
        if (found := features_of(programs, changed_stream) & holes) > closed:
            outline, stream, closed = trial, changed_stream, found
    return stream, closed


def within_reach(features: set[str], holes: set[str]) -> set[str]:
    """The holes that another value might close: in an element that a stream has, or in a rule that such a one picks."""
    picking = {feature.partition(".")[0] for feature in features if "." in feature} & features
    return {hole for hole in holes if re.split("[=:]", hole)[0] in features or hole.partition(".")[0] in picking}


def fill(programs: Programs, folder: Path, holes: set[str], version: int) -> None:
    syllabus = golden_syllabus(programs)
    source = RandomStreams(syllabus, last_step(syllabus, None, version), 1)
    with in_parallel(source.stream, range(POOL), cores()) as made:
        pool = {stream: features_of(programs, stream) for stream in made}
    names = (folder / f"fill-{n}.bin" for n in itertools.count(1) if not any(folder.glob(f"fill-{n}.*")))
    tried: set[str] = set()
    while pool:
        # The stream that closes most holes, or else that has most of the elements that holes are left in.
        def promise(stream: bytes) -> tuple[int, int]:
            return len(pool[stream] & holes) + len(within_reach(pool[stream], holes - tried)), -len(stream)
        Progress.update(f"filling: {len(holes)} holes are left")
        if promise(start := max(pool, key=promise))[0] == 0:
            break
        features = pool.pop(start)
        stream, closed = best_from(programs, start, features & holes, holes)
        if not closed:
            tried |= within_reach(features, holes)
            continue
        stream = Reducer(programs, stream, lambda trial: closed <= features_of(programs, trial), 4).reduce()
        holes -= features_of(programs, stream)
        (path := next(names)).write_bytes(stream)
        path.with_suffix(".txt").write_text(shortest_text(programs, stream))
        md5 = hashlib.md5(programs.explain(stream, "-o", "-")).hexdigest()
        path.with_suffix(".md5").write_text(f"{md5}  {path.stem}.yuv\n")
        Progress.clear()
        print(f"added {path.name}: {len(stream)} bytes, for {len(closed)} holes", file=sys.stderr)


def html_row(text: str, wanted: list[str], users: dict[str, str]) -> str:
    missing = [feature for feature in wanted if feature not in users]
    state = "" if not wanted else "all" if not missing else "none" if missing == wanted else "some"
    streams = dict.fromkeys(users[feature] for feature in wanted if feature in users)
    cells = [text, ", ".join(list(streams)[:3]), f"lacks {', '.join(missing)}" if state == "some" else
             "never used" if state == "none" else ""]
    return f'<tr class="{state}">' + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>"


def html_page(title: str, totals: list[str], wanted: set[str], users: dict[str, str], version: int) -> str:
    parts = [f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>',
             f"<style>{STYLE}</style><h1>{escape(title)}</h1><p>{'; '.join(totals)}.</p>",
             "<p>Green lines are covered, yellow ones in part, and red ones not. Each names streams that use it.</p>"]
    lines = (line for line in syntax_lines() if line.version <= version)
    for section, own in itertools.groupby(lines, lambda line: line.section):
        rows = [html_row(line.text, sorted(f for f in wanted if re.split("[=:]", f)[0] in line.names), users)
                for line in own]
        parts.append(f"<h2>{escape(section)}</h2><table>{''.join(rows)}</table>")
    rules = [html_row(rule, [rule], users) for rule in sorted(wanted) if re.fullmatch(KINDS["rules"], rule)]
    return "\n".join([*parts, f"<h2>Rules that acted</h2><table>{''.join(rules)}</table></html>\n"])


def coverage(options: argparse.Namespace, programs: Programs) -> int:
    programs.built("tinydec", "tinyasm")
    users, version, failures = measure(programs, list(find_cases(options.folder).values()), options.format_version)
    wanted = universe(programs, version)
    if options.fill and wanted - set(users):
        fill(programs, options.folder, wanted - set(users), version)
        users, version, failures = measure(programs, list(find_cases(options.folder).values()), version)
    kinds = {kind: sorted(f for f in wanted if re.fullmatch(pattern, f)) for kind, pattern in KINDS.items()}
    holes = {kind: [feature for feature in features if feature not in users] for kind, features in kinds.items()}
    totals = [f"{kind}: {len(kinds[kind]) - len(holes[kind])} of {len(kinds[kind])}" for kind in KINDS]
    if options.json:
        say(json.dumps({"format_version": version, **{kind.replace(" ", "_"): {
            "covered": len(kinds[kind]) - len(holes[kind]), "total": len(kinds[kind]), "missing": holes[kind],
            "streams": {feature: users[feature] for feature in kinds[kind] if feature in users}} for kind in KINDS}}))
    else:
        say(f"Format version {version}")
        for total, missing in zip(totals, holes.values()):
            say(total + textwrap.fill(" ".join(missing), 120, initial_indent="\n  unused: ", subsequent_indent="    "))
    if options.html:
        page = html_page(f"Coverage of {options.folder.resolve().name}", totals, wanted, users, version)
        options.html.write_text(page, "utf-8", errors="replace")
    return int(failures > 0 or (options.fill and any(holes.values())))
