"""`bench tools`: what each coding tool and variant earns in bits, and costs in decoding time."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from .clips import Clip
from .codecs import Tiny
from .curves import bd_rate
from .plots import plot_bars
from .points import Curve, PointStore, rates
from .process import BenchError
from .report import number, publish, table
from .stopwatch import Stopwatch, Trial
from .tool_rows import ROWS

PARALLEL_ENCODES = 2


@dataclass(frozen=True)
class Row:
    tool: str
    pins: tuple[str, ...]

    def codec(self, defaults: Tiny) -> Tiny:
        arguments = [word for pin in self.pins for word in ("--set", pin)]
        return replace(defaults, name="+".join([defaults.name, *self.pins]),
                       arguments=(*defaults.arguments, *arguments))

    def matches(self, pattern: str) -> bool:
        return any(fnmatchcase(text, f"*{pattern}*") for text in (self.tool, " ".join(self.pins)))


def select_rows(patterns: Sequence[str], with_version_2: bool = True) -> list[Row]:
    """A pattern that matches no row but has the form NAME=VALUE[,NAME=VALUE] is a row of its own."""
    rows = [Row(tool, tuple(pins.split())) for tool, variants in ROWS.items() for pins in variants
            if with_version_2 or patterns or not tool.startswith("version 2")]
    chosen: list[Row] = []
    for pattern in patterns or ["*"]:
        matching = [row for row in rows if row.matches(pattern)]
        if not matching and "=" not in pattern:
            raise BenchError(f"no row matches '{pattern}'; --list shows them")
        chosen += matching or [Row("other", tuple(pattern.split(",")))]
    return list(dict.fromkeys(chosen))


def encode_all(clips: Sequence[Clip], codec: Tiny, store: PointStore) -> list[Curve]:
    with ThreadPoolExecutor(PARALLEL_ENCODES) as pool:
        futures = [[pool.submit(store.point, clip, codec, qp) for qp in codec.qualities] for clip in clips]
    return [[future.result() for future in curve] for curve in futures]


def time_ratio(clips: Sequence[Clip], codec: Tiny, defaults: Tiny, store: PointStore, stopwatch: Stopwatch) -> float:
    """Of all clips and QPs joined. The defaults are timed again beside each row, so that a drift in speed cancels."""
    with TemporaryDirectory() as folder:
        test, anchor = Trial(codec, Path(folder, "test.bin"), 1), Trial(defaults, Path(folder, "anchor.bin"), 1)
        for trial in (test, anchor):
            trial.stream.write_bytes(b"".join(store.stream(clip, trial.codec, qp).read_bytes()
                                              for clip in clips for qp in codec.qualities))
        return stopwatch.ratio(test, anchor)


def changes_nothing(clips: Sequence[Clip], codec: Tiny, defaults: Tiny, store: PointStore) -> bool:
    """Whether the row only pins what is the default. One QP of each clip shows that, at a fraction of the work."""
    qp = codec.qualities[1]
    with ThreadPoolExecutor(PARALLEL_ENCODES) as pool:
        list(pool.map(lambda clip: store.point(clip, codec, qp), clips))
    return all(store.stream(clip, codec, qp).read_bytes() == store.stream(clip, defaults, qp).read_bytes()
               for clip in clips)


def benchmark(clips: Sequence[Clip], rows: Sequence[Row], defaults: Tiny, store: PointStore,
              stopwatch: Stopwatch) -> None:
    description = " ".join([defaults.name, *defaults.arguments])
    defaults = replace(defaults, name=f"tools-{defaults.preset}", arguments=(*defaults.arguments, "--threads", "1"))
    anchors = encode_all(clips, defaults, store)
    lines = []
    bars: dict[str, list[float]] = {}
    raw: list[dict[str, object]] = [{"set": [], "points": [asdict(point) for curve in anchors for point in curve]}]
    for row in rows:
        codec = row.codec(defaults)
        line = [row.tool, " ".join(f"`{pin}`" for pin in row.pins)]
        if changes_nothing(clips, codec, defaults, store):
            lines.append([*line, *[""] * len(clips), "no change", ""])
            continue
        curves = encode_all(clips, codec, store)
        savings = [bd_rate(rates(curve), rates(anchor)) for curve, anchor in zip(curves, anchors)]
        bars[" ".join(row.pins)] = savings
        ratio = time_ratio(clips, codec, defaults, store, stopwatch)
        lines.append([*line, *(number(value, "+.2f", "%") for value in (*savings, fmean(savings))),
                      number(ratio, ".2f")])
        raw.append({"set": row.pins, "time_ratio": ratio,
                    "points": [asdict(point) for curve in curves for point in curve]})
    panel = {clip.name: [savings[i] for savings in bars.values()] for i, clip in enumerate(clips)}
    plots = [plot_bars(list(bars), {"BD-rate against the defaults (%)": panel},
                       store.folder / "tools.png")] if bars else []
    publish(store.folder, "tools",
            [f"BD-rate and one-thread decoding time of each setting against the defaults of `{description}`. "
             "A positive BD-rate is a loss: for a tool that is turned off, it is what the tool earns. "
             "No change means the same streams as the defaults give.",
             table(["tool", "--set", *(clip.name for clip in clips), "mean", "decoding time"], lines, text_columns=2),
             *plots], raw)
