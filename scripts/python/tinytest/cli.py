"""The command line of tinytest."""

from __future__ import annotations

import argparse
import math
import random
import re
import sys
from collections.abc import Callable
from pathlib import Path

from . import classroom, collect, coverage, diff, hunt, run
from .console import Progress, cores, end_by, on_signals
from .files import STREAMS, GoldenError, printable
from .programs import Programs

Command = Callable[[argparse.Namespace, Programs], int]
STATUSES = "exit status: 0 {}, 1 {}, 2 wrong usage, 3 a file cannot be read or written"
DECODER = ("a shell command; without {in} or {out} it gets the stream on standard input, or gives its output on "
           "standard output; with {bins} it may list its bins in that file")


def positive(text: str) -> int:
    if not re.fullmatch(r"\s*\+?0*[1-9]\d{0,8}\s*", text):
        raise argparse.ArgumentTypeError(f"'{text}' is no positive whole number")
    return int(text)


def seconds(text: str) -> float:
    if not 0 < float(text) <= math.inf:
        raise argparse.ArgumentTypeError("it must be positive")
    return min(float(text), 1e6)


def step_and_part(text: str) -> tuple[int, int]:
    step, dot, part = text.partition(".")
    return positive(step), positive(part) if dot else 0


def shard(text: str) -> tuple[int, int]:
    own, _, count = text.partition("/")
    if not count or positive(own) > positive(count):
        raise argparse.ArgumentTypeError("it is I/N, where I counts from 1 to N")
    return int(own), int(count)


class Commands:
    def __init__(self) -> None:
        self.parser = argparse.ArgumentParser(
            prog="tinytest", description="Tests a decoder of the Tiny video format, or a class that writes one.",
            epilog="Each command has its own --help, with examples.")
        self.commands = self.parser.add_subparsers(required=True, metavar="COMMAND", dest="name")

    def add(self, command: Command, summary: str, examples: list[str], good: str, bad: str) -> Callable[..., object]:
        """Returns the function that adds an argument to it."""
        lines = "".join(f"  tinytest {command.__name__} {example}\n" for example in examples)
        parser = self.commands.add_parser(
            command.__name__, help=summary, description=summary[0].upper() + summary[1:] + ".",
            epilog=f"examples:\n{lines}\n{STATUSES.format(good, bad)}",
            formatter_class=argparse.RawDescriptionHelpFormatter)
        parser.set_defaults(command=command)
        parser.add_argument("--tinydec", metavar="FILE", type=Path, help="another tinydec to take for the truth")
        return parser.add_argument


def add_decoder(option: Callable[..., object], timeout: float, required: bool = True) -> None:
    option("--decoder", metavar="'CMD {in} -o {out}'", required=required, help=DECODER)
    option("--timeout", metavar="SECONDS", type=seconds, default=timeout, help="for each stream (%(default)s)")


def add_run(commands: Commands) -> None:
    option = commands.add(
        run.run, "decode each stream of a suite, compare the MD5s, and tell where a decoder first goes wrong",
        ["", "--decoder 'python3 my_decoder.py {in} {out}' --step 2",
         "--track syntax --decoder 'python3 parser.py {in}'",
         "suite --decoder './decode < {in} > {out}' --shard 1/4 --junit results.xml"], "all streams pass", "some fail")
    option("folder", metavar="DIR", type=Path, nargs="?", default=STREAMS,
           help="holds NAME.bin with NAME.md5, and perhaps ladder.txt (the golden streams)")
    add_decoder(option, 120, required=False)
    option("--track", choices=("decoder", "syntax"), default="decoder", help="syntax is for a parser that prints "
           "name = value, and makes no samples")
    option("--step", metavar="N[.PART]", type=step_and_part, help="stop after this step, or this part of it")
    option("--format-version", type=int, choices=(1, 2), help="the newest that the decoder knows: the ladder ends "
           "there (2; with --decoder 1, unless --step or --only asks for more)")
    option("--only", metavar="NAME", action="append", help="just these streams; repeatable, * matches any")
    option("--except", metavar="NAME", action="append", dest="excepted", default=[], help="all but these")
    option("--optional", action="store_true", help="with --decoder, also the long demo")
    option("--refusals", action="store_true", help="also the illegal streams, which must be refused")
    option("--fresh", metavar="N", type=lambda text: 0 if text == "0" else positive(text), default=0,
           help="also N streams made now, for these steps")
    option("--seed", metavar="S", type=int, help="makes the same fresh streams again")
    option("--keep", metavar="DIR", type=Path, help="keep the fresh streams there, or those of the syntax track")
    option("--shard", metavar="I/N", type=shard, default=(1, 1), help="only every Nth stream, from the Ith on")
    option("--jobs", metavar="N", type=positive, default=1, help="streams decoded at a time (%(default)s)")
    option("--junit", metavar="FILE", type=Path, help="also write the results as JUnit XML")
    option("--list", action="store_true", help="print the ladder and stop")


