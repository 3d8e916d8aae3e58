"""The commands `tinydec` and `tinyasm` of the Python package: each becomes the program of that name."""

import os
import signal
import sys

from .files import BUILD


def become(name: str) -> None:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores these, and the program would inherit that.
        signal.signal(number, signal.SIG_DFL)
    os.execv(BUILD / name, [name, *sys.argv[1:]])


def tinydec() -> None:
    become("tinydec")


def tinyasm() -> None:
    become("tinyasm")
