"""Source clips as 8-bit 4:2:0 Y4M files, and the quality of a decoded stream against one."""

import math
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .process import FFMPEG, BenchError, Command, failure, run

CHROMA_420 = {"420", "420jpeg", "420mpeg2", "420paldv"}

Samples = NDArray[np.float32]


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


def decoded_pairs(clip: Clip, decode_to_stdout: Command, depth: int = 8) -> Iterator[tuple[Samples, Samples]]:
    """Each source picture with the decoded one, paired by their order, both on the scale of 8 bits."""
    sample = np.dtype("u1" if depth == 8 else "<u2")
    with tempfile.TemporaryFile() as messages:
        with subprocess.Popen(decode_to_stdout, stdout=subprocess.PIPE, stderr=messages) as decoder:
            assert decoder.stdout is not None
            compared = 0
            for source in y4m_pictures(clip.path):
                decoded = decoder.stdout.read(len(source) * sample.itemsize)
                if len(decoded) < len(source) * sample.itemsize:
                    break
                compared += 1
                yield (np.frombuffer(source, np.uint8).astype(np.float32),
                       np.frombuffer(decoded, sample).astype(np.float32) / np.float32(1 << depth - 8))
            surplus = decoder.stdout.read()
        if decoder.returncode != 0:
            messages.seek(0)
            raise failure(decode_to_stdout, decoder.returncode, messages.read())
    if compared < clip.frames or surplus:
        raise BenchError(f"a stream of {clip.name} does not decode to {clip.frames} pictures of the source's size")


def psnr_of(squared_error: float, samples: int) -> float:
    """An exact plane counts as one sample off by one, which keeps its PSNR finite."""
    return 10 * math.log10(255**2 * samples / max(squared_error, 1))


def picture_psnrs(clip: Clip, decode_to_stdout: Command) -> list[float]:
    """Of luma."""
    size = clip.width * clip.height
    return [psnr_of(float(np.square(source[:size] - decoded[:size]).sum(dtype=np.float64)), size)
            for source, decoded in decoded_pairs(clip, decode_to_stdout)]


def ssim_of(a: Samples, b: Samples) -> float:
    """Of two planes, over windows of 8x8 that lie 4 apart, as in x264 and ffmpeg."""
    def means(plane: Samples) -> NDArray[np.float64]:
        rows = sum(plane[i:plane.shape[0] // 4 * 4:4] for i in range(4))
        cells = np.asarray(sum(np.asarray(rows)[:, i:plane.shape[1] // 4 * 4:4] for i in range(4)), np.float64)
        return np.asarray((cells[1:, 1:] + cells[:-1, 1:] + cells[1:, :-1] + cells[:-1, :-1]) / 64)

    if min(a.shape) < 8:
        return math.nan
    mean_a, mean_b = means(a), means(b)
    product, squares = mean_a * mean_b, mean_a**2 + mean_b**2
    c1, c2 = (0.01 * 255)**2 / 64, (0.03 * 255)**2 * 63 / 64
    return float(np.mean((2 * product + c1) * (2 * (means(a * b) - product) + c2)
                         / ((squares + c1) * (means(a * a + b * b) - squares + c2))))


def quality_of(clip: Clip, decode_to_stdout: Command, depth: int = 8) -> tuple[list[float], float]:
    """The PSNR of Y, U and V, each from its squared error over the whole clip; and luma's mean SSIM, in dB."""
    sizes = plane_sizes(clip.width, clip.height)
    errors = [0.0, 0.0, 0.0]
    ssim = 0.0
    for source, decoded in decoded_pairs(clip, decode_to_stdout, depth):
        for plane, squares in enumerate(np.split(np.square(source - decoded), [sizes[0], sizes[0] + sizes[1]])):
            errors[plane] += float(squares.sum(dtype=np.float64))
        ssim += ssim_of(*(picture[:sizes[0]].reshape(clip.height, -1) for picture in (source, decoded))) / clip.frames
    return [psnr_of(error, size * clip.frames) for size, error in zip(sizes, errors)], -10 * math.log10(1 + 1e-9 - ssim)
