"""The command line of scripts/bench."""

import argparse
import os
import shlex
import sys
from dataclasses import replace
from pathlib import Path

from . import compression, cores, decode, loss, modes, paired, rate, resize, scaling, tools
from .clips import open_clips
from .codecs import Codec, Tiny, parse_codec
from .points import PointStore
from .process import BenchError
from .stopwatch import Stopwatch

DEFAULT_CODECS = "tiny-medium,x264-medium,x265-medium,svtav1-6"
EXAMPLES = """examples:
  scripts/bench compression a.y4m b.mp4
  scripts/bench compression --reuse --codecs tiny-slow,x265-veryslow a.y4m
  scripts/bench decode --reuse a.y4m b.mp4
  scripts/bench tools --rows 'optical flow' --frames 33 a.y4m"""


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def add_timing_options(parser: argparse.ArgumentParser, seconds: float) -> None:
    parser.add_argument("--seconds", type=float, default=seconds, help="length of each timed run (%(default)s)")
    parser.add_argument("--runs", type=positive, default=3, help="how often each is timed (%(default)s)")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/bench", description="Measures Tiny beside other codecs.",
                                     epilog=EXAMPLES, formatter_class=argparse.RawDescriptionHelpFormatter)
    subparsers = parser.add_subparsers(dest="command", required=True)
    commands = {name: subparsers.add_parser(name, help=summary, description=summary) for name, summary in {
        "compression": "BD-rate and encoding time against x264, x265 and SVT-AV1",
        "decode": "decoding speed and memory against ffmpeg and dav1d, at equal PSNR",
        "paired": "two builds of tinydec on the same streams, finely enough to show 2 percent",
        "scaling": "decoding time and memory by threads, length and picture size",
        "cores": "what 8 and 32 cores would give, by a model of the rows' dependencies",
        "tools": "BD-rate and decoding time of each coding tool and variant",
        "loss": "the quality that arrives when slices are lost, against x264",
        "rate": "how rate control lands and what it costs, on hard clips and any given, against x264",
        "resize": "what --resize auto saves, and how it follows a link that narrows",
        "modes": "hit rate and bits of each rule for most probable modes",
    }.items()}
    for name, command in commands.items():
        command.add_argument("clips", metavar="STREAM" if name == "paired" else "CLIP", type=Path, nargs="*",
                             help="a Tiny stream" if name == "paired" else "any video that ffmpeg reads")
        command.add_argument("-o", "--output", metavar="DIR", type=Path, default=Path("bench-results"),
                             help="where streams, tables and plots go (%(default)s)")
        command.add_argument("--programs", metavar="DIR", type=Path, default=os.environ.get("TINY_BUILD_DIR", "build"),
                             help="where tinyenc and tinydec are (by default they are built, in build/)")
        if name in ("decode", "paired"):
            command.add_argument("--cpu", choices=("auto", "avx2"), default="auto",
                                 help="holds every decoder to this instruction set (%(default)s)")
            command.add_argument("--threads", type=positive, help="of each decoder (decode: both 1 and 2; paired: 1)")
        if name == "paired":
            command.add_argument("--against", metavar="TINYDEC", type=Path, required=True, help="the other build")
            command.add_argument("--pairs", type=positive, default=30, help="of runs on each stream (%(default)s)")
            command.add_argument("--instructions", action="store_true", help="also count instructions, with valgrind")
            continue
        command.add_argument("--frames", type=positive, help="use only the first pictures of each clip")
        command.add_argument("--tinyenc-args", metavar="'ARGS'", type=shlex.split, default=[],
                             help="more arguments for tinyenc, as in --tinyenc-args='--slices 2x2'")
        if name in ("compression", "decode", "tools", "resize"):
            command.add_argument("--reuse", action="store_true", help="keep the finished rate points in the output "
                                 "folder, unless their clip, their options or tinyenc have changed")
        if name in ("compression", "decode"):
            command.add_argument("--codecs", default=DEFAULT_CODECS,
                                 help="ENCODER-PRESET[-v2][-10bit][-ssim][-fastdecode], ... (%(default)s)")
        else:
            command.add_argument("--preset", default="medium", help="tinyenc's preset (%(default)s)")
    add_timing_options(commands["decode"], 1.0)
    add_timing_options(commands["scaling"], 1.0)
    add_timing_options(commands["tools"], 0.1)
    commands["loss"].add_argument("--percent", type=float, default=5, help="of slices that are lost (%(default)s)")
    commands["loss"].add_argument("--rules", action="store_true", help="also try each filling rule and DC rule")
    commands["tools"].add_argument("--gop", default="random-access", help="tinyenc's --gop (%(default)s)")
    commands["tools"].add_argument("--rows", metavar="TEXT", action="append", default=[],
                                   help="only rows that contain this, or a new row NAME=VALUE[,...]; repeatable")
    commands["tools"].add_argument("--list", action="store_true", help="print the rows and stop")
    return parser


