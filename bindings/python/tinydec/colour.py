"""From Y, Cb and Cr to red, green and blue (ITU-T H.273). The primaries and the transfer curve stay as they are."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

IDENTITY, YCGCO = 0, 8
# By matrix_coefficients: the shares of red and of blue in luma.
SHARES = {1: (0.2126, 0.0722), 4: (0.30, 0.11), 5: (0.299, 0.114), 6: (0.299, 0.114), 7: (0.212, 0.087),
          9: (0.2627, 0.0593)}


def enlarged(plane: Floats, length: int, on_first: bool) -> Floats:
    """Doubles the rows, linearly. A chroma row lies on the first of its two luma rows, or else between them."""
    if len(plane) == length:
        return plane
    places = np.clip(np.arange(length) / 2 - (0 if on_first else 0.25), 0, len(plane) - 1)
    upper = places.astype(int)
    share = (places - upper)[:, None]
    return np.asarray(plane[upper] * (1 - share) + plane[np.minimum(upper + 1, len(plane) - 1)] * share, np.float32)


def to_rgb(planes: Sequence[Floats], depth: int, full_range: bool, matrix: int, siting: str) -> NDArray[np.uint8]:
    unit, top = 1 << depth - 8, (1 << depth) - 1
    height, width = planes[0].shape
    chroma = [enlarged(enlarged(plane, height, siting == "top_left").T, width, siting != "centre").T
              for plane in planes[1:]]

    def like_luma(plane: Floats) -> Floats:
        return np.asarray(plane / top if full_range else (plane - 16 * unit) / (219 * unit))

    y = like_luma(planes[0])
    if not chroma:
        rgb = [y, y, y]
    elif matrix == IDENTITY:
        rgb = [like_luma(chroma[1]), y, like_luma(chroma[0])]
    elif matrix == YCGCO:
        cg, co = ((plane - 128 * unit) / (top if full_range else 219 * unit) for plane in chroma)
        rgb = [y - cg + co, y + cg, y - cg - co]
    elif matrix in SHARES:
        of_red, of_blue = SHARES[matrix]
        cb, cr = ((plane - 128 * unit) / (top if full_range else 224 * unit) for plane in chroma)
        red, blue = y + 2 * (1 - of_red) * cr, y + 2 * (1 - of_blue) * cb
        rgb = [red, (y - of_red * red - of_blue * blue) / (1 - of_red - of_blue), blue]
    else:
        raise ValueError(f"to_rgb does not know matrix_coefficients={matrix}")
    return np.asarray(np.clip(np.rint(255 * np.stack(rgb, axis=-1)), 0, 255), np.uint8)
