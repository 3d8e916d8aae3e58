"""`bench resize`: what `--resize auto` saves at low rates, and how it follows a link that narrows."""

import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

from .clips import Clip, picture_psnrs
from .codecs import Tiny
from .curves import bd_rate
from .plots import Line, plot_curves
from .points import PointStore, rates
from .process import output_of, run
from .report import number, publish, table

QPS = (37, 42, 47, 51)


def link_lines(clip: Clip, defaults: Tiny, kbps: float, folder: Path) -> dict[str, dict[str, Line]]:
    """Halfway, the link falls to a quarter. One stream follows by itself, and one starts anew at half the size."""
    at = clip.frames // 2
    ways: dict[str, list[str]] = {
        "--resize auto": ["--resize", "auto"], "the same size": [],
        "a key picture": ["--key-at", str(at), "--resize-at", f"{at}:{clip.width // 2}x{clip.height // 2}"]}
    panels: dict[str, dict[str, Line]] = {"luma PSNR (dB)": {}, "kbit": {}}
    stream = folder / "link.bin"
    for name, words in ways.items():
        run([defaults.programs / "tinyenc", clip.path, "-o", stream, "--preset", defaults.preset, "--gop",
             "low-delay-b",
             "--keyint", "0", "--bitrate", f"{kbps:.0f}", "--bitrate-at", f"{at}:{kbps / 4:.0f}", *words])
        pictures = json.loads(output_of([defaults.programs / "tinydec", stream, "--stats", "--json"]))["pictures"]
        panels["luma PSNR (dB)"][name] = list(enumerate(picture_psnrs(clip, defaults.decode_to_stdout(stream))))[1:]
        panels["kbit"][name] = [(picture["picture"], picture["bits"] / 1000) for picture in pictures[1:]]
    return panels


def benchmark(clips: Sequence[Clip], defaults: Tiny, store: PointStore) -> None:
    fixed = replace(defaults, name="one size", qualities=QPS)
    resized = replace(fixed, name="tinyenc --resize auto", arguments=(*fixed.arguments, "--resize", "auto"))
    curves = {clip.name: {codec.name: store.curve(clip, codec) for codec in (fixed, resized)} for clip in clips}
    rows = [[name, number(bd_rate(rates(two[resized.name]), rates(two[fixed.name])), "+.1f", "%"),
             f"{sum(point.cpu for point in two[resized.name]) / sum(point.cpu for point in two[fixed.name]):.2f}"]
            for name, two in curves.items()]
    panels = {name: {codec: [(point.kbps, point.psnr) for point in curve] for codec, curve in two.items()}
              for name, two in curves.items()}
    link = link_lines(clips[0], defaults, 1.5 * curves[clips[0].name][fixed.name][0].kbps, store.folder)
    publish(store.folder, "resize",
            [f"`--resize auto` against one size, at QP {QPS[0]} to {QPS[-1]}, after `--output-size sequence`:",
             table(["clip", "BD-rate", "encoding time"], rows),
             plot_curves(panels, "kbit/s", "PSNR, 6:1:1 (dB)", store.folder / "resize.png"),
             f"{clips[0].name}, when the link falls to a quarter:",
             plot_curves(link, "picture", "", store.folder / "link.png")],
            {"points": [asdict(point) for two in curves.values() for curve in two.values() for point in curve],
             "link": link})
