"""From the elements of a slice to samples (specification: Decoding a coding unit; Residual)."""

from collections.abc import Callable
from functools import cache

from . import inter, intra, motion
from .conventions import Samples, clamp, clip8, clip16, cut, dot, paste, round_away, transposed
from .elements import CodingUnit, TransformBlock
from .headers import SliceHeader
from .slice_data import SliceParser
from .state import Cell, Picture, Slice, cells_of
from .tables import COSINES, QUANTISER_STEPS, SINES


def decode_slice(header: SliceHeader, picture: Picture) -> None:
    current = Slice(header, picture)
    parser = SliceParser(header)
    qp = header.slice_qp
    for ctu in parser.coding_tree_units():
        if ctu.rect.x == parser.area.x:
            qp = header.slice_qp
        for unit in ctu.units:
            qp = (qp + unit.qp_delta) % 52
            if unit.intra_flag:
                decode_intra_unit(current, unit, qp)
            else:
                decode_inter_unit(current, unit, qp)
            for block in unit.transforms:
                if block.plane == 0:
                    picture.luma_transforms.update(dict.fromkeys(cells_of(block.rect), block))
        picture.ctus.append(ctu)
    picture.cells.update(current.cells)


def decode_intra_unit(current: Slice, unit: CodingUnit, qp: int) -> None:
    for block in unit.blocks:
        mode = intra.luma_mode(current, block)
        current.store(block.rect, Cell(unit, qp, mode=mode))
        current.mode_counts[mode] += 1
    for transform in unit.transforms:
        paste(current.picture.planes[transform.plane], transform.rect, intra.predict(current, unit, transform))
        add_residual(current.picture, unit, transform, qp)
        current.reconstructed[transform.plane].update(cells_of(transform.rect))


def decode_inter_unit(current: Slice, unit: CodingUnit, qp: int) -> None:
    picture = current.picture
    for block in unit.blocks:
        for area, model in motion.derive(current, unit, block):
            current.store(area, Cell(unit, qp, motion=motion.stored(picture, model.motion), warps=model.warps))
            for plane in range(3):
                prediction = inter.predict(picture, block, plane, area.in_plane(plane), model.motion)
                if block.ciip_flag:
                    prediction = inter.blend_with_planar(current, plane, area, prediction)
                paste(picture.planes[plane], area.in_plane(plane), prediction)
    for transform in unit.transforms:
        add_residual(picture, unit, transform, qp)
    for plane in range(3):
        current.reconstructed[plane].update(cells_of(unit.rect.in_plane(plane)))


# Residual

def add_residual(picture: Picture, unit: CodingUnit, block: TransformBlock, unit_qp: int) -> None:
    if not block.coded_flag:
        return
    if picture.header.lossless_flag:
        q = 4
    elif block.plane == 0:
        q = unit_qp
    else:
        q = clamp(unit_qp + picture.sequence.chroma_qp_offset, 0, 51)
    plane = picture.planes[block.plane]
    rows = zip(cut(plane, block.rect), residual(block, q, unit.intra_flag))
    paste(plane, block.rect, [[clip8(p + r) for p, r in zip(predicted, residuals)] for predicted, residuals in rows])


def residual(block: TransformBlock, q: int, intra_flag: bool) -> Samples:
    step, log2 = QUANTISER_STEPS[q % 6] << (q // 6), block.log2
    if block.transform_skip_flag:
        return [[clip16(round_away(level * step, 6)) for level in row] for row in block.levels]
    waves = basis(sine if intra_flag and block.plane == 0 and log2 <= 4 else cosine, log2)
    c = [[clip16((level * step + (1 << (log2 - 2))) >> (log2 - 1)) for level in row] for row in block.levels]
    t = [[clip16((dot(row, at_x) + 256) >> 9) for at_x in waves] for row in c]
    columns = transposed(t)
    return [[(dot(column, at_y) + 8192) >> 14 for column in columns] for at_y in waves]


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
