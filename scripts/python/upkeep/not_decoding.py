"""Which lines of the decoder library take no part in decoding a valid stream, and so cannot count against coverage.

The rules look at the source alone, never at what ran. A line that they miss counts as one that should have run.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    reason: str
    files: tuple[str, ...] = ()
    functions: tuple[str, ...] = ()  # or classes
    statements: str = ""  # a pattern for a statement's first line; the deeper lines below belong to it


RULES = (
    Rule("write a stream", functions=("ArithmeticEncoder", "BitWriter", "append_unit", "SliceWriter")),
    Rule("resize the output", files=("libscale/resample.cpp",)),
    Rule("explain a stream", files=("syntax/tracing.hpp", "syntax/element.cpp", "libdec/block/observer.hpp",
                                    "libdec/stream/parse_ahead.cpp"),
         functions=("bdof_verdict", "why_unavailable", "ArithmeticDecoder", "parse_open_slices"),
         statements=r"(if \(observer_?\) )?observer_?->"),
    Rule("seek, or count cores", files=("libdec/stream/seek_scanner.cpp", "libdec/stream/cores.cpp"),
         functions=("scan_ahead", "skip_to")),
    Rule("report a fault", files=("bitstream/stream_error.hpp",),
         functions=("report", "refuse", "out_of_range", "Error::text", "StreamDecoder::note", "fail_for_memory"),
         statements=r"throw\b|report\(|return Violation\b|\} catch \("),
    Rule("conceal damage", files=("libdec/inter/concealment.hpp",),
         functions=("make_room", "expect_tag", "stand_in_until", "drop_oldest", "plan_lost_ctu")),
)


def indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def statement_lines(pattern: str, source: Sequence[str]) -> Iterator[int]:
    depth = None
    for number, line in enumerate(source, 1):
        if depth is None or indent(line) <= depth:
            depth = indent(line) if re.match(pattern, line.lstrip()) else None
        if depth is not None:
            yield number


def reasons_by_line(path: str, source: Sequence[str], functions: Mapping[int, set[str]]) -> dict[int, str]:
    """`functions` has the full names of the functions that each line is compiled into."""
    reasons = {}
    for rule in RULES:
        # The name must be the function's own or its class's, not that of a template's argument.
        own = re.compile(rf"::({'|'.join(rule.functions)})(\[abi:\w+\])?(\(|::\w+(\[abi:\w+\])?\()")
        numbers = set(statement_lines(rule.statements, source) if rule.statements else ())
        numbers.update(number for number, names in functions.items()
                       if path in rule.files or (rule.functions and all(map(own.search, names))))
        reasons.update(dict.fromkeys(numbers, rule.reason))
    return reasons
