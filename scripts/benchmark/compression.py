"""`bench compression`: BD-rate and encoding time of each codec on each clip."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from .clips import Clip
from .codecs import Codec
from .curves import bd_rate
from .points import Curve, PointStore, rates
from .report import number, publish, table

RATE_ANCHOR = "x264-medium"
TIME_ANCHORS = ("x265-medium", "x265-veryslow")

Results = dict[str, dict[str, Curve]]  # by codec, then by clip


def table_with_mean(clips: Sequence[str], rows: dict[str, list[float]], form: str, unit: str = "") -> str:
    return table(["codec", *clips, "mean"],
                 ([codec, *(number(value, form, unit) for value in (*row, fmean(row)))] for codec, row in rows.items()))


def tables(clips: Sequence[str], results: Results) -> list[str]:
    savings = {codec: [bd_rate(rates(curves[clip]), rates(results[RATE_ANCHOR][clip])) for clip in clips]
               for codec, curves in results.items() if codec != RATE_ANCHOR}
    seconds = {codec: [sum(point.wall for point in curves[clip]) for clip in clips]
               for codec, curves in results.items()}
    cpu = {codec: [sum(point.cpu for point in curves[clip]) for clip in clips] for codec, curves in results.items()}
    paragraphs = [f"BD-rate against {RATE_ANCHOR}, by whole-clip PSNR weighted 6:1:1 (lower is better):",
                  table_with_mean(clips, savings, "+.1f", "%"),
                  "Seconds to encode the four rate points:", table_with_mean(clips, seconds, ".1f"),
                  "Seconds of CPU time, over all threads:", table_with_mean(clips, cpu, ".1f")]
    for anchor in TIME_ANCHORS:
        if anchor in seconds:
            ratios = {codec: [time / anchor_time for time, anchor_time in zip(row, seconds[anchor])]
                      for codec, row in seconds.items() if codec != anchor}
            paragraphs += [f"Encoding time as a multiple of {anchor}'s:", table_with_mean(clips, ratios, ".2f")]
    return paragraphs


def plot(clips: Sequence[Clip], results: Results, path: Path) -> None:
    columns = min(len(clips), 3)
    rows = math.ceil(len(clips) / columns)
    figure = Figure(figsize=(5 * columns, 4 * rows), layout="constrained")
    for index, clip in enumerate(clips):
        axes = figure.add_subplot(rows, columns, index + 1, xscale="log", xlabel="kbit/s", ylabel="PSNR, 6:1:1 (dB)")
        axes.set_title(f"{clip.name}, {clip.width}x{clip.height}", parse_math=False)
        for codec, curves in results.items():
            curve = curves[clip.name]
            axes.plot([point.kbps for point in curve], [point.psnr for point in curve],
                      "o-" if codec.startswith("tiny") else ".--", label=codec)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right")
    figure.savefig(path, dpi=100)


def benchmark(clips: Sequence[Clip], codecs: Sequence[Codec], store: PointStore) -> None:
    results = {codec.name: {clip.name: store.curve(clip, codec) for clip in clips} for codec in codecs}
    plot(clips, results, store.folder / "compression.png")
    raw = [asdict(point) | {"psnr": point.psnr}
           for curves in results.values() for curve in curves.values() for point in curve]
    publish(store.folder, "compression",
            [*tables([clip.name for clip in clips], results), "![Rate-distortion curves](compression.png)"], raw)
