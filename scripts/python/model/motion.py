"""From the elements of an inter block to its motion.

(specification: Motion derivation; Merge; Vector prediction; Temporal motion; Affine motion)

Throughout, k is a reference list: 0 or 1.
"""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from .conventions import Rect, clamp, clip16, round_away, sign
from .elements import CodingUnit, Pair, PredictionBlock
from .scaling import filter_index
from .state import UNUSED, ZERO, Cell, Motion, Picture, Slice, SpannedVector

RESOLUTION_SHIFTS = {"quarter": 2, "integer": 4, "eighth": 1, "half": 3}
OFFSET_WAYS = ((1, 0), (-1, 0), (0, 1), (0, -1))  # v2
T = TypeVar("T")


class Model(NamedTuple):
    """A motion, and each list's zoom and turn. Only affine blocks have warps that are not zero."""

    motion: Motion
    warps: tuple[Pair, ...] = (ZERO, ZERO)


def distinct(candidates: Iterable[T]) -> list[T]:
    return list(dict.fromkeys(candidates))


# Motion derivation

def derive(current: Slice, unit: CodingUnit, block: PredictionBlock) -> list[tuple[Rect, Model]]:
    """The block's areas, each with its motion."""
    if block.affine_flag:
        model = merge_models(current, unit)[block.merge_idx] if block.merge_flag else sent_model(current, unit)
        return [(area, warped(model, block.rect, area)) for area in block.rect.tiles(8)]
    if block.sbtmvp_flag:
        return [(area, Model(sub_block_motion(current, unit, area))) for area in block.rect.tiles(8)]
    if block.merge_flag:
        motion = merge_list(current, unit, block.rect)[block.merge_idx]
        if block.merge_offset > 0:  # v2
            motion = with_offset(current.picture, block, motion)
        return [(block.rect, Model(motion))]
    return [(block.rect, Model(sent_motion(current, block)))]


def stored(picture: Picture, motion: Motion) -> Motion:
    """What later blocks see of a motion."""
    scaled = any(reference.entry.ref_scaled_flag for reference in picture.references(motion))
    if picture.sequence.scaled_filter_rule in ("reset", "subset") and scaled:
        return motion._replace(filter=filter_index(picture.sequence, motion.filter))
    return motion


def neighbours(current: Slice, rect: Rect) -> dict[Pair, Cell]:
    """By position: those of left, above, above-right, below-left and above-left that are available and inter."""
    x, y, w, h = rect
    positions = [(x - 1, y + h - 1), (x + w - 1, y - 1), (x + w, y - 1), (x - 1, y + h), (x - 1, y - 1)]
    return {position: cell for position in positions
            if (cell := current.cell_at(*position)) and not cell.unit.intra_flag}


