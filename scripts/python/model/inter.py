"""Prediction from other pictures (specification: Inter prediction; Weights; Combined prediction)."""

from . import intra, optical_flow, refinement
from .conventions import Rect, Samples, cut, dot, paste
from .elements import Pair, PredictionBlock
from .headers import OpticalFlowSettings
from .interpolation import Diagonal, Separable, diagonal, separable
from .scaling import scaled
from .state import Motion, Picture, Reference, Slice
from .tables import BCW_SHARES, CUBIC_PHASES, LOW_PASS_PHASES, SHARP_PHASES, SMOOTHING_FILTER


# Inter prediction

def predict(picture: Picture, block: PredictionBlock, area: Rect, motion: Motion) -> None:
    """Writes the prediction of one area into each plane of the picture."""
    settings = picture.sequence.bdof
    if settings and optical_flow.is_eligible(settings, block, motion, picture.references(motion)):
        predict_with_flow(picture, settings, block, area, motion)
    else:
        for plane in picture.form.planes:
            predict_plane(picture, plane, area, motion)


def predict_plane(picture: Picture, plane: int, area: Rect, motion: Motion) -> None:
    samples = weighted(picture, plane, motion, fine_predictions(picture, plane, area, motion))
    paste(picture.planes[plane], picture.form.in_plane(area, plane), samples)


def predict_with_flow(picture: Picture, settings: OpticalFlowSettings, block: PredictionBlock, area: Rect,
                      motion: Motion) -> None:
    form, references = picture.form, picture.references(motion)
    exits = optical_flow.Exits(settings)
    for sub in area.tiles(16):
        sub_motion, fine = motion, fine_predictions(picture, 0, sub, motion)
        if exits.is_plain(fine):
            luma = optical_flow.average(form, fine, [[0] * sub.w] * sub.h)
        else:
            if refinement.is_refined(settings, block, references):  # v2
                sub_motion = refinement.refined(form, references, sub, motion)
                fine = fine_predictions(picture, 0, sub, sub_motion)
            luma = optical_flow.predict(form, settings, sub, sub_motion, references, fine)
        if references[0].entry.has_weights:  # v2
            luma = weighted(picture, 0, motion, 2 * [[[sample << (6 - form.e) for sample in row] for row in luma]])
        paste(picture.planes[0], sub, luma)
        for plane in form.planes[1:]:
            predict_plane(picture, plane, sub, sub_motion)


def fine_predictions(picture: Picture, plane: int, area: Rect, motion: Motion) -> list[Samples]:
    """One for each list that is used. The area is given in luma samples."""
    rect, fine = picture.form.in_plane(area, plane), []
    for k, reference in zip(motion.lists, picture.references(motion)):
        interpolate = scaled if reference.entry.ref_scaled_flag else unscaled
        fine.append(interpolate(picture, reference, plane, rect, motion.mv[k], motion.filter))
    return fine


def unscaled(picture: Picture, reference: Reference, plane: int, area: Rect, mv: Pair, filter_idx: int) -> Samples:
    """The fine prediction of an area, which is given in samples of its plane."""
    form, source = picture.form, reference.picture.planes[plane]
    phases = 16 << form.shift(plane)
    (dx, phase_x), (dy, phase_y) = divmod(mv[0], phases), divmod(mv[1], phases)
    if plane == 0:
        filters = luma_filters(picture, phase_x, phase_y, filter_idx)
    else:
        filters = Separable(CUBIC_PHASES[phase_x * 32 // phases], CUBIC_PHASES[phase_y * 32 // phases])
    if isinstance(filters, Diagonal):  # v2
        return diagonal(form, source, area.moved(dx, dy), filters)
    return separable(form, source, area.moved(dx, dy), phase_x, phase_y, filters)


def luma_filters(picture: Picture, phase_x: int, phase_y: int, filter_idx: int) -> Separable | Diagonal:
    """The picture's filters for these phases, unless the motion's `filter` replaces them."""
    filters = picture.filters[phase_x, phase_y]
    if filter_idx > 0 and picture.sequence.filter_idx_rule == "explicit":  # v2
        table = LOW_PASS_PHASES if filter_idx == 1 else SHARP_PHASES
        return Separable(table[phase_x], table[phase_y])
    if filter_idx == 1 and isinstance(filters, Separable):
        return Separable(SMOOTHING_FILTER if phase_x == 8 else filters.horizontal,
                         SMOOTHING_FILTER if phase_y == 8 else filters.vertical)
    return filters


# Weights

def weighted(picture: Picture, plane: int, motion: Motion, fine: list[Samples]) -> Samples:
    """One or two fine predictions become samples. With equal shares and no weights, this is the plain average."""
    clip, e = picture.form.clip, picture.form.e
    entries = [reference.entry for reference in picture.references(motion)]
    shares = [8] if len(entries) == 1 else [8 - BCW_SHARES[motion.bcw], BCW_SHARES[motion.bcw]]
    gains = [share * (64 + entry.ref_weight_delta) for share, entry in zip(shares, entries)]
    offsets = [entry.ref_offset if plane == 0 else -2 * entry.ref_weight_delta for entry in entries]
    constant = (1 << (14 - e)) + (dot(shares, offsets) << 12)
    return [[clip((dot(gains, values) + constant) >> (15 - e)) for values in zip(*rows)] for rows in zip(*fine)]


# Combined prediction

def blend_with_planar(current: Slice, unit_rect: Rect) -> None:
    """Changes the inter prediction that the picture already has."""
    x, y, w, h = unit_rect
    k = 1 + len(intra.modes_at(current, [(x - 1, y + h - 1), (x + w - 1, y - 1)]))
    for plane, samples in enumerate(current.picture.planes):
        rect = current.picture.form.in_plane(unit_rect, plane)
        planar = intra.planar(intra.reference_samples(current, plane, rect, intra.PLANAR), rect.w)
        paste(samples, rect, [[(k * a + (4 - k) * b + 2) >> 2 for a, b in zip(*rows)]
                              for rows in zip(planar, cut(samples, rect))])
