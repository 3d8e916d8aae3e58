"""Rate points: one clip encoded by one codec at one quality, kept on disk as a stream with its measurements."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .clips import Clip, quality_of
from .codecs import Codec, Tiny
from .curves import Costs
from .process import progress, run


@dataclass(frozen=True)
class Point:
    clip: str
    codec: str
    quality: int
    size: int  # bytes
    kbps: float
    psnr_yuv: list[float]
    ssim: float  # dB
    wall: float  # seconds of encoding
    cpu: float

    @property
    def psnr(self) -> float:
        y, u, v = self.psnr_yuv
        return (6 * y + u + v) / 8


Curve = list[Point]


def rates(curve: Curve) -> Costs:
    return [(point.psnr, point.kbps) for point in curve]


@dataclass(frozen=True)
class PointStore:
    folder: Path
    reuse: bool  # whether the points of earlier runs count too
    fresh: set[Path] = field(default_factory=set)

    def stream(self, clip: Clip, codec: Codec, quality: int) -> Path:
        return self.folder / "streams" / clip.name / f"{codec.name}-{quality}{codec.suffix}"

    def curve(self, clip: Clip, codec: Codec) -> Curve:
        return [self.point(clip, codec, quality) for quality in codec.qualities]

    def point(self, clip: Clip, codec: Codec, quality: int) -> Point:
        stream = self.stream(clip, codec, quality)
        record = stream.with_suffix(".json")
        origin = fingerprint(clip, codec, quality)
        if (self.reuse or stream in self.fresh) and stream.exists() and record.exists():
            saved = json.loads(record.read_text())
            if saved["origin"] == origin and "ssim" in saved["point"]:
                return Point(**saved["point"])
        stream.parent.mkdir(parents=True, exist_ok=True)
        record.unlink(missing_ok=True)
        point = measure(clip, codec, quality, stream)
        record.write_text(json.dumps({"origin": origin, "point": asdict(point)}) + "\n")
        self.fresh.add(stream)
        return point


def measure(clip: Clip, codec: Codec, quality: int, stream: Path) -> Point:
    timing = run(codec.encode(clip.path, quality, stream))
    size = stream.stat().st_size
    point = Point(clip.name, codec.name, quality, size, clip.kilobits_per_second(size),
                  *quality_of(clip, codec.decode_to_stdout(stream), codec.depth), timing.wall, timing.cpu)
    progress(f"{clip.name} {codec.name} at {quality}: {point.kbps:.1f} kbit/s, {point.psnr:.3f} dB, "
             f"{timing.wall:.1f} s ({timing.cpu:.1f} s of CPU)")
    return point


def fingerprint(clip: Clip, codec: Codec, quality: int) -> str:
    """Changes with the clip, the options and our own encoder's build, so that a stale point is never reused."""
    options = [word for word in codec.encode(Path(), quality, Path()) if isinstance(word, str)]
    digest = hashlib.sha256(repr((options, clip.frames)).encode())
    with clip.path.open("rb") as file:
        digest.update(file.read(1 << 22))
    if isinstance(codec, Tiny):
        digest.update((codec.programs / "tinyenc").read_bytes())
    return digest.hexdigest()
