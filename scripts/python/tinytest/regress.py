"""The command line of scripts/regress, and its reports."""

import argparse
import os
import random
import re
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from .check import Checker, Result
from .files import BUILD, ROOT, STREAMS, GoldenError, printable
from .fresh import make_fresh
from .ladder import Part, Step, matches, read_ladder
from .verdict import heading, part_lines, part_result, summary, write_junit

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
                        "{out} it gets the stream on standard input, or gives the video on standard output; "
                        "with {bins} it may list its bins in that file")
    parser.add_argument("--step", metavar="N[.PART]", help="stop after this step of the ladder, or this part of it")
    parser.add_argument("--format-version", type=int, choices=(1, 2), help="the newest that the decoder knows: the "
                        "ladder ends there (2; with --decoder 1, unless --step or --only asks for more)")
    parser.add_argument("--only", metavar="NAME", action="append", help="just these streams; repeatable, * matches any")
    parser.add_argument("--except", metavar="NAME", action="append", dest="excepted", default=[], help="all but these")
    parser.add_argument("--optional", action="store_true", help="with --decoder, also the long demo")
    parser.add_argument("--refusals", action="store_true", help="also the illegal streams, which must be refused")
    parser.add_argument("--fresh", metavar="N", type=int, default=0, help="also N streams made now, for these steps")
    parser.add_argument("--seed", metavar="S", type=int, help="makes the same fresh streams again")
    parser.add_argument("--keep", metavar="DIR", type=Path, help="keep the fresh streams there, with their texts")
    parser.add_argument("--timeout", metavar="SECONDS", type=float, default=120, help="for each stream (%(default)s)")
    parser.add_argument("--jobs", metavar="N", type=int, default=1, help="streams decoded at a time (%(default)s)")
    parser.add_argument("--junit", metavar="FILE", type=Path, help="also write the results as JUnit XML")
    parser.add_argument("--tinydec", metavar="FILE", type=Path, help="the tinydec that explains mismatches (build/)")
    parser.add_argument("--list", action="store_true", help="print the ladder and stop")
    options = parser.parse_args()
    step = re.fullmatch(r"\s*\+?0*([1-9]\d*)(?:\.([1-9]\d*))?\s*", options.step or "")
    if not options.timeout > 0 or options.jobs < 1 or (options.step is not None and not step):
        parser.error("--timeout, --jobs and --step must be positive")
    if options.fresh < 0 or (not options.fresh and (options.seed is not None or options.keep)):
        parser.error("--fresh must be positive, and --seed and --keep go with it")
    options.step, options.part = (int(step[1]), int(step[2] or 0)) if step else (None, 0)
    options.seed = random.SystemRandom().randrange(10**9) if options.seed is None else options.seed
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


def on_signals(handler: Callable[[int], None]) -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: handler(received))


def end_by(number: int) -> None:
    sys.exit(128 + number)


@contextmanager
def signals_noted() -> Iterator[list[int]]:
    """Among threads a signal is only noted, since an exception at just any place could leave a lock held."""
    received: list[int] = []
    on_signals(received.append)
    try:
        yield received
    finally:
        on_signals(end_by)
        if received:
            end_by(received[0])


def check_streams(steps: Sequence[Step], streams: dict[str, Path], checker: Checker, jobs: int) -> dict[str, Result]:
    headings = {next((name for name in step.streams if name in streams), ""): heading(step) for step in steps}
    results = {}

    def check(name: str) -> Result:
        return (checker.check_refusal if name.startswith("illegal/") else checker.check)(streams[name])

    pool = ThreadPoolExecutor(jobs)
    with signals_noted() as signals:
        try:
            for future in [pool.submit(check, name) for step in steps for name in step.streams if name in streams]:
                # In short naps: Python sees a signal only in the main thread, and only when that is awake.
                while not signals and not future.done():
                    wait([future], timeout=0.1)
                if signals:
                    break
                result = future.result()
                if len(steps) > 1 and result.name in headings:
                    say(headings[result.name])
                line = f"FAIL  {result.name}: {result.fault}" if result.fault else f"ok    {result.name}"
                say("\n        ".join([line, *result.details]))
                results[result.name] = result
        finally:
            checker.decoders.close()
            pool.shutdown(cancel_futures=True)
    return results


