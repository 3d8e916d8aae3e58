"""`bench loss`: the quality that arrives when slices are lost, beside x264's at equal size."""

import math
import random
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean

from model.bits import SLICE, read_unit

from .clips import Clip, picture_psnrs
from .codecs import Codec, Tiny, X264
from .curves import psnr_gain
from .plots import plot_curves
from .process import FFMPEG, Command, progress, run
from .report import number, publish, table

SLICES = 4
SWEEP = 8
PATTERNS = 8
ACCESS_UNIT_DELIMITER = b"\0\0\0\1\x09\xf0"
RULES = [*(f"substitution_rule={rule}" for rule in ("copy", "mean", "weighted", "constant")),
         *(f"dc_rule={rule}" for rule in ("all_groups", "top_left", "single", "constant")),
         "selective_dc_flag=0", "constrained_intra_flag=0"]


class ResilientX264(X264):
    def encode(self, source: Path, quality: int, stream: Path) -> Command:
        return ["x264", "--preset", self.preset, "--tune", "zerolatency,psnr", "--crf", str(quality), "--threads", "1",
                "--intra-refresh", "--keyint", str(SWEEP), "--constrained-intra", "--slices", str(SLICES),
                "--demuxer", "y4m", "-o", stream, source]

    def decode_to_stdout(self, stream: Path) -> Command:
        """ffmpeg conceals only with one thread."""
        return [*FFMPEG, "-threads", "1", "-i", stream, "-fps_mode", "passthrough", "-f", "rawvideo", "-"]


@dataclass(frozen=True)
class ConcealedTiny(Tiny):
    def decode_to_stdout(self, stream: Path) -> Command:
        """A concealed stream still gives exit status 1."""
        return ["sh", "-c", '"$@" --conceal || test $? = 1', "sh", *super().decode_to_stdout(stream)]


def pieces(stream: bytes, codec: Codec) -> Iterator[tuple[bytes, bool]]:
    """The units of a stream, and whether each is a slice."""
    if isinstance(codec, Tiny):
        start = 0
        while start < len(stream):
            unit = read_unit(stream, start)
            yield stream[start:unit.end], unit.unit_type == SLICE
            start = unit.end
        return
    for nal in re.split(rb"\0?\0\0\x01", stream)[1:]:
        is_slice = nal[0] & 31 in (1, 5)
        if is_slice and nal[1] & 128:  # A picture's first. Without a delimiter, its loss would join two pictures.
            yield ACCESS_UNIT_DELIMITER, False
        yield b"\0\0\0\1" + nal, is_slice


def with_losses(stream: bytes, codec: Codec, percent: float, seed: int) -> bytes:
    """A seed loses the same slices of every codec. The first picture always arrives, and some of every other."""
    dice = random.Random(seed)
    arrived = []
    slices = 0
    for piece, is_slice in pieces(stream, codec):
        if is_slice and slices % SLICES == 0:
            lost = [slices > 0 and 100 * dice.random() < percent for _ in range(SLICES)]
        if not is_slice or not lost[slices % SLICES] or all(lost):
            arrived.append(piece)
        slices += is_slice
    return b"".join(arrived)


def measure(clip: Clip, codec: Codec, quality: int, percent: float, folder: Path) -> tuple[float, float]:
    """The mean luma PSNR of the pictures that are shown, and the bit rate that was sent."""
    stream = folder / f"{clip.name}-{quality}{codec.suffix}"
    run(codec.encode(clip.path, quality, stream))
    sent = stream.read_bytes()
    psnrs: list[float] = []
    for seed in range(PATTERNS):
        stream.write_bytes(with_losses(sent, codec, percent, seed))
        psnrs += picture_psnrs(clip, codec.decode_to_stdout(stream))
    progress(f"{clip.name} {codec.name} at {quality}: {len(sent)} bytes, {fmean(psnrs):.2f} dB")
    return fmean(psnrs), clip.kilobits_per_second(len(sent))


def benchmark(clips: Sequence[Clip], defaults: Tiny, percent: float, rules: bool, folder: Path) -> None:
    def tiny(name: str, *arguments: str) -> Tiny:
        return ConcealedTiny(name, defaults.preset, defaults.programs,
                             ("--intra-refresh", str(SWEEP), "--keyint", "0", "--slices", f"1x{SLICES}", "--threads",
                              "1",
                              *defaults.arguments, *arguments), qualities=(22, 29, 36))

    expecting = tiny("tinyenc --expect-loss", "--expect-loss", f"{percent:g}")
    codecs = [ResilientX264("x264", "medium"), tiny("tinyenc"), expecting]
    codecs += [replace(expecting, name=rule, arguments=(*expecting.arguments, "--set", rule)) for rule in RULES
               if rules]
    (folder / "loss").mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(2) as pool:
        curves = {codec.name: {clip.name: list(pool.map(lambda q: measure(clip, codec, q, percent, folder / "loss"),
                                                        codec.qualities)) for clip in clips} for codec in codecs}

    def gains(tests: Sequence[Codec], anchor: Codec) -> str:
        rows = {test.name: [psnr_gain(curve, curves[anchor.name][clip]) for clip, curve in curves[test.name].items()]
                for test in tests}
        return table(["", *(clip.name for clip in clips), "mean"],
                     ([name, *(number(gain, "+.2f") for gain in (*row, math.fsum(row) / len(row)))]
                      for name, row in rows.items()))

    panels = {clip.name: {codec.name: [(rate, psnr) for psnr, rate in curves[codec.name][clip.name]]
                          for codec in codecs[:3]} for clip in clips}
    publish(folder, "loss",
            [f"With {percent:g}% of slices lost: dB of luma PSNR more than x264 at equal size.",
             gains(codecs[1:3], codecs[0]),
             *(["Each `--set`, against `--expect-loss` alone:", gains(codecs[3:], expecting)] if rules else []),
             plot_curves(panels, "kbit/s", "luma PSNR that arrives (dB)", folder / "loss.png")], curves)
