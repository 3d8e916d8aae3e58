"""The command line of scripts/regress, and its reports."""

import argparse
import os
import shlex
import signal
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

from .check import Checker, Result
from .files import BUILD, ROOT, STREAMS, GoldenError, printable
from .ladder import Step, matches, read_ladder

DESCRIPTION = """Decodes each golden stream and compares the MD5 of the output: raw pictures in display
order, each at its own size. Tells which step of the ladder a decoder has reached, and where it first goes wrong."""
EPILOGUE = """examples:
  scripts/regress
  scripts/regress --decoder 'python3 my_decoder.py {in} {out}' --step 2
  scripts/regress --decoder './decode < {in} > {out}' --junit results.xml

exit status: 0 all streams pass, 1 some fail, 2 wrong usage, 3 a file cannot be read or written"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/regress", description=DESCRIPTION, epilog=EPILOGUE,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", metavar="DIR", type=Path, nargs="?", default=STREAMS,
                        help="holds NAME.bin with NAME.md5, and perhaps ladder.txt (streams/)")
    parser.add_argument("--decoder", metavar="'CMD {in} -o {out}'", help="a shell command (tinydec); without {in} or "
                        "{out} it gets the stream on standard input, or gives the video on standard output")
    parser.add_argument("--step", metavar="N", type=int, help="stop after this step of the ladder")
    parser.add_argument("--format-version", type=int, choices=(1, 2), help="the newest that the decoder knows: the "
                        "ladder ends there (2; with --decoder 1, unless --step or --only asks for more)")
    parser.add_argument("--only", metavar="NAME", action="append", help="just these streams; repeatable, * matches any")
    parser.add_argument("--except", metavar="NAME", action="append", dest="excepted", default=[], help="all but these")
    parser.add_argument("--timeout", metavar="SECONDS", type=float, default=120, help="for each stream (%(default)s)")
    parser.add_argument("--jobs", metavar="N", type=int, default=1, help="streams decoded at a time (%(default)s)")
    parser.add_argument("--junit", metavar="FILE", type=Path, help="also write the results as JUnit XML")
    parser.add_argument("--tinydec", metavar="FILE", type=Path, help="the tinydec that explains mismatches (build/)")
    parser.add_argument("--list", action="store_true", help="print the ladder and stop")
    options = parser.parse_args()
    if not options.timeout > 0 or options.jobs < 1 or (options.step is not None and options.step < 1):
        parser.error("--timeout, --jobs and --step must be positive")
    return options


def find_steps(folder: Path) -> list[Step]:
    names = sorted({path.stem for path in folder.iterdir() if path.suffix in (".bin", ".md5")})
    if not names:
        raise GoldenError(f"{folder} holds no NAME.bin with NAME.md5")
    return read_ladder(folder / "ladder.txt", names)


def choose_streams(steps: Sequence[Step], options: argparse.Namespace) -> list[str]:
    names = [name for step in steps[:options.step] for name in step.streams
             if matches(name, options.only or ["*"]) and not matches(name, options.excepted)]
    if not names:
        raise GoldenError("no stream is left to decode; --list shows them all")
    return names


def make_checker(options: argparse.Namespace) -> Checker:
    tinydec = (options.tinydec or BUILD / "tinydec").resolve()
    if options.decoder is None and options.tinydec is None and not tinydec.exists():
        if subprocess.run([ROOT / "scripts" / "run", "--version"], stdout=subprocess.DEVNULL).returncode != 0:
            raise GoldenError("tinydec could not be built")
    return Checker(options.decoder or shlex.quote(str(tinydec)) + " {in} -o {out}", options.timeout, tinydec)


def say(text: str) -> None:
    """If the reader has left, as `head` does, the checks go on: the exit status and --junit are still wanted."""
    try:
        print(printable(text), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def heading(step: Step) -> str:
    return f"Step {step.number}: {step.title}"


def check_streams(steps: Sequence[Step], names: Sequence[str], options: argparse.Namespace) -> dict[str, Result]:
    headings = {next((name for name in step.streams if name in names), ""): heading(step) for step in steps}
    checker = make_checker(options)
    results = {}
    pool = ThreadPoolExecutor(options.jobs)
    streams = [options.folder.resolve() / f"{name}.bin" for name in names]
    try:
        for result in pool.map(checker.check, streams):
            if len(steps) > 1 and result.name in headings:
                say(headings[result.name])
            line = f"FAIL  {result.name}: {result.fault}" if result.fault else f"ok    {result.name}"
            say("\n        ".join([line, *result.details]))
            results[result.name] = result
    finally:
        checker.decoders.close()
        pool.shutdown(cancel_futures=True)
    return results


def summary(steps: Sequence[Step], results: dict[str, Result]) -> list[str]:
    """A step is reached when all its streams pass, and those of every step before it."""
    passed = {name for name, result in results.items() if not result.fault}
    lines = [f"{len(passed)} of {len(results)} streams pass."]
    if len(steps) == 1:
        return lines
    following = next((step for step in steps if not passed.issuperset(step.streams)), None)
    if following is None:
        return [*lines, f"Reached step {len(steps)} of {len(steps)}: the top of the ladder."]
    reached = following.number - 1
    lines.append(f"Reached step {reached} of {len(steps)}: {steps[reached - 1].title}." if reached
                 else f"Reached no step of {len(steps)} yet.")
    lines.append(f"Next is step {following.number}: {following.title}.")
    if following.sections:
        lines.append(f"It needs these sections of the specification in docs/format/: {'; '.join(following.sections)}.")
    return lines


def write_junit(path: Path, steps: Sequence[Step], results: dict[str, Result]) -> None:
    def totals(group: Sequence[Result]) -> dict[str, str]:
        errors = sum(result.unchecked for result in group)
        failures = sum(bool(result.fault) for result in group) - errors
        return {"tests": str(len(group)), "failures": str(failures), "errors": str(errors),
                "time": f"{sum(result.seconds for result in group):.3f}"}

    root = ElementTree.Element("testsuites", totals(list(results.values())), name="regress")
    for step in steps:
        group = [results[name] for name in step.streams if name in results]
        if not group:
            continue
        suite = ElementTree.SubElement(root, "testsuite", totals(group), name=printable(heading(step)),
                                       skipped="0")
        for result in group:
            case = ElementTree.SubElement(suite, "testcase", name=printable(result.name),
                                          classname=f"step{step.number}", time=f"{result.seconds:.3f}")
            if result.fault:
                kind = "error" if result.unchecked else "failure"
                fault = ElementTree.SubElement(case, kind, message=printable(result.fault), type=kind)
                fault.text = printable("\n".join(result.details))
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def regress(options: argparse.Namespace) -> int:
    steps = find_steps(options.folder)
    if options.list:
        for step in steps[:options.step]:
            say(f"{heading(step)}\n  sections: {'; '.join(step.sections)}\n  streams: {' '.join(step.streams)}")
        return 0
    if options.format_version or (options.decoder and not options.only):
        asked = max(step.version for step in steps[:options.step or 1])
        steps = [step for step in steps if step.version <= (options.format_version or asked)]
    results = check_streams(steps, choose_streams(steps, options), options)
    lines = summary(steps, results)
    say("\n".join(lines[:1] if options.only else lines))
    if options.junit:
        write_junit(options.junit, steps, results)
    return 1 if any(result.fault for result in results.values()) else 0


def main() -> int:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        return regress(parse_arguments())
    except (GoldenError, OSError) as error:
        print(printable(f"regress: {error}"), file=sys.stderr)
        return 3 if isinstance(error, OSError) else 2
