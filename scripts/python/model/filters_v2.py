"""v2: the luma filters that a picture selects (specification: Filters of version 2). Each has 10 taps."""

from collections.abc import Sequence

from .conventions import dot, round_away
from .elements import Pair
from .filters import ALL_PHASES, FilterTable, Transmitted, kind_of, passes_test, phases, quarters, transmitted_filter
from .headers import HORIZONTAL, ONE_PASS_POSITIONS, VERTICAL, FilterChoices, SequenceHeader
from .interpolation import Diagonal, Separable, Taps
from .tables import FILTER_BASIS, FIXED_BY_LENGTH, LANCZOS_PHASES, LUMA_PHASES, PRESET_WEIGHTS, TRAINED_FILTERS


def widened(taps: Taps) -> Taps:
    return [0, *taps, 0]


def of_phase(table: list[Taps], length: int, phase: int) -> Taps:
    """The table has the phases 1 to 8 of each length."""
    first = 8 * (length // 2 - 2)
    return table[first + phase - 1] if phase <= 8 else table[first + 15 - phase][::-1]


def shaped(taps: Taps, length: int, phase: int, weights: Sequence[int]) -> Taps:
    basis = [of_phase(FILTER_BASIS[i::5], length, phase) for i in range(5)]
    new = [tap + round_away(dot(weights, column), 6) for tap, column in zip(taps, zip(*basis))]
    excess = sum(new) - 256
    new[4] -= (excess + 1) >> 1
    new[5] -= excess >> 1
    return new if passes_test(new) else taps


class FilterStateV2:
    """The latest taps of each position, and the latest weights of each direction. It lasts for a period."""

    def __init__(self, sequence: SequenceHeader) -> None:
        self.sequence = sequence
        self.choice_count = 1 << sequence.filter_idx_bits
        self.fixed = self.table(None)
        self.latest = dict(self.fixed)
        self.latest_weights = {HORIZONTAL: [0] * 5, VERTICAL: [0] * 5}

    def select(self, sent: FilterChoices | None) -> FilterTable:
        """The filters of the next picture in the stream."""
        if sent is None or sent.filter_set == 3:
            return self.fixed
        if sent.weights is not None:
            self.latest_weights.update(sent.weights)
            table = self.table(self.latest_weights)
            self.latest.update({phases(p): table[phases(p)] for p in range(15)})
            return table
        transmitted = {(direction, kind): transmitted_filter(self.fixed_filter(kind), kind, deltas)
                       for (direction, kind), deltas in sent.deltas.items()}
        for position, choices in sent.choices.items():
            if (self.sequence.nonseparable_flag and sent.filter_set == 2 and position not in ONE_PASS_POSITIONS
                    and choices[HORIZONTAL] >= self.choice_count // 2):
                self.latest[phases(position)] = self.diagonal(position, choices[HORIZONTAL], transmitted)
            else:
                self.latest[phases(position)] = self.separable(position, choices, transmitted)
        return dict(self.latest)

    # Choices

    def fixed_filter(self, kind: int) -> Taps:
        return FIXED_BY_LENGTH[2 * (self.sequence.filter_length(kind >= 2) // 2 - 2) + kind % 2]

    def chosen(self, position: int, direction: int, q: int, choice: int, transmitted: Transmitted) -> Taps:
        kind = kind_of(position, q)
        length = self.sequence.filter_length(kind >= 2)
        if choice == self.choice_count - 1 and transmitted:
            taps = transmitted[direction, kind]
        elif choice == 0:
            taps = self.fixed_filter(kind)
        elif choice <= 3 and length == (6 if kind >= 2 else 8):
            taps = widened(TRAINED_FILTERS[3 * kind + choice - 1])
        else:
            taps = shaped(self.fixed_filter(kind), length, 8 if q == 2 else 4, PRESET_WEIGHTS[choice - 1])
        return taps[::-1] if q == 3 else taps

    def separable(self, position: int, choices: Pair, transmitted: Transmitted) -> Separable:
        qx, qy = quarters(position)
        return Separable(self.chosen(position, HORIZONTAL, qx, choices[HORIZONTAL], transmitted),
                         self.chosen(position, VERTICAL, qy, choices[VERTICAL], transmitted))

    def diagonal(self, position: int, choice: int, transmitted: Transmitted) -> Diagonal:
        qx, qy = quarters(position)
        if 2 in (qx, qy):  # f, i, j, k, n
            return Diagonal(self.chosen(position, HORIZONTAL, qx + qy - 2, choice, transmitted),
                            self.chosen(position, VERTICAL, qy - qx + 2, choice, transmitted))
        if qx == qy:  # e, o
            return Diagonal(self.chosen(position, HORIZONTAL, qy, choice, transmitted), [])
        return Diagonal([], self.chosen(position, VERTICAL, qy, choice, transmitted))

    # All phases

    def table(self, weights: dict[int, list[int]] | None) -> FilterTable:
        """Choice 0 on the quarter grid and the usual filters off it, all shaped if there are weights."""
        def taps(pair: Pair, direction: int) -> Taps:
            phase, length = pair[direction], self.sequence.filter_length(0 not in pair)
            if phase == 0:
                return []
            if pair[0] % 4 == 0 and pair[1] % 4 == 0:
                plain = self.chosen(pair[1] + pair[0] // 4 - 1, direction, phase // 4, 0, {})
            elif self.sequence.tap_lengths == "8_6":
                plain, length = widened(LUMA_PHASES[phase]), 8
            else:
                plain = of_phase(LANCZOS_PHASES, length, phase)
            return shaped(plain, length, phase, weights[direction]) if weights else plain

        return {pair: Separable(taps(pair, HORIZONTAL), taps(pair, VERTICAL)) for pair in ALL_PHASES}
