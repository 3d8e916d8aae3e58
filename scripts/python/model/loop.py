"""The two filters that run over a whole picture (specification: Deblocking; Wiener filter)."""

from .conventions import Rect, Samples, clamp, cut, paste, transposed
from .elements import Pair
from .headers import WienerFilter
from .samples import SampleFormat
from .state import Picture, cells_of
from .tables import DEBLOCKING_TC, WIENER_OFFSETS

Side = list[int]  # The samples of a line on one side of an edge, from the edge outwards.


def finished_planes(picture: Picture) -> list[Samples]:
    """Filters the picture, and crops it to its true size."""
    if picture.sequence.deblocking_enabled_flag and not picture.header.lossless_flag:
        deblock(picture)
    return [wiener_filter(picture, plane) for plane in picture.form.planes]


# Deblocking

def deblock(picture: Picture) -> None:
    """Horizontal edges are filtered as the vertical edges of the transposed planes."""
    cells = cells_of(picture.header.coded_area)
    for column, row in cells:
        if column > 0 and column % 2 == 0:
            filter_segment(picture, (column - 1, row), (column, row), 4 * column, 4 * row)
    picture.planes = [transposed(plane) for plane in picture.planes]
    for column, row in cells:
        if row > 0 and row % 2 == 0:
            filter_segment(picture, (column, row - 1), (column, row), 4 * row, 4 * column)
    picture.planes = [transposed(plane) for plane in picture.planes]


def edge_strength(picture: Picture, p: Pair, q: Pair) -> str:
    cell_p, cell_q = picture.cells[p], picture.cells[q]
    block_p, block_q = picture.luma_transforms.get(p), picture.luma_transforms.get(q)
    if cell_p.unit.intra_flag or cell_q.unit.intra_flag:
        return "none" if block_p is block_q else "intra"
    if block_p is not block_q and any(block and block.coded_flag for block in (block_p, block_q)):
        return "residual"
    a, b = cell_p.motion, cell_q.motion
    moved = any(abs(a.mv[k][axis] - b.mv[k][axis]) >= 8 for k in (0, 1) for axis in (0, 1))
    return "motion" if a.ref != b.ref or moved else "none"


def filter_segment(picture: Picture, p: Pair, q: Pair, x: int, y: int) -> None:
    """The edge between the 4x4s p and q, which runs down from the luma sample (x, y) of the planes as they lie now."""
    strength = edge_strength(picture, p, q)
    if strength == "none":
        return
    edge_qp = ((picture.cells[p].qp + picture.cells[q].qp + 1) >> 1) + picture.sequence.deblocking_offset
    edge_qp += 2 * picture.header.deblocking_delta  # v2
    form = picture.form
    beta = (0 if edge_qp < 16 else max(edge_qp - 10, 2 * edge_qp - 38)) << form.e
    tc_index = edge_qp + (2 if strength == "intra" else 0)
    tc = DEBLOCKING_TC[clamp(tc_index, 0, 53)] << form.e
    for plane in picture.planes if form.chroma_format == "yuv444" else picture.planes[:1]:
        for line in plane[y:y + 4]:
            before, after = filter_luma_line(form, line[x - 4:x][::-1], line[x:x + 4], beta, tc)
            line[x - 4:x + 4] = before[::-1] + after
    if form.chroma_format == "yuv420" and x % 16 == 0 and strength != "motion":
        chroma_tc = DEBLOCKING_TC[clamp(tc_index + picture.sequence.chroma_qp_offset, 0, 53)] << form.e
        for plane in picture.planes[1:]:
            for line in plane[y // 2:y // 2 + 2]:
                p1, p0, q0, q1 = line[x // 2 - 2:x // 2 + 2]
                delta = clamp((4 * (q0 - p0) + p1 - q1 + 4) >> 3, -chroma_tc, chroma_tc)
                line[x // 2 - 1:x // 2 + 1] = form.clip(p0 + delta), form.clip(q0 - delta)


def rough(s: Side) -> int:
    return 2 * abs(s[2] - 2 * s[1] + s[0])


def filter_luma_line(form: SampleFormat, p: Side, q: Side, beta: int, tc: int) -> tuple[Side, Side]:
    texture = rough(p) + rough(q)
    if tc == 0 or texture >= beta:
        return p, q
    flat = texture < beta // 4 and abs(p[3] - p[0]) + abs(q[3] - q[0]) < beta // 8
    if flat and abs(p[0] - q[0]) < (5 * tc + 1) // 2:
        return strong(p, q, tc), strong(q, p, tc)
    step = (9 * (q[0] - p[0]) - 3 * (q[1] - p[1]) + 8) >> 4
    if abs(step) >= 10 * tc:  # A real edge.
        return p, q
    return gentle(form, p, clamp(step, -tc, tc), beta, tc), gentle(form, q, -clamp(step, -tc, tc), beta, tc)


def strong(s: Side, other: Side, tc: int) -> Side:
    smooth = [(s[2] + 2 * s[1] + 2 * s[0] + 2 * other[0] + other[1] + 4) >> 3,
              (s[2] + s[1] + s[0] + other[0] + 2) >> 2,
              (2 * s[3] + 3 * s[2] + s[1] + s[0] + other[0] + 4) >> 3]
    return [clamp(smooth[i], s[i] - 2 * tc, s[i] + 2 * tc) for i in range(3)] + s[3:]


def gentle(form: SampleFormat, s: Side, delta: int, beta: int, tc: int) -> Side:
    second = 0
    if rough(s) < (beta + beta // 2) >> 3:
        second = clamp((((s[2] + s[0] + 1) >> 1) - s[1] + delta) >> 1, -(tc // 2), tc // 2)
    return [form.clip(s[0] + delta), form.clip(s[1] + second), *s[2:]]


# Wiener filter

def wiener_filter(picture: Picture, plane: int) -> Samples:
    true_area = picture.form.in_plane(picture.header.true_area, plane)
    deblocked, result = cut(picture.planes[plane], true_area), cut(picture.planes[plane], true_area)
    for ctu in picture.ctus.values():
        if ctu.wiener_idx[plane] > 0:
            x, y, w, h = picture.form.in_plane(ctu.rect, plane)
            rect = Rect(x, y, min(w, true_area.w - x), min(h, true_area.h - y))
            chosen = picture.header.wiener_filters[plane][ctu.wiener_idx[plane] - 1]
            paste(result, rect, wiener_block(picture.form, deblocked, rect, chosen))
    return result


def wiener_block(form: SampleFormat, deblocked: Samples, rect: Rect, chosen: WienerFilter) -> Samples:
    limit = (4 << (chosen.clip_idx + form.e)) - 1
    centres = cut(deblocked, rect)
    totals = [[64] * rect.w for _ in range(rect.h)]
    for coeff, (dx, dy) in zip(chosen.coeffs, WIENER_OFFSETS):
        ahead, behind = (cut(deblocked, rect.moved(s * dx, s * dy)) for s in (1, -1))
        totals = [[total + coeff * (clamp(a - centre, -limit, limit) + clamp(b - centre, -limit, limit))
                   for total, centre, a, b in zip(*rows)] for rows in zip(totals, centres, ahead, behind)]
    return [[form.clip(centre + (total >> 7)) for centre, total in zip(*rows)] for rows in zip(centres, totals)]
