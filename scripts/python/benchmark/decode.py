"""`bench decode`: the speed and memory of each decoder on the compression benchmark's streams, at equal PSNR."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from .clips import Clip
from .codecs import Codec, Tiny, versions_line
from .curves import Costs, common_range, cost_ratio, geometric_mean, mean_cost
from .plots import plot_curves
from .points import PointStore
from .report import number, publish, table
from .stopwatch import Stopwatch, Trial


@dataclass(frozen=True)
class Speed:
    clip: str
    codec: str
    quality: int
    threads: int
    kbps: float
    psnr: float
    pictures_per_second: float
    megabytes: float


def measure(clip: Clip, codecs: Sequence[Codec], store: PointStore, stopwatch: Stopwatch,
            thread_counts: Sequence[int]) -> list[Speed]:
    points = {Trial(codec, store.stream(clip, codec, point.quality), threads): point
              for codec in codecs for point in store.curve(clip, codec) for threads in thread_counts}
    seconds = stopwatch.time(list(points))
    return [Speed(clip.name, point.codec, point.quality, trial.threads, point.kbps, point.psnr,
                  clip.frames / seconds[trial], trial.megabytes()) for trial, point in points.items()]


def select(speeds: Sequence[Speed], clip: Clip, codec: Codec, threads: int) -> list[Speed]:
    return [speed for speed in speeds if (speed.clip, speed.codec, speed.threads) == (clip.name, codec.name, threads)]


def picture_times(speeds: Sequence[Speed]) -> Costs:
    return [(speed.psnr, 1 / speed.pictures_per_second) for speed in speeds]


def label(codec: Codec) -> str:
    return f"{codec.decoder_name} ({codec.name})"


def comparison_table(speeds: Sequence[Speed], clips: Sequence[Clip], ours: Codec, peers: Sequence[Codec]) -> str:
    rows = []
    for threads in sorted({speed.threads for speed in speeds}):
        for peer in peers:
            row, ratios = [label(peer), str(threads)], []
            for clip in clips:
                curves = [picture_times(select(speeds, clip, codec, threads)) for codec in (ours, peer)]
                our_speed, peer_speed = (1 / mean_cost(curve, *common_range(*curves)) for curve in curves)
                ratios.append(our_speed / peer_speed)
                row.append(f"{number(our_speed, '.0f')} / {number(peer_speed, '.0f')} = {number(ratios[-1], '.2f')}")
            rows.append([*row, number(geometric_mean(ratios), ".2f")])
    return table(["against", "threads", *(clip.name for clip in clips), "geometric mean"], rows)


def resource_table(speeds: Sequence[Speed], clips: Sequence[Clip], codecs: Sequence[Codec]) -> str:
    rows = []
    for codec in codecs:
        gains, memory = [], []
        for clip in clips:
            one, two = (select(speeds, clip, codec, threads) for threads in (1, 2))
            gains += [b.pictures_per_second / a.pictures_per_second for a, b in zip(one, two)]
            memory.append(" / ".join(f"{max(speed.megabytes for speed in runs):.0f}" for runs in (one, two)))
        rows.append([label(codec), number(geometric_mean(gains), ".2f"), *memory])
    return table(["decoder", "gain", *(f"{clip.name}, MB" for clip in clips)], rows)


def point_table(speeds: Sequence[Speed]) -> str:
    rows = [[speed.clip, speed.codec, str(speed.quality), str(speed.threads), f"{speed.kbps:.0f}", f"{speed.psnr:.2f}",
             number(speed.pictures_per_second, ".0f")] for speed in speeds]
    return table(["clip", "codec", "QP or CRF", "threads", "kbit/s", "PSNR", "pictures a second"], rows, text_columns=2)


def trade_offs(speeds: Sequence[Speed], clips: Sequence[Clip], codecs: Sequence[Codec], path: Path) -> list[str]:
    """Each codec's bits and decoding time over those of the first, at equal PSNR."""
    def ratios(clip: Clip, codec: Codec) -> tuple[float, float]:
        own, first = (select(speeds, clip, each, speeds[0].threads) for each in (codec, codecs[0]))
        own_rates, first_rates = ([(speed.psnr, speed.kbps) for speed in each] for each in (own, first))
        return cost_ratio(picture_times(own), picture_times(first)), cost_ratio(own_rates, first_rates)

    panels = {clip.name: {codec.name: [ratios(clip, codec)] for codec in codecs} for clip in clips}
    rows = [[codec.name, *("{1:.3f} / {0:.2f}".format(*ratios(clip, codec)) for clip in clips)] for codec in codecs[1:]]
    return [f"Bits / decoding time over those of {codecs[0].name}, at equal PSNR:",
            table(["codec", *(clip.name for clip in clips)], rows), plot_curves(panels, "decoding time", "bits", path)]


def benchmark(clips: Sequence[Clip], codecs: Sequence[Codec], store: PointStore, stopwatch: Stopwatch,
              thread_counts: Sequence[int]) -> None:
    speeds = [speed for clip in clips for speed in measure(clip, codecs, store, stopwatch, thread_counts)]
    paragraphs = []
    for ours in codecs:
        peers = [codec for codec in codecs if codec != ours]
        if peers and isinstance(ours, Tiny):
            paragraphs += [f"Pictures a second of {label(ours)} over those of each peer, at equal PSNR, as the mean "
                           "over the range of PSNR that both reach:", comparison_table(speeds, clips, ours, peers)]
    if len(codecs) > 1:
        paragraphs += trade_offs(speeds, clips, codecs, store.folder / "decode.png")
    if len(thread_counts) > 1:
        paragraphs += ["The gain from a second thread, and peak memory with one thread / with two:",
                       resource_table(speeds, clips, codecs)]
    paragraphs += [f"Pictures a second at each rate point, start-up taken out, as the median of {stopwatch.runs} "
                   f"runs, with --cpu {codecs[0].cpu}:", point_table(speeds), versions_line(codecs)]
    publish(store.folder, "decode", paragraphs, [asdict(speed) for speed in speeds])