def chosen_codecs(options: argparse.Namespace) -> list[Codec]:
    names = options.codecs.split(",")
    if options.command == "compression":
        names.append(compression.RATE_ANCHOR)
    codecs = [parse_codec(name, options.programs.resolve(), tuple(options.tinyenc_args))
              for name in dict.fromkeys(names)]
    return [replace(codec, cpu=getattr(options, "cpu", "auto")) for codec in codecs]


def our_codec(options: argparse.Namespace, *arguments: str) -> Tiny:
    return Tiny(f"tiny-{options.preset}", options.preset, options.programs.resolve(),
                (*options.tinyenc_args, *arguments))


def stopwatch_of(options: argparse.Namespace) -> Stopwatch:
    return Stopwatch(options.seconds, options.runs)


def benchmark(options: argparse.Namespace) -> None:
    folder = options.output.resolve()
    if options.command == "paired":
        programs = [options.against.resolve(), options.programs.resolve() / "tinydec"]
        paired.benchmark(options.clips, programs, ["--cpu", options.cpu, "--threads", str(options.threads or 1)],
                         options.pairs, options.instructions, folder)
        return
    clips = open_clips(options.clips, folder, options.frames)
    if options.command == "compression":
        compression.benchmark(clips, chosen_codecs(options), PointStore(folder, options.reuse))
    elif options.command == "loss":
        loss.benchmark(clips, our_codec(options), options.percent, options.rules, folder)
    elif options.command == "resize":
        resize.benchmark(clips, our_codec(options), PointStore(folder, options.reuse))
    elif options.command == "rate":
        rate.benchmark(clips, our_codec(options), folder)
    elif options.command == "modes":
        modes.benchmark(clips, our_codec(options), folder)
    elif options.command == "decode":
        decode.benchmark(clips, chosen_codecs(options), PointStore(folder, options.reuse), stopwatch_of(options),
                         [options.threads] if options.threads else [1, 2])
    elif options.command == "cores":
        cores.benchmark(clips, our_codec(options), folder)
    elif options.command == "scaling":
        scaling.benchmark(clips, our_codec(options), folder, stopwatch_of(options))
    else:
        rows = tools.select_rows(options.rows, "--format-version 2" in " ".join(options.tinyenc_args))
        tools.benchmark(clips, rows, our_codec(options, "--gop", options.gop),
                        PointStore(folder, options.reuse), stopwatch_of(options))


def main() -> int:
    parser = make_parser()
    options = parser.parse_args()
    try:
        if options.command == "tools" and options.list:
            for row in tools.select_rows(options.rows):
                print(f"{row.tool}: {' '.join(row.pins)}")
        elif options.clips or options.command == "rate":
            benchmark(options)
        else:
            parser.error("name at least one clip")
    except (BenchError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 3 if isinstance(error, OSError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
