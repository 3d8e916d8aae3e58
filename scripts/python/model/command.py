"""The command line of scripts/pydec."""

import argparse
import hashlib
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

from .bits import BIN_LIST
from .conformance import StreamError
from .decoder import DEFAULT_MAX_PIXELS, decode

DESCRIPTION = "Decodes a Tiny stream with the Python model: plain, slow, and independent of the C++ decoder."
EPILOGUE = """examples:
  scripts/pydec streams/intra.bin -o out.yuv
  scripts/pydec streams/intra.bin --md5
  scripts/regress --decoder 'scripts/pydec {in} -o {out} --bins {bins}'

exit status: 0 success, 1 a bad stream, 2 wrong usage, 3 a file cannot be read or written"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/pydec", description=DESCRIPTION, epilog=EPILOGUE,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("input", metavar="IN", help="the stream; - for standard input")
    parser.add_argument("-o", "--output", metavar="OUT.yuv", help="raw video; - for standard output")
    parser.add_argument("--md5", action="store_true", help="print the MD5 of the raw video")
    parser.add_argument("--bins", metavar="FILE", help="list the bins there, as scripts/regress compares them")
    parser.add_argument("--max-pixels", metavar="N", type=int, default=DEFAULT_MAX_PIXELS,
                        help="refuse pictures of more luma samples (%(default)s)")
    options = parser.parse_args()
    files = [name for name in (options.input, options.output) if name not in (None, "-") and os.path.exists(name)]
    if len(files) == 2 and os.path.samefile(*files):
        parser.error("the output is the input")
    if options.output == "-" and sys.stdout.isatty():
        parser.error("raw video cannot go to a terminal")
    if (options.output or "").endswith((".y4m", ".gz")):
        parser.error("the model writes only raw video; name the output .yuv")
    return options


def run(options: argparse.Namespace) -> None:
    stream = sys.stdin.buffer.read() if options.input == "-" else Path(options.input).read_bytes()
    digest = hashlib.md5()
    with ExitStack() as files:
        output: BinaryIO | None = None
        if options.bins:
            BIN_LIST.append(files.enter_context(open(options.bins, "w")))
        for picture in decode(stream, options.max_pixels):
            digest.update(picture)
            if options.output:
                # Opened late, so that a file that is no stream leaves an existing output alone.
                target = sys.stdout.fileno() if options.output == "-" else options.output
                output = output or files.enter_context(open(target, "wb", closefd=options.output != "-"))
                output.write(picture)
    if options.md5:
        print(f"{digest.hexdigest()}  -", file=sys.stderr if options.output == "-" else sys.stdout)


def main() -> int:
    options = parse_arguments()
    try:
        run(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        pass  # The reader has seen enough.
    except StreamError as error:
        print(f"pydec: {options.input}: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"pydec: {error}", file=sys.stderr)
        return 3
    return 0
