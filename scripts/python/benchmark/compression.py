"""`bench compression`: BD-rate and encoding time of each codec on each clip."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from statistics import fmean

from .clips import Clip
from .codecs import Codec, versions_line
from .curves import Costs, bd_rate
from .plots import plot_curves
from .points import Curve, PointStore, rates
from .report import number, publish, table

RATE_ANCHOR = "x264-medium"
TIME_ANCHORS = ("x265-medium", "x265-veryslow")

Results = dict[str, dict[str, Curve]]  # by codec, then by clip


def table_with_mean(clips: Sequence[str], rows: dict[str, list[float]], form: str, unit: str = "") -> str:
    return table(["codec", *clips, "mean"],
                 ([codec, *(number(value, form, unit) for value in (*row, fmean(row)))] for codec, row in rows.items()))


def tables(clips: Sequence[str], results: Results) -> list[str]:
    def savings(costs: Callable[[Curve], Costs], anchor: str) -> str:
        return table_with_mean(clips, {
            codec: [bd_rate(costs(curves[clip]), costs(results[anchor][clip])) for clip in clips]
            for codec, curves in results.items() if codec != anchor}, "+.1f", "%")

    seconds = {codec: [sum(point.wall for point in curves[clip]) for clip in clips]
               for codec, curves in results.items()}
    cpu = {codec: [sum(point.cpu for point in curves[clip]) for clip in clips] for codec, curves in results.items()}
    paragraphs = []
    for anchor in (anchor for anchor in (RATE_ANCHOR, "svtav1-6") if anchor in results):
        paragraphs += [f"BD-rate against {anchor}, by whole-clip PSNR weighted 6:1:1 (lower is better):",
                       savings(rates, anchor), "And by SSIM:",
                       savings(lambda curve: [(point.ssim, point.kbps) for point in curve], anchor)]
    paragraphs += ["Seconds to encode the four rate points:", table_with_mean(clips, seconds, ".1f"),
                   "Seconds of CPU time, over all threads:", table_with_mean(clips, cpu, ".1f")]
    for anchor in (anchor for anchor in TIME_ANCHORS if anchor in seconds):
        for name, times in (("Encoding time", seconds), ("CPU time", cpu)):
            ratios = {codec: [time / anchor_time for time, anchor_time in zip(row, times[anchor])]
                      for codec, row in times.items() if codec != anchor}
            paragraphs += [f"{name} as a multiple of {anchor}'s:", table_with_mean(clips, ratios, ".2f")]
    return paragraphs


def benchmark(clips: Sequence[Clip], codecs: Sequence[Codec], store: PointStore) -> None:
    results = {codec.name: {clip.name: store.curve(clip, codec) for clip in clips} for codec in codecs}
    panels = {clip.name: {codec: [(point.kbps, point.psnr) for point in curves[clip.name]]
                          for codec, curves in results.items()} for clip in clips}
    plot = plot_curves(panels, "kbit/s", "PSNR, 6:1:1 (dB)", store.folder / "compression.png")
    raw = [asdict(point) | {"psnr": point.psnr}
           for curves in results.values() for curve in curves.values() for point in curve]
    publish(store.folder, "compression", [*tables([clip.name for clip in clips], results), plot,
                                          versions_line(codecs)], raw)
