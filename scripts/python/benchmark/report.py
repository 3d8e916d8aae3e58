"""Markdown tables and JSON files of results."""

import json
import math
import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .process import progress


def table(heading: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    """The first columns hold text and are aligned left; the rest hold numbers."""
    cells = [[cell.replace("|", "\\|") for cell in row] for row in (heading, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells)]
    lines = [[cell.ljust(width) if i < text_columns else cell.rjust(width)
              for i, (cell, width) in enumerate(zip(row, widths))] for row in cells]
    lines.insert(1, ["-" * (width - 1) + ("-" if i < text_columns else ":") for i, width in enumerate(widths)])
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def number(value: float, form: str, unit: str = "") -> str:
    """NaN stands for a comparison of two curves that have no PSNR in common."""
    return "n/a" if math.isnan(value) else f"{value:{form}}{unit}"


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return f"Measured on {model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores."


def publish(folder: Path, name: str, paragraphs: Sequence[str], raw: object) -> None:
    """Prints the report, and writes it as NAME.md with the raw measurements in NAME.json."""
    text = "\n\n".join([*paragraphs, machine()]) + "\n"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.md").write_text(text)
    (folder / f"{name}.json").write_text(json.dumps(raw, indent=1) + "\n")
    print(text, end="", flush=True)
    progress(f"Wrote {folder / name}.md and {name}.json")
