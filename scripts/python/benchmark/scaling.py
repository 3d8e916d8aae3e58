"""`bench scaling`: how tinydec's time and memory change with threads, length, options and picture size."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import median

from .clips import Clip, read_clip
from .codecs import Tiny
from .process import FFMPEG, progress, run
from .report import number, publish, table
from .stopwatch import Stopwatch, Trial, join_copies

QP = 27
GOPS = ("random-access", "low-delay", "intra")
LARGE_PICTURES = 17
LATENCY_RUNS = 50


@dataclass
class Scaling:
    codec: Tiny
    folder: Path
    stopwatch: Stopwatch
    raw: list[dict[str, object]] = field(default_factory=list)

    def encode(self, clip: Clip, gop: str = GOPS[0]) -> Path:
        stream = self.folder / f"{clip.name}-{gop}.bin"
        progress(f"Encoding {stream.name}")
        run(replace(self.codec, arguments=(*self.codec.arguments, "--gop", gop)).encode(clip.path, QP, stream))
        return stream

    def filtered(self, clip: Clip, name: str, filters: str, pictures: int) -> Clip:
        path = self.folder / f"{name}.y4m"
        run([*FFMPEG, "-i", clip.path, "-filter_complex", filters, "-frames:v", str(pictures), path])
        return read_clip(name, path)

    def threads_row(self, clip: Clip, gop: str, stream: Path) -> list[str]:
        one, two = self.stopwatch.time([Trial(self.codec, stream, threads) for threads in (1, 2)]).values()
        self.raw.append({"clip": clip.name, "gop": gop, "one_thread_seconds": one, "two_threads_seconds": two})
        return [clip.name, gop, number(clip.frames / one, ".0f"), number(clip.frames / two, ".0f"),
                number(one / two, ".2f")]

    def wavefront_gain(self, clip: Clip) -> float:
        """Pictures of a stream would overlap. So this is one alone, less the start-up, which a tiny one shows."""
        codec = replace(self.codec, arguments=(*self.codec.arguments, "--set", "wavefront_flag=1"))
        streams = [self.folder / f"wavefront-{size}.bin" for size in ("1920x1080", "16x16")]
        for stream in streams:
            run(codec.encode(self.filtered(clip, "one", f"scale={stream.stem[10:]}", 1).path, QP, stream))
        trials = [Trial(codec, stream, threads) for threads in (1, 2) for stream in streams]
        best = [min(times) for times in zip(*([trial.seconds() for trial in trials] for _ in range(LATENCY_RUNS)))]
        self.raw.append({"clip": clip.name, "wavefront_seconds": best})
        return float((best[0] - best[1]) / (best[2] - best[3]))

    def length_row(self, clip: Clip, stream: Path) -> list[str]:
        trials = [Trial(self.codec, path, 2) for path in (stream, join_copies(stream, 10, self.folder / "long.bin"))]
        seconds = [min(trial.seconds() for _ in range(self.stopwatch.runs)) for trial in trials]
        megabytes = [trial.megabytes() for trial in trials]
        self.raw.append({"clip": clip.name, "copies": [1, 10], "seconds": seconds, "megabytes": megabytes})
        return [clip.name, *(f"{value:.3f}" for value in seconds), f"{seconds[1] / seconds[0]:.1f}",
                *(f"{value:.0f}" for value in megabytes)]

    def option_rows(self, clip: Clip, stream: Path) -> list[list[str]]:
        """Hashing and writing overlap with decoding if they add less to the wall time than to the CPU time."""
        output = self.folder / "output.yuv"
        options: dict[str, list[str | Path]] = {
            "none": [], "--md5": ["--md5"], "-o FILE": ["-o", output], "--cpu scalar": ["--cpu", "scalar"]}
        rows = []
        for name, words in options.items():
            command = [*self.codec.decode_and_discard(stream, 1), *words]
            best = min((run(command) for _ in range(self.stopwatch.runs)), key=lambda timing: timing.wall)
            self.raw.append({"clip": clip.name, "option": name, "wall_seconds": best.wall, "cpu_seconds": best.cpu})
            rows.append([name, f"{best.wall:.3f}", f"{best.cpu:.3f}"])
        output.unlink()
        return rows

    def size_rows(self, clip: Clip) -> list[list[str]]:
        """2160p is the 1080p picture four times over: enlarging it would leave less detail to decode per sample."""
        small = self.filtered(clip, "1080p", "scale=1920:1080", LARGE_PICTURES)
        large = self.filtered(small, "2160p", "split[a][b];[a][b]hstack,split[c][d];[c][d]vstack", LARGE_PICTURES)
        trials = {Trial(self.codec, self.encode(sized), 1): sized for sized in (small, large)}
        seconds = self.stopwatch.time(list(trials))
        times = [1e9 * seconds[trial] / (sized.width * sized.height * sized.frames) for trial, sized in trials.items()]
        self.raw.append({"clip": clip.name, "heights": [1080, 2160], "nanoseconds_per_sample": times})
        return [[sized.name, number(time, ".3f"), number(time / times[0], ".2f"), f"{trial.megabytes():.0f}"]
                for (trial, sized), time in zip(trials.items(), times)]

    def latency(self, clip: Clip) -> float:
        stream = self.encode(self.filtered(clip, "64x48", "scale=64:48", 9))
        milliseconds = [1000 * Trial(self.codec, stream, 2).seconds() for _ in range(LATENCY_RUNS)]
        self.raw.append({"clip": clip.name, "latency_milliseconds": milliseconds})
        return median(milliseconds)


def benchmark(clips: Sequence[Clip], codec: Tiny, folder: Path, stopwatch: Stopwatch) -> None:
    scaling = Scaling(codec, folder / "scaling", stopwatch)
    scaling.folder.mkdir(parents=True, exist_ok=True)
    streams = {(clip, gop): scaling.encode(clip, gop) for clip in clips for gop in GOPS}
    largest = max(clips, key=lambda clip: clip.width * clip.height)
    paragraphs = [
        f"Pictures a second on one-slice streams of {codec.name} at QP {QP}:",
        table(["clip", "--gop", "one thread", "two threads", "gain"],
              [scaling.threads_row(clip, gop, stream) for (clip, gop), stream in streams.items()], text_columns=2),
        "A stream, and ten copies of it joined, with two threads and start-up included:",
        table(["clip", "seconds", "seconds, 10x", "ratio", "MB", "MB, 10x"],
              [scaling.length_row(clip, streams[clip, GOPS[0]]) for clip in clips]),
        f"{largest.name} with one decoding thread and other options, start-up included:",
        table(["option", "seconds", "CPU seconds"], scaling.option_rows(largest, streams[largest, GOPS[0]])),
        f"{largest.name} at 1080p, and tiled two by two into 2160p, with one thread:",
        table(["size", "ns per luma sample", "ratio", "MB"], scaling.size_rows(largest)),
        f"One 1080p intra picture with wavefront_flag is {scaling.wavefront_gain(largest):.2f} times as fast "
        "on two threads.",
        f"Nine 64x48 pictures take {scaling.latency(largest):.1f} ms, start-up included "
        f"(the median of {LATENCY_RUNS} runs).",
    ]
    publish(folder, "scaling", paragraphs, scaling.raw)