def add_suite_commands(commands: Commands) -> None:
    option = commands.add(collect.add, "copy streams into a suite, and record their MD5s", ["suite new/*.bin"],
                          "all were added", "some were not")
    option("folder", metavar="DIR", type=Path)
    option("streams", metavar="STREAM", type=Path, nargs="+")
    option("--force", action="store_true", help="replace a stream of the same name")
    option = commands.add(diff.diff, "find the first difference between streams, Y4M or raw video, in any pairing",
                          ["a.bin b.bin", "a.bin mine.yuv", "a.yuv b.yuv --size 352x288"], "equal", "different")
    option("a", metavar="A", type=Path)
    option("b", metavar="B", type=Path)
    option("--size", metavar="WxH[:FORMAT]", help="of raw video, if nothing else tells it; FORMAT as in yuv444p10")
    option = commands.add(coverage.coverage, "tell which elements, values, range ends and rules a suite uses",
                          ["suite --html coverage.html", "suite --fill --format-version 1"], "it was measured",
                          "a stream has a fault, or --fill left a hole")
    option("folder", metavar="DIR", type=Path)
    option("--format-version", type=int, choices=(1, 2), help="measure against this one (the suite's newest)")
    option("--json", action="store_true", help="print JSON")
    option("--html", metavar="FILE", type=Path, help="also write the syntax tables, coloured")
    option("--fill", action="store_true", help="add small streams to DIR that close the holes")
    option = commands.add(collect.export, "describe a suite for fluster, and write the decoder class that it needs",
                          ["suite --fluster out/suite.json"], "success", "not used")
    option("folder", metavar="DIR", type=Path)
    option("--fluster", metavar="FILE.json", type=Path, required=True, help="tiny.py is written beside it")


def add_hunting_commands(commands: Commands) -> None:
    option = commands.add(hunt.reduce, "shrink a stream that a decoder fails on, and keep the same kind of failure",
                          ["bad.bin --decoder './decode {in} {out}' -o small.bin"], "it was reduced",
                          "the decoder does not fail on it")
    option("stream", metavar="STREAM", type=Path)
    add_decoder(option, 120)
    option("-o", "--output", metavar="OUT.bin", type=Path, required=True, help="OUT.txt and OUT.md5 lie beside it")
    option("--step", metavar="N", type=positive, help="use nothing from a later step of the ladder")
    option("--seconds", metavar="N", type=seconds, default=600, help="then keep what it has (%(default)s)")
    option = commands.add(hunt.hunt, "run random streams until a decoder is wrong, crashes or hangs, and reduce one",
                          ["--decoder './decode {in} {out}' -o found", "--decoder ./decode --step 7 -o found"],
                          "nothing was found", "a reduced stream is in DIR")
    add_decoder(option, 30)
    option("-o", "--output", metavar="DIR", type=Path, required=True)
    option("--seconds", metavar="N", type=seconds, default=120, help="for the search (%(default)s)")
    option("--reduce-seconds", metavar="N", type=seconds, default=90, help="for reducing (%(default)s)")
    option("--seed", metavar="S", type=int, help="gives the same streams again")
    option("--step", metavar="N", type=positive, help="use nothing from a later step of the ladder")
    option("--format-version", type=int, choices=(1, 2), help="the newest that the decoder knows (1)")
    option("--jobs", metavar="N", type=positive, default=cores(), help="streams decoded at a time (%(default)s)")


def add_class_commands(commands: Commands) -> None:
    given = "--roster class.csv --secret 'long and private' --step 4"
    hand_out = commands.add(classroom.exercise, "write a folder of streams of their own for each student",
                            [f"{given} --track syntax -o week1"], "success", "an id cannot name a folder")
    hand_out("-o", "--output", metavar="DIR", type=Path, required=True)
    mark = commands.add(classroom.grade, "mark each student's program, in a sandbox, on streams that none has seen",
                        [f"handed-in {given} --decoder 'python3 decoder.py {{in}} {{out}}' --csv marks.csv"],
                        "all students pass", "the gradebook has failures")
    mark("folder", metavar="DIR", type=Path, help="the command runs in a copy of DIR/ID/")
    add_decoder(mark, 20)
    mark("--csv", metavar="FILE", type=Path, required=True, help="the gradebook")
    mark("--memory", metavar="MB", type=positive, default=2048, help="address space for each process (%(default)s)")
    mark("--allow", metavar="DIR", type=Path, action="append", default=[],
         help="let submissions read this folder too, such as a compiler's; its bin/ is on the PATH")
    mark("--no-sandbox", action="store_true", help="run submissions with your own rights, and no limit but time")
    for option in (hand_out, mark):
        option("--roster", metavar="FILE.csv", type=Path, required=True, help="with a column named id")
        option("--secret", metavar="TEXT", required=True, help="all streams follow from it, so keep it from the class")
        option("--step", metavar="N", type=positive, required=True)
        option("--track", choices=("decoder", "syntax"), default="decoder")
        option("--jobs", metavar="N", type=positive, default=cores(), help="students at a time (%(default)s)")


def main(arguments: list[str] | None = None) -> int:
    on_signals(end_by)
    commands = Commands()
    for add in (add_run, add_suite_commands, add_hunting_commands, add_class_commands):
        add(commands)
    options = commands.parser.parse_args(arguments)
    if options.name == "run":
        options.step, options.part = options.step or (None, 0)
    options.seed_given = getattr(options, "seed", None) is not None
    options.seed = options.seed if options.seed_given else random.SystemRandom().randrange(10**9)
    try:
        if not getattr(options, "secret", "given").strip():
            raise GoldenError("--secret is empty")
        return int(options.command(options, Programs(options.tinydec.resolve()) if options.tinydec else Programs()))
    except (GoldenError, OSError) as error:
        Progress.clear()
        print(printable(f"tinytest: {error}"), file=sys.stderr)
        return 3 if isinstance(error, OSError) else 2
