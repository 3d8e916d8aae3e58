"""Source clips as 8-bit 4:2:0 Y4M files, and the PSNR of a decoded stream against one."""

import math
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .process import FFMPEG, BenchError, Command, failure, run

CHROMA_420 = {"420", "420jpeg", "420mpeg2", "420paldv"}


@dataclass(frozen=True)
class Clip:
    name: str
    path: Path
    width: int
    height: int
    fps: float
    frames: int

    def kilobits_per_second(self, stream_bytes: int) -> float:
        return stream_bytes * 8 * self.fps / self.frames / 1000


def plane_sizes(width: int, height: int) -> tuple[int, int, int]:
    chroma = ((width + 1) // 2) * ((height + 1) // 2)
    return width * height, chroma, chroma


def y4m_tags(path: Path) -> dict[str, str]:
    """The header's tags by their letter; empty if the file is not Y4M."""
    with path.open("rb") as file:
        words = file.readline(4096).decode("latin-1").split()
    return {word[0]: word[1:] for word in words[1:]} if words[:1] == ["YUV4MPEG2"] else {}


def y4m_pictures(path: Path) -> Iterator[bytes]:
    tags = y4m_tags(path)
    size = sum(plane_sizes(int(tags["W"]), int(tags["H"])))
    with path.open("rb") as file:
        file.readline()
        while file.readline() and len(picture := file.read(size)) == size:
            yield picture


def read_clip(name: str, path: Path) -> Clip:
    tags = y4m_tags(path)
    numerator, denominator = map(int, tags.get("F", "0:0").split(":"))
    fps = numerator / denominator if numerator and denominator else 25
    frames = sum(1 for _ in y4m_pictures(path))
    if frames == 0:
        raise BenchError(f"{path} holds no whole picture")
    return Clip(name, path, int(tags["W"]), int(tags["H"]), fps, frames)


def open_clips(paths: Sequence[Path], folder: Path, frames: int | None = None) -> list[Clip]:
    """What is not 8-bit 4:2:0 Y4M already, or is cut to `frames` pictures, goes through ffmpeg into `folder`."""
    clips: dict[str, Clip] = {}
    for path in paths:
        name = path.stem if frames is None else f"{path.stem}-{frames}"
        if name in clips:
            raise BenchError(f"two clips are both named {name}; rename one")
        tags = y4m_tags(path)
        if frames is not None or not tags or tags.get("C", "420") not in CHROMA_420:
            converted = folder / "clips" / f"{name}.y4m"
            converted.parent.mkdir(parents=True, exist_ok=True)
            limit = [] if frames is None else ["-frames:v", str(frames)]
            run([*FFMPEG, "-i", path.resolve(), *limit, "-fps_mode", "passthrough", "-pix_fmt", "yuv420p", converted])
            path = converted
        clips[name] = read_clip(name, path.resolve())
    return list(clips.values())


def squared_error(a: bytes, b: bytes) -> int:
    difference = np.frombuffer(a, np.uint8).astype(np.int32) - np.frombuffer(b, np.uint8)
    return int(np.square(difference).sum(dtype=np.int64))


def plane_psnrs(clip: Clip, decode_to_stdout: Command) -> list[float]:
    """The PSNR of Y, U and V, each from its squared error over the whole clip. Pictures are paired by their order."""
    sizes = plane_sizes(clip.width, clip.height)
    errors = [0, 0, 0]
    with tempfile.TemporaryFile() as messages:
        with subprocess.Popen(decode_to_stdout, stdout=subprocess.PIPE, stderr=messages) as decoder:
            assert decoder.stdout is not None
            compared = 0
            for source in y4m_pictures(clip.path):
                decoded = decoder.stdout.read(len(source))
                if len(decoded) < len(source):
                    break
                compared += 1
                for plane, size in enumerate(sizes):
                    start = sum(sizes[:plane])
                    errors[plane] += squared_error(source[start:start + size], decoded[start:start + size])
            surplus = decoder.stdout.read()
        if decoder.returncode != 0:
            messages.seek(0)
            raise failure(decode_to_stdout, decoder.returncode, messages.read())
    if compared < clip.frames or surplus:
        raise BenchError(f"a stream of {clip.name} does not decode to {clip.frames} pictures of the source's size")
    # An exact plane counts as one sample off by one, which keeps its PSNR finite.
    return [10 * math.log10(255**2 * size * clip.frames / max(error, 1)) for size, error in zip(sizes, errors)]
