"""`bench rate`: how close rate control lands on hard clips, and what it costs against a fixed QP, beside x264."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from .clips import Clip, quality_of, read_clip
from .codecs import KEYINT, X264, Codec, Tiny
from .process import FFMPEG, Command, progress, run
from .report import number, publish, table

SCENE_SIZE = "176x144"
SCENE_KBPS = 60
BURST_KBPS = 100
BURST_NOISE = "noise=alls=60:allf=t:enable='between(n,245,264)'"
# A given clip is coded at the rate that tinyenc reaches at this QP.
TARGET_QP = 33
# The curve of constant quality is measured at multiples of this step, as far as it is needed.
CURVE_STEP = 4
HIGHEST_QUALITY_VALUE = 48
# The QP or CRF under a cap, which asks for far more than the cap allows.
GREEDY_QP = 20


@dataclass(frozen=True)
class Case:
    """One way to code one clip. Both encoders spell the options of rate control nearly alike."""

    clip: Clip
    mode: str
    kbps: int
    buffer_kbit: int = 0
    live: bool = False
    two_passes: bool = False
    capped_qp: bool = False


@dataclass(frozen=True)
class Point:
    kbps: float
    psnr: float


class Runner:
    """Runs one encoder."""

    def __init__(self, codec: Codec, folder: Path) -> None:
        self.codec = codec
        self.stream = folder / f"rate{codec.suffix}"
        self.stats = folder / "rate.stats"
        self.curves: dict[tuple[str, bool, int], Point] = {}

    def command(self, clip: Clip, live: bool, arguments: Sequence[str | Path]) -> Command:
        if isinstance(self.codec, Tiny):
            return [self.codec.programs / "tinyenc", clip.path, "-o", self.stream, "-q", "--preset", self.codec.preset,
                    *(("--gop", "low-delay-b") if live else ()), *self.codec.arguments, *arguments]
        # x264's VBV gives the same stream each time only on one thread.
        return ["x264", "--preset", self.codec.preset, "--tune", "psnr,zerolatency" if live else "psnr", "--keyint",
                KEYINT, "--threads", "1", "--demuxer", "y4m", "-o", self.stream, clip.path, *arguments]

    def quality_option(self, value: int) -> list[str]:
        """tinyenc's --qp includes MB-tree, as x264's --crf does."""
        return ["--qp" if isinstance(self.codec, Tiny) else "--crf", str(value)]

    def measure(self, clip: Clip) -> Point:
        """The PSNR is from the squared errors of Y, U and V weighted 6:1:1, as in tinyenc's closing line."""
        psnrs, _ = quality_of(clip, self.codec.decode_to_stdout(self.stream))
        error = sum(weight * 10**(-psnr / 10) for weight, psnr in zip((6, 1, 1), psnrs)) / 8
        return Point(clip.kilobits_per_second(self.stream.stat().st_size), -10 * math.log10(error))

    def fixed(self, clip: Clip, live: bool, value: int) -> Point:
        key = (clip.name, live, value)
        if key not in self.curves:
            run(self.command(clip, live, self.quality_option(value)))
            self.curves[key] = self.measure(clip)
        return self.curves[key]

    def fixed_kbps_at(self, clip: Clip, live: bool, psnr: float) -> float:
        """The rate of a fixed QP at this PSNR, between the two nearest points of its curve; NaN beyond the curve."""
        value = TARGET_QP // CURVE_STEP * CURVE_STEP
        while 0 < value < HIGHEST_QUALITY_VALUE:
            fine, coarse = self.fixed(clip, live, value), self.fixed(clip, live, value + CURVE_STEP)
            if coarse.psnr <= psnr <= fine.psnr and coarse.psnr < fine.psnr:
                return fine.kbps * math.pow(coarse.kbps / fine.kbps, (fine.psnr - psnr) / (fine.psnr - coarse.psnr))
            value += -CURVE_STEP if psnr > fine.psnr else CURVE_STEP
        return math.nan

    def controlled(self, case: Case) -> Point:
        arguments = self.quality_option(GREEDY_QP) if case.capped_qp else ["--bitrate", str(case.kbps)]
        if case.buffer_kbit:
            prefix = "--" if isinstance(self.codec, Tiny) else "--vbv-"
            arguments += [f"{prefix}maxrate", str(case.kbps), f"{prefix}bufsize", str(case.buffer_kbit)]
        passes = [["--pass", each, "--stats", str(self.stats)] for each in "12"] if case.two_passes else [[]]
        for own in passes:
            self.stream.unlink(missing_ok=True)
            # tinyenc's status is 1 if it misses the rate. The stream is whole then, and the miss is what is measured.
            tolerant = ["sh", "-c", '"$@" || test $? = 1', "sh"] if isinstance(self.codec, Tiny) else []
            run([*tolerant, *self.command(case.clip, case.live, [*arguments, *own])])
        return self.measure(case.clip)


