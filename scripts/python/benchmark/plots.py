"""The two kinds of plot: curves, and bars. Each has one panel for a clip, or for a measure."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

Line = Sequence[tuple[float, float]]


def plot_curves(panels: Mapping[str, Mapping[str, Line]], xlabel: str, ylabel: str, path: Path) -> str:
    """Rates go on a logarithmic axis. It returns the Markdown that shows the plot."""
    columns = min(len(panels), 3)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(5 * columns, 3.6 * rows), layout="constrained")
    for index, (title, lines) in enumerate(panels.items()):
        axes = figure.add_subplot(rows, columns, index + 1, xlabel=xlabel, ylabel=ylabel)
        axes.set_title(title, parse_math=False)
        for name, line in lines.items():
            axes.plot(*zip(*line), ("o-" if name.startswith("tiny") else ".--") if len(line) < 10 else "-", label=name)
        if xlabel == "kbit/s":
            axes.set_xscale("log")
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.xaxis.set_major_formatter("{x:g}")
            axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    figure.savefig(path, dpi=80)
    return f"![{ylabel} by {xlabel}]({path.name})"


def plot_bars(rows: Sequence[str], panels: Mapping[str, Mapping[str, Sequence[float]]], path: Path) -> str:
    """A panel is named for its measure, and has a value for each clip and row."""
    figure = Figure(figsize=(3 + 4.5 * len(panels), 1 + 0.4 * len(rows)), layout="constrained")
    for axes, (measure, clips) in zip(figure.subplots(1, len(panels), sharey=True, squeeze=False)[0], panels.items()):
        height = 0.8 / len(clips)
        for index, (clip, values) in enumerate(clips.items()):
            axes.barh([row - 0.4 + (index + 0.5) * height for row in range(len(rows))], values, height, label=clip)
        axes.set_yticks(range(len(rows)), rows)
        axes.set_ylim(len(rows) - 0.5, -0.5)
        axes.set_xlabel(measure)
        axes.grid(alpha=0.3, axis="x")
    axes.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    figure.savefig(path, dpi=80)
    return f"![{', '.join(panels)}]({path.name})"
