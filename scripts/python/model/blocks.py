"""From the elements of a picture to samples (specification: Decoding a coding unit; Residual)."""

from collections.abc import Callable
from functools import cache

from . import inter, intra, motion
from .conventions import Samples, clamp, clip16, cut, dot, paste, round_away, transposed
from .elements import CodingUnit, TransformBlock
from .state import Cell, Picture, Slice, cells_of
from .tables import COSINES, QUANTISER_STEPS, SINES


def reconstruct(picture: Picture) -> None:
    """In the raster order of the whole picture, which `prediction_edge` `picture` needs and the others allow."""
    for number, ctu in sorted(picture.ctus.items()):
        current = picture.slice_of[number]
        current.start_ctu(number)
        for unit in ctu.units:
            current.qp = (current.qp + unit.qp_delta) % 52
            if unit.intra_flag:
                decode_intra_unit(current, unit, current.qp)
            else:
                decode_inter_unit(current, unit, current.qp)
            for block in unit.transforms:
                if block.plane == 0:
                    picture.luma_transforms.update(dict.fromkeys(cells_of(block.rect), block))


def decode_intra_unit(current: Slice, unit: CodingUnit, qp: int) -> None:
    for block in unit.blocks:
        mode = intra.luma_mode(current, block)
        current.picture.store(block.rect, Cell(unit, qp, mode=mode))
        current.mode_counts[mode] += 1
    for transform in unit.transforms:
        paste(current.picture.planes[transform.plane], transform.rect, intra.predict(current, unit, transform))
        add_residual(current.picture, unit, transform, qp)
        current.picture.reconstructed[transform.plane].update(cells_of(transform.rect))


def decode_inter_unit(current: Slice, unit: CodingUnit, qp: int) -> None:
    picture = current.picture
    for block in unit.blocks:
        for area, model in motion.derive(current, unit, block):
            picture.store(area, Cell(unit, qp, motion=motion.stored(picture, model.motion), warps=model.warps))
            for part in area.cut_at(64):  # Only an area of version 2 can have several.
                inter.predict(picture, block, part, model.motion)
        if block.ciip_flag:
            inter.blend_with_planar(current, unit.rect)
    motion.update_history(current, unit)  # v2
    for transform in unit.transforms:
        add_residual(picture, unit, transform, qp)
    for plane in picture.form.planes:
        picture.reconstructed[plane].update(cells_of(picture.form.in_plane(unit.rect, plane)))


# Residual

def add_residual(picture: Picture, unit: CodingUnit, block: TransformBlock, unit_qp: int) -> None:
    if not block.coded_flag:
        return
    clip, e = picture.form.clip, picture.form.e
    if picture.header.lossless_flag:
        q = 4
    elif block.plane == 0:
        q = unit_qp + 6 * e
    else:
        q = clamp(unit_qp + picture.sequence.chroma_qp_offset, 0, 51) + 6 * e
    plane = picture.planes[block.plane]
    rows = zip(cut(plane, block.rect), residual(block, q, e, unit.intra_flag))
    paste(plane, block.rect, [[clip(p + r) for p, r in zip(predicted, residuals)] for predicted, residuals in rows])


def step_of(q: int) -> int:
    return QUANTISER_STEPS[q % 6] << (q // 6)


def residual(block: TransformBlock, q: int, e: int, intra_flag: bool) -> Samples:
    log2 = block.log2
    if block.transform_skip_flag:
        return [[clip16(round_away(level * step_of(q), 6)) for level in row] for row in block.levels]
    has_sine = intra_flag and block.plane == 0 and log2 <= 4
    if block.other_basis_flag:  # v2
        has_sine = not has_sine
    waves = basis(sine if has_sine else cosine, log2)
    values, step, shift = block.levels, step_of(q), log2 + e - 1
    if block.half_steps:  # v2
        values, step, shift = block.half_steps, step_of(q + 1), log2 + e
    c = [[clip16((value * step + (1 << (shift - 1))) >> shift) for value in row] for row in values]
    t = [[clip16((dot(row, at_x) + 256) >> 9) for at_x in waves] for row in c]
    columns = transposed(t)
    return [[(dot(column, at_y) + (8192 >> e)) >> (14 - e) for column in columns] for at_y in waves]


@cache
def basis(wave: Callable[[int, int, int], int], log2: int) -> Samples:
    """Row i holds sample i of every frequency."""
    return [[wave(k, i, log2) for k in range(1 << log2)] for i in range(1 << log2)]


def cosine(k: int, i: int, log2: int) -> int:
    if k == 0:
        return 256
    angle = ((k * (2 * i + 1)) << (5 - log2)) % 128
    angle = min(angle, 128 - angle)
    return COSINES[angle] if angle <= 32 else -COSINES[64 - angle]


def sine(k: int, i: int, log2: int) -> int:
    half_turn = (2 << log2) + 1
    angle = ((2 * k + 1) * (i + 1)) % (2 * half_turn)
    within = angle % half_turn
    value = SINES[log2 - 2][min(within, half_turn - within)]
    return value if angle < half_turn else -value
