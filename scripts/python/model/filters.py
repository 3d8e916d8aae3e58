"""The luma filters that a picture selects (specification: Interpolation filters)."""

from .conformance import require
from .elements import Pair
from .headers import HORIZONTAL, ONE_PASS_POSITIONS, VERTICAL, FilterChoices
from .interpolation import Diagonal, Separable, Taps
from .tables import FIXED_FILTERS, LUMA_PHASES, TRAINED_FILTERS

FilterTable = dict[Pair, Separable | Diagonal]  # By phase_x and phase_y.
Transmitted = dict[Pair, Taps]  # By direction and kind.
ALL_PHASES = [(phase_x, phase_y) for phase_y in range(16) for phase_x in range(16)]


def quarters(position: int) -> Pair:
    """qx and qy."""
    return (position + 1) % 4, (position + 1) // 4


def phases(position: int) -> Pair:
    qx, qy = quarters(position)
    return 4 * qx, 4 * qy


def kind_of(position: int, q: int) -> int:
    return (0 if position in ONE_PASS_POSITIONS else 2) + (q == 2)


def passes_test(taps: Taps) -> bool:
    """The test of a transmitted filter."""
    zero = len(taps) // 2 - 1  # The tap at offset 0.
    rests = [[*taps[:zero], taps[zero] - 64 * m, taps[zero + 1] - 64 * (4 - m), *taps[zero + 2:]] for m in range(5)]
    return any(sum(max(tap, 0) for tap in rest) <= 127 for rest in rests)


def transmitted_filter(fixed: Taps, kind: int, deltas: dict[int, int]) -> Taps:
    taps, zero = list(fixed), len(fixed) // 2 - 1
    for offset, delta in deltas.items():
        taps[zero + offset] += 2 * delta
        taps[zero] -= 2 * delta
    if kind in (1, 3):
        taps[zero + 1:] = reversed(taps[:zero + 1])
    require(passes_test(taps), "a transmitted filter is too strong")
    return taps


def position_filters(position: int, choices: Pair, transmitted: Transmitted) -> Separable:
    def taps(direction: int, q: int) -> Taps:
        kind = kind_of(position, q)
        if choices[direction] == 0:
            chosen = FIXED_FILTERS[kind]
        elif choices[direction] == 3 and transmitted:
            chosen = transmitted[direction, kind]
        else:
            chosen = TRAINED_FILTERS[3 * kind + choices[direction] - 1]
        return chosen[::-1] if q == 3 else chosen

    qx, qy = quarters(position)
    return Separable(taps(HORIZONTAL, qx), taps(VERTICAL, qy))


class FilterState:
    """The latest taps of each position, in version 1. It lasts for a period."""

    def __init__(self) -> None:
        self.fixed: FilterTable = {(x, y): Separable(LUMA_PHASES[x], LUMA_PHASES[y]) for x, y in ALL_PHASES}
        self.fixed.update({phases(p): position_filters(p, (0, 0), {}) for p in range(15)})
        self.latest = dict(self.fixed)

    def select(self, sent: FilterChoices | None) -> FilterTable:
        """The filters of the next picture in the stream."""
        if sent is None or sent.filter_set == 3:
            return self.fixed
        transmitted = {(direction, kind): transmitted_filter(FIXED_FILTERS[kind], kind, deltas)
                       for (direction, kind), deltas in sent.deltas.items()}
        self.latest.update({phases(p): position_filters(p, pair, transmitted) for p, pair in sent.choices.items()})
        return dict(self.latest)
