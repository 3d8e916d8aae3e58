"""v2: moves the two vectors of a sub-block to where their predictions match (specification: Vector refinement)."""

from .conventions import Rect, Samples, clip16, sign
from .elements import Pair, PredictionBlock
from .headers import OpticalFlowSettings
from .interpolation import Separable, separable
from .samples import SampleFormat
from .state import Motion, Reference
from .tables import CUBIC_PHASES

REACH = 2


def is_refined(settings: OpticalFlowSettings, block: PredictionBlock, references: list[Reference]) -> bool:
    """For a block that is eligible for optical flow."""
    equally_far = references[0].entry.ref_delta == -references[1].entry.ref_delta
    return settings.mv_refinement_flag and block.merge_flag and block.merge_offset == 0 and equally_far


def refined(form: SampleFormat, references: list[Reference], sub: Rect, motion: Motion) -> Motion:
    p0, p1 = (search_area(form, reference, sub, mv) for reference, mv in zip(references, motion.mv))
    dx, dy = offset(p0, p1, sub)
    (x0, y0), (x1, y1) = motion.mv
    return motion._replace(mv=((clip16(x0 + dx), clip16(y0 + dy)), (clip16(x1 - dx), clip16(y1 - dy))))


def search_area(form: SampleFormat, reference: Reference, sub: Rect, mv: Pair) -> Samples:
    """P, with its margin."""
    (dx, phase_x), (dy, phase_y) = divmod(mv[0], 16), divmod(mv[1], 16)
    filters = Separable(CUBIC_PHASES[2 * phase_x], CUBIC_PHASES[2 * phase_y])
    fine = separable(form, reference.picture.planes[0], sub.moved(dx, dy).grown(REACH), phase_x, phase_y, filters)
    return [[form.clip((i + (32 >> form.e)) >> (6 - form.e)) for i in row] for row in fine]


def offset(p0: Samples, p1: Samples, sub: Rect) -> Pair:
    steps = range(-REACH, REACH + 1)
    d = {(dx, dy): sum([abs(p0[y + dy][x + dx] - p1[y - dy][x - dx])
                        for y in range(REACH, REACH + sub.h, 2) for x in range(REACH, REACH + sub.w)])
         for dy in steps for dx in steps}
    d[0, 0] -= d[0, 0] >> 2
    dx, dy = min([(0, 0), *d], key=lambda place: d[place])  # Of equals, min takes the first.
    return (16 * dx + (fraction(d[dx - 1, dy], d[dx, dy], d[dx + 1, dy]) if abs(dx) < REACH else 0),
            16 * dy + (fraction(d[dx, dy - 1], d[dx, dy], d[dx, dy + 1]) if abs(dy) < REACH else 0))


def fraction(before: int, least: int, after: int) -> int:
    """The lowest point of a parabola, in 1/16 sample."""
    curvature = before - 2 * least + after
    return sign(before - after) * (8 * abs(before - after) // curvature) if curvature > 0 else 0
