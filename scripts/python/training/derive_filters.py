"""Writes libdec/inter/designed_filters.inc: the interpolation filters of version 2 that come from formulas."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

TARGET = Path(__file__).resolve().parents[3] / "libdec/inter/designed_filters.inc"
OFFSETS = np.arange(-4, 6)
LENGTHS = (4, 6, 8, 10)
PHASES = range(1, 9)
Taps = NDArray[np.float64]


def within(length: int) -> Taps:
    return np.where(abs(OFFSETS - 0.5) < length / 2, 1.0, 0.0)


def lanczos(length: int, phase: int) -> Taps:
    distance = OFFSETS - phase / 16
    taps: Taps = np.sinc(distance) * np.sinc(distance / (length / 2)) * within(length)
    return np.asarray(taps / taps.sum())


def sharp(length: int, phase: int) -> Taps:
    """The least error over a wide band, among the filters that keep flat areas and ramps exact."""
    band = 1 - 1.6 / length
    used = OFFSETS[within(length) > 0]
    exact = np.array([np.ones(length), used])
    system = np.block([[np.sinc(band * (used[:, None] - used)), exact.T], [exact, np.zeros((2, 2))]])
    taps = np.linalg.solve(system, [*np.sinc(band * (used - phase / 16)), 1, phase / 16])[:length]
    return np.pad(taps, (10 - length) // 2)


def difference(pattern: list[int], phase: int) -> Taps:
    """A pattern about the sample before the phase, blended into the same about the sample after it."""
    before = np.pad(np.array(pattern, float), (4 - len(pattern) // 2, 5 - len(pattern) // 2))
    blend: Taps = (1 - phase / 16) * before + phase / 16 * np.roll(before, 1)
    return blend


def basis(length: int, phase: int) -> list[Taps]:
    second = difference([1, -2, 1], phase) / 32
    fourth = difference([1, -4, 6, -4, 1], phase) / 64 * (length > 4)
    return [sharp(length, phase) - lanczos(length, phase), (lanczos(4, phase) - lanczos(length, phase)) / 2,
            second * phase * (16 - phase) / 64, second, fourth]


def rounded(taps: Taps, total: int) -> list[int]:
    """Keeps the sum, by moving the taps that rounding moved most. A symmetric filter stays so."""
    whole = np.round(taps * total)
    symmetric = np.allclose(taps, taps[::-1])
    while excess := whole.sum() - total:
        tap = int(np.argmax(np.sign(excess) * (whole - taps * total)))
        whole[[tap, 9 - tap] if symmetric else [tap]] -= np.sign(excess)
    return [int(tap) for tap in whole]


def braces(rows: list[list[int]]) -> str:
    return "{" + ", ".join("{" + ",".join(map(str, row)) + "}" for row in rows) + "},\n"


def main() -> None:
    lines = ["// Written by derive_filters.py. By length 4, 6, 8 and 10, and then by phase 1 to 8.\n",
             "constexpr Taps kLanczosPhases[4][8] = {\n",
             *(braces([rounded(lanczos(length, phase), 256) for phase in PHASES]) for length in LENGTHS),
             "};\n// The five basis filters, in 1/2048.\nconstexpr Taps kFilterBasis[4][8][5] = {\n"]
    for length in LENGTHS:
        lines += ["{\n", *(braces([[round(2048 * tap) for tap in taps] for taps in basis(length, phase)])
                           for phase in PHASES), "},\n"]
    TARGET.write_text("".join(lines) + "};\n")
    print("kSharpPhases:", braces([rounded(sharp(8, phase), 64)[1:9] for phase in range(9)]), end="")


if __name__ == "__main__":
    main()