def usual_cases(clip: Clip, kbps: int, live_kbps: int) -> list[Case]:
    return [Case(clip, "one pass", kbps), Case(clip, "two passes", kbps, two_passes=True),
            Case(clip, "live", live_kbps, live=True)]


def hard_cases(programs: Path, folder: Path) -> list[Case]:
    """Makes the clips: gears under a cap, gears that stand still, and gears with a burst of noise near the end."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = {name: folder / f"{name}.y4m" for name in ("capped", "still", "burst")}
    gears: Command = [programs / "tinyscene", "gears", "--size", SCENE_SIZE, "--frames", "300"]
    run([*gears, "-o", paths["capped"]])
    run([*gears, "--speed", "0", "--noise", "0", "-o", paths["still"]])
    run([*FFMPEG, "-i", paths["capped"], "-frames:v", "280", "-vf", BURST_NOISE, paths["burst"]])
    capped, still, burst = (read_clip(name, path) for name, path in paths.items())
    constant_rate = Case(capped, "rate, 1 s VBV", SCENE_KBPS, SCENE_KBPS)
    return [replace(constant_rate, mode=f"QP {GREEDY_QP}, 1 s VBV", capped_qp=True), constant_rate,
            Case(still, "rate, 0.5 s VBV", SCENE_KBPS, SCENE_KBPS // 2), *usual_cases(burst, BURST_KBPS, BURST_KBPS)]


def benchmark(clips: Sequence[Clip], ours: Tiny, folder: Path) -> None:
    cases = hard_cases(ours.programs, folder / "clips")
    runners = [Runner(ours, folder), Runner(X264("x264-medium", "medium"), folder)]
    for clip in clips:
        kbps, live_kbps = (max(1, round(runners[0].fixed(clip, live, TARGET_QP).kbps)) for live in (False, True))
        cases += usual_cases(clip, kbps, live_kbps)
    rows, raw = [], []
    for case in cases:
        progress(f"{case.clip.name}: {case.mode}")
        row = [case.clip.name, case.mode, str(case.kbps)]
        for runner in runners:
            point = runner.controlled(case)
            miss = 100 * (point.kbps / case.kbps - 1)
            # A fixed QP ignores the VBV, so it is no measure for a stream that has one.
            fixed = math.nan if case.buffer_kbit else runner.fixed_kbps_at(case.clip, case.live, point.psnr)
            cost = 100 * (point.kbps / fixed - 1)
            row += [number(miss, "+.1f", "%"), number(point.psnr, ".2f"), number(cost, "+.1f", "%")]
            raw.append({"clip": case.clip.name, "mode": case.mode, "codec": runner.codec.name, "target": case.kbps,
                        **asdict(point), "cost": None if math.isnan(cost) else cost})
        rows.append(row)
    heading = ["clip", "mode", "kbit/s"]
    for runner in runners:
        heading += [f"{runner.codec.name}: miss", "dB", "cost"]
    publish(folder, "rate",
            ["The miss is against the rate that was asked for. The cost is the extra bits over the same encoder's "
             "fixed QP (for x264, CRF) at equal PSNR.", table(heading, rows, text_columns=2)], raw)
