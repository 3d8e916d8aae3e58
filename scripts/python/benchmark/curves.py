"""Compares two codecs at equal quality: the arithmetic of the Bjontegaard delta rate, for bit rates or for times."""

import math
from collections.abc import Iterable, Sequence

from scipy.interpolate import PchipInterpolator

# Pairs of a PSNR in dB and what it costs there, in bits or in seconds.
Costs = Sequence[tuple[float, float]]


def common_range(a: Costs, b: Costs) -> tuple[float, float]:
    return max(min(a)[0], min(b)[0]), min(max(a)[0], max(b)[0])


def mean_cost(costs: Costs, low: float, high: float) -> float:
    """The geometric mean of the cost from one PSNR to another, or NaN if that range is empty.

    The logarithm of the cost is interpolated with monotonic cubic pieces, since a single cubic through
    four points can swing far outside them.
    """
    if low >= high:
        return math.nan
    cheapest = dict(sorted(costs, reverse=True))
    psnrs = sorted(cheapest)
    logarithm = PchipInterpolator(psnrs, [math.log(cheapest[psnr]) for psnr in psnrs])
    return math.exp(logarithm.integrate(low, high) / (high - low))


def cost_ratio(test: Costs, anchor: Costs) -> float:
    """How many times the anchor's cost the test needs for the same PSNR, over the range that both reach."""
    low, high = common_range(test, anchor)
    return mean_cost(test, low, high) / mean_cost(anchor, low, high)


def bd_rate(test: Costs, anchor: Costs) -> float:
    """In percent; negative means that the test needs fewer bits."""
    return 100 * (cost_ratio(test, anchor) - 1)


def psnr_gain(test: Costs, anchor: Costs) -> float:
    """In dB at equal cost, as a mean over the costs that both reach."""
    def by_cost(costs: Costs) -> Costs:
        return [(math.log(cost), math.exp(psnr)) for psnr, cost in costs]
    return math.log(cost_ratio(by_cost(test), by_cost(anchor)))


def geometric_mean(values: Iterable[float]) -> float:
    logarithms = [math.log(value) for value in values]
    return math.exp(sum(logarithms) / len(logarithms))