def stretch(mv: Pair, old: int, new: int) -> Pair:
    factor = sign(old * new) * ((256 * abs(new)) // abs(old))
    return clip16(round_away(factor * mv[0], 8)), clip16(round_away(factor * mv[1], 8))


# Merge

def merge_list(current: Slice, unit: CodingUnit, rect: Rect) -> list[Motion]:
    """At least 8 entries, the most that a header can ask for."""
    picture = current.picture
    motions = [cell.motion for cell in neighbours(current, rect).values()
               if not (len(unit.blocks) == 2 and cell.unit is unit)]
    if temporal := temporal_vector(picture, rect):
        motions.append(motion_from(picture, temporal))
    motions = distinct(motions)
    for motion in current.motion_history:  # v2
        if len(motions) < current.sequence.merge_count - 1:
            motions = distinct([*motions, motion])
    if len(motions) >= 2:
        motions = distinct([*motions, mean_motion(motions[0], motions[1])])
    for z in range(8 - len(motions)):
        refs = [z if z < len(entries) else 0 for entries in picture.lists]
        motions.append(Motion(ref=(*refs, UNUSED)[:2]))
    return motions


def mean_motion(a: Motion, b: Motion) -> Motion:
    mean = Motion()
    for k in (0, 1):
        if a.ref[k] == b.ref[k]:
            (ax, ay), (bx, by) = a.mv[k], b.mv[k]
            mean = mean.using(k, a.ref[k], (round_away(ax + bx, 1), round_away(ay + by, 1)))
        else:
            source = a if k in a.lists else b
            mean = mean.using(k, source.ref[k], source.mv[k])
    return mean


def update_history(current: Slice, unit: CodingUnit) -> None:
    """v2: after an inter unit."""
    last = unit.blocks[-1]
    if current.sequence.merge_history_flag and not last.affine_flag and not last.sbtmvp_flag:
        newest = current.picture.cells[last.rect.x // 4, last.rect.y // 4].motion
        current.motion_history = distinct([newest, *current.motion_history])[:5]


def with_offset(picture: Picture, block: PredictionBlock, motion: Motion) -> Motion:
    """v2: moves a candidate, one way for a past reference and the other way for a future one."""
    dx, dy = OFFSET_WAYS[block.merge_offset_way]
    for k in motion.lists:
        ref, (x, y) = motion.ref[k], motion.mv[k]
        length = (2 if picture.distance(k, ref) > 0 else -2) << block.merge_offset
        motion = motion.using(k, ref, (clip16(x + dx * length), clip16(y + dy * length)))
    return motion


# Vector prediction

def vector_predictors(current: Slice, rect: Rect, k: int, ref: int) -> list[Pair]:
    picture = current.picture
    wanted = picture.distance(k, ref)
    vectors = []
    for cell in neighbours(current, rect).values():
        m = cell.motion
        used = [SpannedVector(m.mv[j], picture.distance(j, m.ref[j])) for j in (k, 1 - k) if j in m.lists]
        vectors.append(next((vector for vector in used if vector.distance == wanted), used[0]))
    if temporal := temporal_vector(picture, rect):
        vectors.append(temporal)
    return [*distinct(stretch(mv, distance, wanted) for mv, distance in vectors), ZERO, ZERO][:2]


def corrected(predictor: Pair, difference: Pair, shift: int) -> Pair:
    x, y = (clip16((round_away(p, shift) + d) << shift) for p, d in zip(predictor, difference))
    return x, y


def sent_motion(current: Slice, block: PredictionBlock) -> Motion:
    motion = Motion(filter=block.block_filter_idx, bcw=block.bcw_idx)
    if current.sequence.filter_idx_rule == "implied":
        smoothing = current.sequence.half_pel_filter_enabled_flag and block.mv_resolution == "half"
        motion = motion._replace(filter=int(smoothing))
    for k, ref in block.ref_idx.items():
        predictor = vector_predictors(current, block.rect, k, ref)[block.mvp_idx[k]]
        motion = motion.using(k, ref, corrected(predictor, block.mvd[k], RESOLUTION_SHIFTS[block.mv_resolution]))
    return motion


# Temporal motion

def motion_to_keep(picture: Picture) -> dict[Pair, SpannedVector]:
    vectors = {}
    for (column, row), cell in picture.cells.items():
        if column % 2 == 0 and row % 2 == 0 and not cell.unit.intra_flag:
            k = cell.motion.lists[0]
            vectors[column // 2, row // 2] = SpannedVector(cell.motion.mv[k], picture.distance(k, cell.motion.ref[k]))
    return vectors


def ctu_row(picture: Picture, rect: Rect) -> Pair:
    """The first and the last luma row of the block's row of CTUs."""
    top = rect.y - rect.y % picture.sequence.ctu_size
    return top, min(top + picture.sequence.ctu_size, picture.header.height) - 1


def kept(picture: Picture, rect: Rect, x: int, y: int) -> SpannedVector | None:
    """What the block at `rect` finds at (x, y) of the collocated picture."""
    header = picture.header
    entry, collocated = picture.lists[header.collocated_list][0]
    same_grid = not entry.ref_scaled_flag and collocated.header.true_area == header.true_area
    if not (picture.sequence.temporal_mv_enabled_flag and same_grid):
        return None
    return collocated.kept.get((clamp(x, 0, header.width - 1) // 8, clamp(y, *ctu_row(picture, rect)) // 8))


def temporal_vector(picture: Picture, rect: Rect) -> SpannedVector | None:
    x, y, w, h = rect
    _, bottom = ctu_row(picture, rect)
    corner = kept(picture, rect, x + w, y + h) if x + w < picture.header.width and y + h <= bottom else None
    return corner or kept(picture, rect, x + w // 2, y + h // 2)


def motion_from(picture: Picture, vector: SpannedVector) -> Motion:
    motion = Motion()
    for k in range(len(picture.lists)):
        motion = motion.using(k, 0, stretch(vector.mv, vector.distance, picture.distance(k, 0)))
    return motion


def sub_block_motion(current: Slice, unit: CodingUnit, area: Rect) -> Motion:
    picture, rect, k = current.picture, unit.rect, current.picture.header.collocated_list
    left = neighbours(current, rect).get((rect.x - 1, rect.y + rect.h - 1))
    mv_x, mv_y = left.motion.mv[k] if left and left.motion.ref[k] == 0 else ZERO
    vector = kept(picture, rect, area.x + 4 + ((mv_x + 8) >> 4), area.y + 4 + ((mv_y + 8) >> 4))
    return motion_from(picture, vector) if vector else merge_list(current, unit, rect)[0]


# Affine motion

def warped(model: Model, source: Rect, target: Rect) -> Model:
    """Moves a model from the centre of one square to the centre of another."""
    dx = (target.x + target.w // 2) - (source.x + source.w // 2)
    dy = (target.y + target.h // 2) - (source.y + source.h // 2)
    vectors = [(clip16(x + round_away(zoom * dx - turn * dy, 7)), clip16(y + round_away(turn * dx + zoom * dy, 7)))
               for (x, y), (zoom, turn) in zip(model.motion.mv, model.warps)]
    return Model(model.motion._replace(mv=tuple(vectors)), model.warps)


def inherited_models(current: Slice, rect: Rect) -> list[Model]:
    return [warped(Model(cell.motion, cell.warps), Rect(x // 8 * 8, y // 8 * 8, 8, 8), rect)
            for (x, y), cell in neighbours(current, rect).items() if cell.unit.blocks[0].affine_flag]


def merge_models(current: Slice, unit: CodingUnit) -> list[Model]:
    unwarped = [Model(motion) for motion in merge_list(current, unit, unit.rect)]
    return [*distinct(inherited_models(current, unit.rect)), *unwarped][:2]


def sent_model(current: Slice, unit: CodingUnit) -> Model:
    [block] = unit.blocks
    motion, warps = Motion(filter=block.block_filter_idx, bcw=block.bcw_idx), [ZERO, ZERO]
    for k, ref in block.ref_idx.items():
        inherited = [(m.motion.mv[k], m.warps[k]) for m in inherited_models(current, unit.rect)
                     if m.motion.ref[k] == ref]
        unwarped = [(mv, ZERO) for mv in vector_predictors(current, unit.rect, k, ref)]
        mv, warp = [*inherited[:1], *unwarped][block.mvp_idx[k]]
        motion = motion.using(k, ref, corrected(mv, block.mvd[k], RESOLUTION_SHIFTS["quarter"]))
        zoom, turn = (clip16(part + (change << (7 - unit.log2))) for part, change in zip(warp, block.corner_mvd[k]))
        warps[k] = (zoom, turn)
    return Model(motion, tuple(warps))
