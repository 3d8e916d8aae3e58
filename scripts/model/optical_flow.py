"""Corrects the average of two predictions by the motion that is left between them (specification: Optical flow)."""

from typing import NamedTuple

from .conventions import Rect, Samples, clamp, clip8, cut, dot, floor_log2, paste, sign
from .elements import Pair, PredictionBlock
from .headers import ListEntry, OpticalFlowSettings
from .state import Motion, Reference


class Gradients(NamedTuple):
    x: Samples
    y: Samples


def is_eligible(settings: OpticalFlowSettings, block: PredictionBlock, motion: Motion,
                entries: list[ListEntry]) -> bool:
    _, _, w, h = block.rect
    return (len(entries) == 2
            and entries[0].ref_delta == -entries[1].ref_delta
            and not (block.affine_flag or block.sbtmvp_flag or block.ciip_flag or block.smvd_flag)
            and motion.bcw == 0
            and not any(entry.ref_weight_delta or entry.ref_offset or entry.ref_scaled_flag for entry in entries)
            and w >= 8 and h >= 8 and w * h >= settings.min_area)


def predict(settings: OpticalFlowSettings, block: Rect, motion: Motion, references: list[Reference],
            fine: list[Samples]) -> Samples:
    """The luma samples of a block, from its two fine predictions."""
    corrections = [[0] * block.w for _ in range(block.h)]
    agreed = 0
    for sub in Rect(0, 0, block.w, block.h).tiles(16):
        i0, i1 = cut(fine[0], sub), cut(fine[1], sub)
        if settings.exit_rule != "none":
            sad = sum(abs(a - b) for y in range(0, sub.h, 2) for a, b in zip(i0[y], i1[y]))
            samples = sub.w * sub.h // 2
            agrees = sad < settings.exit_threshold * samples
            unlike = settings.upper_threshold > 0 and sad > settings.upper_threshold * samples
            plain = agrees or unlike or (settings.exit_rule == "rest_of_block" and agreed >= 2)
            agreed += agrees
            if plain:
                continue
        in_picture = sub._replace(x=block.x + sub.x, y=block.y + sub.y)
        g0 = gradients(i0, references[0], in_picture, motion.mv[0])
        g1 = gradients(i1, references[1], in_picture, motion.mv[1])
        paste(corrections, sub, sub_block_corrections(settings, i0, i1, g0, g1))
    return [[clip8((a + b + correction + 64) >> 7) for a, b, correction in zip(*rows)]
            for rows in zip(fine[0], fine[1], corrections)]


def gradients(fine: Samples, reference: Reference, sub: Rect, mv: Pair) -> Gradients:
    """At the sub-block's edge they reach into a rim of whole samples."""
    moved = sub._replace(x=sub.x + ((mv[0] + 8) >> 4), y=sub.y + ((mv[1] + 8) >> 4))
    rimmed = [[sample << 6 for sample in row] for row in cut(reference.picture.planes[0], moved.grown(1))]
    paste(rimmed, Rect(1, 1, sub.w, sub.h), fine)
    columns, rows = range(1, sub.w + 1), range(1, sub.h + 1)
    return Gradients([[(rimmed[y][x + 1] - rimmed[y][x - 1]) >> 6 for x in columns] for y in rows],
                     [[(rimmed[y + 1][x] - rimmed[y - 1][x]) >> 6 for x in columns] for y in rows])


def sub_block_corrections(settings: OpticalFlowSettings, i0: Samples, i1: Samples, g0: Gradients,
                          g1: Gradients) -> Samples:
    """The value b of each sample."""
    px = [[(a + b) >> 1 for a, b in zip(*rows)] for rows in zip(g0.x, g1.x)]
    py = [[(a + b) >> 1 for a, b in zip(*rows)] for rows in zip(g0.y, g1.y)]
    t = [[(b >> 4) - (a >> 4) for a, b in zip(*rows)] for rows in zip(i0, i1)]
    corrections = [[0] * len(row) for row in t]
    for unit in Rect(0, 0, len(t[0]), len(t)).tiles(4):
        window = unit.grown((settings.window - 4) // 2)
        wx, wy, wt = ([value for row in cut(values, window) for value in row] for values in (px, py, t))
        vx, vy = flow(settings.solver, dot(wx, wx), dot(wx, wy), dot(wt, wx), dot(wy, wy), dot(wt, wy))
        for y in range(unit.y, unit.y + 4):
            for x in range(unit.x, unit.x + 4):
                dx, dy = g1.x[y][x] - g0.x[y][x], g1.y[y][x] - g0.y[y][x]
                corrections[y][x] = ((vx * dx + 1) >> 1) + ((vy * dy + 1) >> 1)
    return corrections


def quotient(a: int, b: int) -> int:
    """Near enough to a / b, and only a shift."""
    return a >> floor_log2(b) if b > 0 else 0


def flow(solver: str, s1: int, s2: int, s3: int, s5: int, s6: int) -> Pair:
    raw = -quotient(8 * s3, s1)
    if abs(s2) > 8 * s5:
        determinant = s1 * s5 - s2 * s2
        if solver == "cross":
            raw = -sign(s2) * quotient(8 * s6, abs(s2))
        if solver == "full" and determinant > 0:
            raw = -quotient(8 * (s3 * s5 - s6 * s2), determinant)
    vx = clamp(raw, -32, 32)
    coupling = vx * s2
    if solver == "unclipped":
        coupling = raw * s2
    if solver == "saturated" and abs(vx) == 32:
        coupling = 0
    return vx, clamp(-quotient(8 * s6 + (coupling >> 1), s5), -32, 32)
