#!/usr/bin/env python3
"""Derives the format's closed-form tables, and prints them as the C++ source holds them.

Usage: derive_tables.py quarter6 | chroma | low_pass | cosines | sines
"""

import math
import sys
from typing import Callable, Sequence


def quantise(weights: Sequence[float], total: int) -> list[int]:
    """The integers with this total that lie closest to the weights."""
    exact = [w * total / sum(weights) for w in weights]
    taps = [math.floor(e) for e in exact]
    for i in sorted(range(len(taps)), key=lambda i: taps[i] - exact[i])[:total - sum(taps)]:
        taps[i] += 1
    return taps


def sinc(x: float) -> float:
    return 1.0 if x == 0 else math.sin(math.pi * x) / (math.pi * x)


def catmull_rom(x: float) -> float:
    x = abs(x)
    return 1.5 * x**3 - 2.5 * x**2 + 1 if x < 1 else -0.5 * x**3 + 2.5 * x**2 - 4 * x + 2


def low_pass(x: float) -> float:
    """A Lanczos window on a cut-off at 2/3 of the band: midway between no scaling and a reference twice as large."""
    return sinc(x * 2 / 3) * sinc(x / 4)


def phases(kernel: Callable[[float], float], offsets: range, count: int) -> list[list[int]]:
    """Phases 0 to count/2, at a sum of 64. The others are these reversed."""
    rows = [quantise([kernel(o - p / count) for o in offsets], 64) for p in range(count // 2)]
    half = quantise([kernel(o - 0.5) for o in offsets if o <= 0], 32)
    return rows + [half + half[::-1]]


def sines(n: int) -> list[int]:
    return [round(512 * math.sqrt(n / (2 * n + 1)) * math.sin(math.pi * k / (2 * n + 1))) for k in range(n + 1)]


TABLES = {
    "quarter6": [quantise([sinc(o - 0.25) * sinc((o - 0.25) / 3) for o in range(-2, 4)], 256)],
    "chroma": phases(catmull_rom, range(-1, 3), 32),
    "low_pass": phases(low_pass, range(-3, 5), 16),
    "cosines": [[round(256 * math.sqrt(2) * math.cos(math.pi * k / 64)) for k in range(33)]],
    "sines": [sines(n) for n in (4, 8, 16)],
}

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in TABLES:
        sys.exit(__doc__)
    for row in TABLES[sys.argv[1]]:
        print("{" + ", ".join(map(str, row)) + "},")
