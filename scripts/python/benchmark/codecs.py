"""The command lines of every encoder and decoder that is measured."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from .process import FFMPEG, BenchError, Command, version_of

KEYINT = "64"


@dataclass(frozen=True)
class Codec(ABC):
    """An encoder at one preset, with the decoder that it is timed with."""

    name: str
    preset: str
    depth: int = field(default=8, kw_only=True)
    cpu: str = field(default="auto", kw_only=True)  # or "avx2", to which the decoder is then held

    @property
    def versions(self) -> list[str]:
        """Those of its encoder and its decoder."""
        return [version_of(self.name.partition("-")[0], "--version"), version_of("ffmpeg", "-version")]

    @property
    @abstractmethod
    def qualities(self) -> tuple[int, ...]:
        """The QP or CRF of each rate point."""

    @property
    @abstractmethod
    def suffix(self) -> str:
        """The extension of its streams. All are bare, with no container, so they can be joined end to end."""

    @property
    @abstractmethod
    def decoder_name(self) -> str:
        """How tables name the decoder."""

    @abstractmethod
    def encode(self, source: Path, quality: int, stream: Path) -> Command:
        """Encodes with all cores."""

    def decode_to_stdout(self, stream: Path) -> Command:
        """Writes raw YUV with no picture dropped, doubled or converted."""
        return [*FFMPEG, "-i", stream, "-fps_mode", "passthrough", "-f", "rawvideo", "-"]

    def decode_and_discard(self, stream: Path, threads: int) -> Command:
        """ffmpeg's null output takes pictures by reference, and the small probe keeps it from decoding any twice."""
        held = ["-cpuflags", "-avx512-avx512icl"] if self.cpu == "avx2" else []
        return [*FFMPEG, *held, "-probesize", "32", "-threads", str(threads), "-i", stream,
                "-fps_mode", "passthrough", "-f", "null", "-"]


class X264(Codec):
    qualities = (18, 23, 28, 33)
    suffix = ".h264"
    decoder_name = "ffmpeg H.264"

    def encode(self, source: Path, quality: int, stream: Path) -> Command:
        return ["x264", "--preset", self.preset, "--tune", "psnr", "--crf", str(quality), "--keyint", KEYINT,
                "--output-depth", str(self.depth), "--demuxer", "y4m", "-o", stream, source]


class X265(Codec):
    qualities = (18, 23, 28, 33)
    suffix = ".hevc"
    decoder_name = "ffmpeg HEVC"

    def encode(self, source: Path, quality: int, stream: Path) -> Command:
        """--no-info leaves out 2 kB of text about the encoder, which is worth several percent on a small clip."""
        return ["x265", "--preset", self.preset, "--tune", "psnr", "--crf", str(quality), "--keyint", KEYINT,
                "--output-depth", str(self.depth), "--no-info", "--y4m", "--input", source, "-o", stream]


class SvtAv1(Codec):
    qualities = (22, 33, 44, 55)
    suffix = ".obu"
    decoder_name = "dav1d"

    @property
    def versions(self) -> list[str]:
        one_picture = ("-f", "lavfi", "-i", "color=s=64x64:d=0.04", "-c:v", "libsvtav1", "-f", "null", "-")
        return [version_of(*FFMPEG, *one_picture, name="SVT-AV1"), version_of("dav1d", "--version")]

    def encode(self, source: Path, quality: int, stream: Path) -> Command:
        return [*FFMPEG, "-i", source, "-c:v", "libsvtav1", "-preset", self.preset, "-crf", str(quality),
                "-svtav1-params", "tune=1",  # PSNR
                "-pix_fmt", "yuv420p" if self.depth == 8 else "yuv420p10le", "-g", KEYINT, "-f", "obu", stream]

    def decode_to_stdout(self, stream: Path) -> Command:
        return ["dav1d", "-q", "--demuxer", "section5", "-i", stream, "--muxer", "yuv", "-o", "-"]

    def decode_and_discard(self, stream: Path, threads: int) -> Command:
        return ["dav1d", "-q", *(["--cpumask", "avx2"] if self.cpu == "avx2" else []), "--threads", str(threads),
                "--demuxer", "section5", "-i", stream, "--muxer", "null"]


@dataclass(frozen=True)
class Tiny(Codec):
    programs: Path
    arguments: tuple[str, ...] = ()
    qualities: tuple[int, ...] = field(default=(22, 27, 32, 37), kw_only=True)

    suffix = ".bin"
    decoder_name = "tinydec"

    @property
    def versions(self) -> list[str]:
        return [version_of(self.programs / "tinydec", "--version", name="Tiny")]

    def encode(self, source: Path, quality: int, stream: Path) -> Command:
        keyint = [] if any(word.startswith("--keyint") for word in self.arguments) else ["--keyint", KEYINT]
        return [self.programs / "tinyenc", source, "-o", stream, "-q", "--qp", str(quality), "--preset", self.preset,
                *keyint, *self.arguments]

    def decode_to_stdout(self, stream: Path) -> Command:
        return [self.programs / "tinydec", stream, "-q", "--output-size", "sequence", "-o", "-"]

    def decode_and_discard(self, stream: Path, threads: int) -> Command:
        return [self.programs / "tinydec", stream, "-q", "--threads", str(threads), "--cpu", self.cpu]


def versions_line(codecs: Iterable[Codec]) -> str:
    return f"Versions: {', '.join(dict.fromkeys(version for codec in codecs for version in codec.versions))}."


def parse_codec(name: str, programs: Path, tiny_arguments: tuple[str, ...]) -> Codec:
    """`name` is ENCODER-PRESET, such as x265-veryslow, and then perhaps -v2, -10bit, -ssim and -fastdecode."""
    match = re.fullmatch(r"(tiny|x264|x265|svtav1)-(\w+)(-v2)?(-10bit)?(-ssim)?(-fastdecode)?", name)
    if not match or ((match[3] or match[5] or match[6]) and match[1] != "tiny"):
        raise BenchError(f"unknown codec '{name}': expected tiny, x264, x265 or svtav1, a hyphen and a preset")
    depth = 10 if match[4] else 8
    if match[1] == "tiny":
        own = (*(("--format-version", "2") if match[3] else ()), *(("--depth", "10") if match[4] else ()),
               *(("--tune", "ssim") if match[5] else ()), *(("--fast-decode",) if match[6] else ()))
        return Tiny(name, match[2], programs, (*own, *tiny_arguments), depth=depth)
    peers: dict[str, type[X264 | X265 | SvtAv1]] = {"x264": X264, "x265": X265, "svtav1": SvtAv1}
    return peers[match[1]](name, match[2], depth=depth)
