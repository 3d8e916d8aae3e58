"""Corrects the average of two predictions by the motion that is left between them (specification: Optical flow)."""

from typing import NamedTuple

from .conventions import Rect, Samples, clamp, cut, dot, floor_log2, paste, sign
from .elements import Pair, PredictionBlock
from .headers import OpticalFlowSettings
from .interpolation import whole_samples
from .samples import SampleFormat
from .state import Motion, Reference


class Gradients(NamedTuple):
    x: Samples
    y: Samples


def is_eligible(settings: OpticalFlowSettings, block: PredictionBlock, motion: Motion,
                references: list[Reference]) -> bool:
    if len(references) < 2:
        return False
    a, b = (reference.entry for reference in references)
    _, _, w, h = block.rect
    same_weights = (a.ref_weight_delta, a.ref_offset) == (b.ref_weight_delta, b.ref_offset)
    fails = {"same_side": sign(a.ref_delta) == sign(b.ref_delta),
             "unequal_distance": abs(a.ref_delta) != abs(b.ref_delta),
             "affine": block.affine_flag, "sbtmvp": block.sbtmvp_flag, "ciip": block.ciip_flag, "smvd": block.smvd_flag,
             "bcw": motion.bcw != 0,
             "weighted": a.has_weights or b.has_weights,
             "scaled": a.ref_scaled_flag or b.ref_scaled_flag,
             "too_small": w < 8 or h < 8 or w * h < settings.min_area,
             "too_large": max(w, h) > settings.max_size}  # v2, as are the waivers.
    return same_weights and not any(failed and name not in settings.waives for name, failed in fails.items())


class Exits:
    """Judges the sub-blocks of one area in turn."""

    def __init__(self, settings: OpticalFlowSettings) -> None:
        self.settings = settings
        self.agreed = 0

    def is_plain(self, fine: list[Samples]) -> bool:
        settings, (i0, i1) = self.settings, fine
        if settings.exit_rule == "none":
            return False
        sad = sum(abs(a - b) for rows in zip(i0[::2], i1[::2]) for a, b in zip(*rows))
        samples = len(i0[0]) * len(i0) // 2
        agrees = sad < settings.exit_threshold * samples
        unlike = settings.upper_threshold > 0 and sad > settings.upper_threshold * samples
        plain = agrees or unlike or (settings.exit_rule == "rest_of_block" and self.agreed >= 2)
        self.agreed += agrees
        return plain


def average(form: SampleFormat, fine: list[Samples], corrections: Samples) -> Samples:
    return [[form.clip((i0 + i1 + b + (64 >> form.e)) >> (7 - form.e)) for i0, i1, b in zip(*rows)]
            for rows in zip(fine[0], fine[1], corrections)]


def predict(form: SampleFormat, settings: OpticalFlowSettings, sub: Rect, motion: Motion, references: list[Reference],
            fine: list[Samples]) -> Samples:
    """The luma samples of a sub-block, from its two fine predictions."""
    g0, g1 = (gradients(form, fine[k], references[k], sub, motion.mv[k]) for k in (0, 1))
    return average(form, fine, sub_block_corrections(settings, fine[0], fine[1], g0, g1))


def gradients(form: SampleFormat, fine: Samples, reference: Reference, sub: Rect, mv: Pair) -> Gradients:
    """At the sub-block's edge they reach into a rim of whole samples."""
    rimmed = whole_samples(form, reference.picture.planes[0], sub.moved((mv[0] + 8) >> 4, (mv[1] + 8) >> 4).grown(1))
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
