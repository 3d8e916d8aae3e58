"""`bench modes`: how often each rule's list holds the mode, and what a mode then costs, on intra pictures."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from .clips import Clip
from .codecs import Tiny
from .plots import plot_bars
from .process import output_of, run
from .report import publish, table

QP = 29
MODE_ELEMENTS = ("mpm_flag", "mpm_idx", "rem_mode")
ROWS = [*(f"mpm_rule={rule}" for rule in ("adjacent", "default", "neighbours", "table", "history")),
        "mpm_miss_rule=direct", "mpm_count=2", "mpm_count=3", "mpm_count=4"]
MEASURES = ("hit rate (%)", "bits for a mode", "share of the stream (%)")


def measure(clip: Clip, defaults: Tiny, pin: str, stream: Path) -> tuple[float, float, float]:
    run(replace(defaults, arguments=(*defaults.arguments, "--gop", "intra", "--set", pin)).encode(clip.path, QP,
                                                                                                  stream))
    stats = json.loads(output_of([defaults.programs / "tinydec", stream, "--stats", "--json"]))
    modes = stats["elements"]["mpm_flag"]["count"]
    bits = sum(stats["elements"].get(name, {"bits": 0})["bits"] for name in MODE_ELEMENTS)
    return 100 * stats["elements"]["mpm_idx"]["count"] / modes, bits / modes, 100 * bits / stats["bits"]


def benchmark(clips: Sequence[Clip], defaults: Tiny, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    results = {clip.name: [measure(clip, defaults, pin, folder / "modes.bin") for pin in ROWS] for clip in clips}
    rows = [[f"`{pin}`", *(f"{fmean(values[row][i] for values in results.values()):.2f}" for i in range(len(MEASURES)))]
            for row, pin in enumerate(ROWS)]
    panels = {name: {clip: [row[i] for row in values] for clip, values in results.items()}
              for i, name in enumerate(MEASURES[:2])}
    publish(folder, "modes",
            [f"Luma modes of intra pictures at QP {QP}, as a mean of the clips:", table(["--set", *MEASURES], rows),
             plot_bars(ROWS, panels, folder / "modes.png")], results)
