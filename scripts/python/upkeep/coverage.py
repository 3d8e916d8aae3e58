"""The command line of scripts/coverage: builds tinydec for gcov, decodes the golden streams, and counts."""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tinytest.files import ROOT, STREAMS, GoldenError
from tinytest.programs import run
from tinytest.specification import everything

from .claims import Specimen
from .not_decoding import reasons_by_line

FOLDERS = ("bitstream", "syntax", "libdec")
GOAL = 98  # per cent of the lines that decode a valid stream


@dataclass
class Line:
    """One line of source, over all the templates and instruction sets that it is compiled for."""
    ran: bool = False
    functions: set[str] = field(default_factory=set)


def build(folder: Path) -> None:
    configure = ["cmake", "-S", str(ROOT), "-B", str(folder), "--log-level=WARNING", "-G", "Ninja",
                 "-DCMAKE_UNITY_BUILD=OFF",
                 "-DTINY_DECODER_ONLY=ON", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_CXX_COMPILER=g++",
                 "-DCMAKE_CXX_FLAGS=-O0 -DNDEBUG --coverage -fprofile-update=atomic"]
    for command in (configure, ["cmake", "--build", str(folder), "--target", "tinydec"]):
        if subprocess.run(command, stdout=sys.stderr).returncode != 0:
            raise GoldenError("the build failed; scripts/run --version installs the packages that it needs")


def decode(tinydec: Path, streams: Sequence[Path]) -> None:
    """Plain decoding only: with the scalar kernels on one thread, and with each set of vector kernels on three."""
    targets = re.findall(r"--cpu auto\|(\S+)", run(tinydec, "--help"))[0].split("|")
    for stream in streams:
        for target in targets:
            run(tinydec, stream, "-q", "--verify", stream.with_suffix(".md5"), "--cpu", target,
                "--threads", "1" if target == "scalar" else "3")


def counted_lines(folder: Path) -> dict[Path, dict[int, Line]]:
    """The lines that the library holds. The linker may have kept a program's copy of one, so all copies count."""
    files: dict[Path, dict[int, Line]] = {}
    library = sorted((folder / "libdec").rglob("*.gcno"))
    for notes in library + sorted((folder / "apps").rglob("*.gcno")):
        for file in json.loads(run("gcov", "--json-format", "--stdout", notes, folder=folder))["files"]:
            path = Path(folder, file["file"]).resolve()
            if not any(path.is_relative_to(ROOT / name) for name in FOLDERS):
                continue
            names = {function["name"]: function["demangled_name"] for function in file["functions"]}
            lines = files.setdefault(path, {})
            for entry in file["lines"]:
                if notes in library:
                    line = lines.setdefault(entry["line_number"], Line())
                    line.functions.add(names.get(entry.get("function_name"), ""))
                if entry["count"] > 0 and entry["line_number"] in lines:
                    lines[entry["line_number"]].ran = True
    return files


def judged_lines(folder: Path) -> Iterator[tuple[str, bool, str]]:
    """For each line: why it does not count, or nothing; whether it ran; and its place and text."""
    for path, lines in sorted(counted_lines(folder).items()):
        name, source = str(path.relative_to(ROOT)), path.read_text().splitlines()
        reasons = reasons_by_line(name, source, {number: line.functions for number, line in lines.items()})
        for number, line in sorted(lines.items()):
            # gcov charges a lone bracket with the cleaning up after an exception.
            if re.search(r"\w", source[number - 1].partition("//")[0]):
                yield reasons.get(number, ""), line.ran, f"{name}:{number}: {source[number - 1].strip()}"


def report_syntax(folder: Path, streams: Sequence[Path]) -> bool:
    unused = everything().difference(*(Specimen(stream, folder).assignments for stream in streams))
    for title, valued in (("syntax elements", False), ("enumerated values", True)):
        wanted = {word for word in everything() if ("=" in word) == valued}
        print(f"{title}: {len(wanted - unused)} of {len(wanted)}")
    print("".join(f"  unused: {word}\n" for word in sorted(unused)), end="")
    return not unused


def report_lines(folder: Path, verbose: bool) -> bool:
    lines = list(judged_lines(folder))
    decoding = [ran for reason, ran, _ in lines if not reason]
    share = 100 * sum(decoding) / len(decoding)
    print(f"lines that decode a valid stream: {sum(decoding)} of {len(decoding)}, {share:.1f}%")
    print("".join(f"  never ran: {text}\n" for reason, ran, text in lines if not reason and not ran), end="")
    for reason in sorted({reason for reason, _, _ in lines} - {""}):
        texts = [text for other, _, text in lines if other == reason]
        print(f"left out: {len(texts)} lines that {reason}")
        print("".join(f"  {text}\n" for text in texts if verbose), end="")
    print(f"all lines, with none left out: {sum(ran for _, ran, _ in lines)} of {len(lines)}")
    return share >= GOAL


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/coverage", description="Prints which syntax elements, enumerated values and lines of the decoder "
        f"the golden streams use. The exit status is 1 unless that is all, all and {GOAL}%.")
    parser.add_argument("streams", metavar="DIR", type=Path, nargs="?", default=STREAMS, help="the streams (streams/)")
    parser.add_argument("-v", "--verbose", action="store_true", help="also list the lines that are left out")
    options = parser.parse_args()
    folder = ROOT / "build-coverage"
    # Unoptimised code would take minutes over the demo, and the small streams should be enough by themselves.
    streams = sorted(stream for stream in options.streams.glob("*.bin") if stream.name != "demo.bin")
    try:
        if not streams:
            raise GoldenError(f"{options.streams} holds no streams")
        build(folder)
        syntax_is_covered = report_syntax(folder, streams)
        for counts in folder.rglob("*.gcda"):
            counts.unlink()
        decode(folder / "tinydec", streams)
        return 0 if report_lines(folder, options.verbose) and syntax_is_covered else 1
    except (GoldenError, OSError) as error:
        print(f"coverage: {error}", file=sys.stderr)
        return 3 if isinstance(error, OSError) else 2
