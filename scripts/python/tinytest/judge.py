"""The verdict on what a decoder made of one stream. It starts no program, so the course's page can run it too."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from .bins import BinVerdict, compare_bins
from .files import GoldenError, Json, md5_of, read_text
from .mismatch import explain
from .programs import Programs
from .suite import Expected

ALL_BINS_RIGHT = "all bins are right, so the fault lies after them, or in what you make of bypass bits such as a sign"
NO_OUTPUT = "no output file: write to {out}, or drop {out} to use standard output"


@dataclass
class Attempt:
    """One run of a decoder."""
    output: Path
    bins: Path | None = None  # if it was asked to list them
    ending: str = ""  # "hang", "exit status N" or "ended by SIGNAL"; empty for success
    fault: str = ""  # the same, for the user

    @property
    def refused(self) -> bool:
        """It ended with a status of its own: no success, no crash, no hang, and not the shell's for a bad command."""
        return bool(re.match(r"exit status (?!12[67]$)", self.ending))


@dataclass
class Result:
    name: str
    fault: str = ""  # empty if the stream passed
    details: list[str] = field(default_factory=list)
    seconds: float = 0
    unchecked: bool = False  # the fault lies with the golden files, not with the decoder
    bins: BinVerdict | None = None  # if the decoder lists its bins
    place: Json = field(default_factory=dict)  # where to look: "picture", and "bit" or else "x" and "y"


def judge_video(programs: Programs, name: str, stream: Path, expected: Expected, attempt: Attempt) -> Result:
    result = Result(name, attempt.fault or ("" if attempt.output.is_file() else NO_OUTPUT))
    differs = not result.fault and not expected.fits(programs, stream, attempt.output)
    if differs:
        result.fault = (f"MD5 {md5_of(attempt.output)}, expected {expected.video}" if expected.video
                        else "the pictures do not have the MD5s of the list")
    try:
        if result.fault and attempt.bins:
            result.bins = compare_bins(programs, stream, attempt.bins)
            result.details.append(result.bins.fault or ALL_BINS_RIGHT)
            result.place = result.bins.place
        # After a wrong bin, the first wrong sample would only mislead.
        if differs and not (result.bins and result.bins.fault):
            right = attempt.output.with_name("expected.yuv")
            programs.decode(stream, right)
            if not expected.fits(programs, stream, right):
                raise GoldenError("tinydec's own output does not have the expected MD5")
            result.details.extend(explain(programs, stream, right, attempt.output, result.place))
    except (GoldenError, OSError) as error:
        result.details.append(f"cannot say more: {error}")
    return result


def judge_refusal(name: str, stream: Path, attempt: Attempt) -> Result:
    if attempt.refused:
        return Result(name)
    text = stream.with_suffix(".txt")
    details = [read_text(text).splitlines()[0].lstrip("# ")] if text.exists() else []
    return Result(name, attempt.fault or "it was not refused", details)