def list_ladder(steps: Sequence[Step]) -> None:
    for step in steps:
        say(f"{heading(step)}\n  sections: {'; '.join(step.sections)}\n  streams: {' '.join(step.streams)}")
        for number, part in enumerate(step.parts, 1):
            say(f"  part {step.number}.{number}: {part.title}")


def chosen_steps(options: argparse.Namespace) -> list[Step]:
    steps = find_steps(options.folder)
    if options.format_version or (options.decoder and not options.only):
        asked = max(step.version for step in steps[:options.step or 1])
        steps = [step for step in steps if step.version <= (options.format_version or asked)]
    for step in steps if options.decoder and not options.only and not options.optional else []:
        step.streams = [name for name in step.streams if name not in step.optional]
    if options.part and not (options.step <= len(steps) and options.part <= len(steps[options.step - 1].parts)):
        raise GoldenError(f"there is no part {options.step}.{options.part}; --list shows them")
    return steps


def illegal_streams(folder: Path) -> dict[str, Path]:
    streams = {f"illegal/{path.stem}": path for path in sorted(folder.glob("illegal/*.bin"))}
    if not streams:
        raise GoldenError(f"--refusals finds no streams in {folder / 'illegal'}")
    return streams


def grade_refusals(results: dict[str, Result], illegal: Collection[str]) -> str:
    if all(result.fault for name, result in results.items() if name not in illegal):
        for name in illegal:
            results[name].fault = "the decoder refuses the legal streams too"
        return "No refusal counts, since no legal stream passes."
    return f"{sum(not results[name].fault for name in illegal)} of {len(illegal)} illegal streams are refused."


def put_parts_for_streams(step: Step, parts: Sequence[Part], results: dict[str, Result]) -> None:
    """In a step that is only begun, a stream may fail although the parts that were asked for pass."""
    graded = [part_result(f"part {step.number}.{number}", part, results) for number, part in enumerate(parts, 1)]
    for name in {name for part in parts for name in part.streams}:
        results.pop(name, None)
    results.update((result.name, result) for result in graded)
    step.streams += [result.name for result in graded]


def regress(options: argparse.Namespace, scratch: Path) -> int:
    if options.list:
        list_ladder(find_steps(options.folder)[:options.step])
        return 0
    steps, folder = chosen_steps(options), options.folder.resolve()
    streams = {name: folder / f"{name}.bin" for name in choose_streams(steps, options)}
    parts = steps[options.step - 1].parts[:options.part] if options.part else []
    for name in steps[options.step - 1].streams if parts else []:
        if not any(name in part.streams for part in parts):
            streams.pop(name, None)
    checker = make_checker(options)
    if options.fresh:
        say(f"Fresh streams from --seed {options.seed}.")
        unfinished = steps[options.step - 1].streams if parts else []
        models = [name for name in streams if name not in unfinished]
        for step, stream in islice(make_fresh(folder, steps, models, checker.tinydec.parent, options.seed, scratch),
                                   options.fresh):
            step.streams.append(stream.stem)
            streams[stream.stem] = stream
    illegal = illegal_streams(folder) if options.refusals else {}
    groups = [*steps, *([Step(0, "Refusing illegal streams", [], list(illegal))] if illegal else [])]

    results = check_streams(groups, streams | illegal, checker, options.jobs)
    lines = summary(steps, {name: results[name] for name in streams})
    if options.only:
        lines[1:] = part_lines(steps[options.step - 1], results) if parts else []
    say("\n".join(lines))
    if illegal:
        say(grade_refusals(results, illegal))
    if parts:
        put_parts_for_streams(steps[options.step - 1], parts, results)
    if options.junit:
        write_junit(options.junit, groups, results)
    return int(any(result.fault for result in results.values()))


def main() -> int:
    on_signals(end_by)
    try:
        options = parse_arguments()
        with tempfile.TemporaryDirectory() as scratch:
            if options.keep:
                options.keep.mkdir(parents=True, exist_ok=True)
            return regress(options, (options.keep or Path(scratch)).resolve())
    except (GoldenError, OSError) as error:
        print(printable(f"regress: {error}"), file=sys.stderr)
        return 3 if isinstance(error, OSError) else 2
