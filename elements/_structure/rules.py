"""Integration rules on an element of unit length. Each has a point at both ends."""

import math
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from fibersec._base.quantities import Floats

_LEAST_SPREAD = 0.25  # of the variance that evenly spaced inner points would have
_LONGEST_LEVEL_HINGE = 0.3


class Rule(NamedTuple):
    places: tuple[float, ...]
    weights: tuple[float, ...]


@cache
def lobatto(count: int) -> Rule:
    legendre = np.polynomial.Legendre.basis(count - 1)
    roots = np.concatenate([[-1.0], np.sort(legendre.deriv().roots().real), [1.0]])
    roots = (roots - roots[::-1]) / 2
    return Rule(tuple(((roots + 1) / 2).tolist()), tuple((1 / (count * (count - 1) * legendre(roots) ** 2)).tolist()))


@lru_cache(maxsize=1024)
def hinged(near: float, far: float, middle: float, spacing: float, level: bool) -> Rule:
    """A rule whose ends and middle stand for given lengths, and whose other points for about `spacing` each.

    As in Scott and Fenves's rule (2006), the ends' weights are the hinges, and the inner points are placed so that
    an elastic element is still exact: Σ w ξᵏ = 1/(k + 1) for k ≤ 2, and for k = 3 if the hinges are equal. That leaves
    room for hinges of about a seventh of the length, and longer ones are shortened. Where the moment is nearly `level`
    the second moment hardly matters, and they may be twice as long.
    """
    scale = min(1.0, _LONGEST_LEVEL_HINGE / max(near, far, 1e-9)) if level else _fitting(near, far)
    near, far = near * scale, far * scale
    inside = 1 - near - far
    middle = min(middle, inside / 2)
    each_side = max(1, whole((inside - middle) / 2 / spacing))
    cell = (inside - middle) / 2 / each_side
    weights = [*[cell] * each_side, middle, *[cell] * each_side]
    places = [edge - weight / 2 for edge, weight in zip([*accumulate(weights, initial=near)][1:], weights, strict=True)]
    # An end point lies off the middle of its length, and its neighbour makes up for that (Euler–Maclaurin).
    for index, hinge, way in ((0, near, 1), (-1, far, -1)):
        places[index] += way * min(hinge**2 / (2 * cell) - cell / 24, cell / 2)
    mean = sum(map(math.prod, zip(weights, places, strict=True))) / inside
    variance = sum(weight * (place - mean) ** 2 for weight, place in zip(weights, places, strict=True)) / inside
    stretch = math.sqrt(max(_spread(near, far), _LEAST_SPREAD) * inside**2 / 12 / variance)
    inner = ((0.5 - far) / inside + stretch * (place - mean) for place in places)
    return Rule((0.0, *inner, 1.0), (near, *weights, far))


def whole(count: float) -> int:
    """About the nearest whole number. It steps at no round fraction, on which round-off in a length could fall."""
    return int(count + 0.4937)


@lru_cache(maxsize=1024)
def sags(rule: Rule) -> Floats:
    """Each point's sag below the chord, for a unit curvature at each."""
    places, weights = np.array(rule)
    influence = np.minimum.outer(places, places) * (1 - np.maximum.outer(places, places)) * weights
    # The rule misses the corner of each influence line. This makes it exact for an even curvature.
    influence.flat[:: len(places) + 1] += places * (1 - places) / 2 - influence.sum(axis=1)
    influence.setflags(write=False)
    return np.asarray(influence)


@lru_cache(maxsize=64)
def sag_at(rule: Rule, place: float) -> Floats:
    """The same at any place."""
    places, weights = np.array(rule)
    influence = np.minimum(places, place) * (1 - np.maximum(places, place)) * weights
    after = min(max(int(places.searchsorted(place)), 1), len(places) - 1)
    share = (place - places[after - 1]) / (places[after] - places[after - 1])
    influence[after - 1 : after + 1] += (place * (1 - place) / 2 - influence.sum()) * np.array([1 - share, share])
    influence.setflags(write=False)
    return np.asarray(influence)


def _spread(near: float, far: float) -> float:
    """The variance that the inner points need, over that of evenly spaced ones."""
    inside = 1 - near - far
    return ((1 / 3 - far) / inside - ((0.5 - far) / inside) ** 2) * 12 / inside**2


def _fitting(near: float, far: float) -> float:
    """The share of the hinges' lengths for which there is room."""
    low, high = 0.0, min(1.0, 1 / 3 / max(near, far, 1e-9))
    if _spread(near * high, far * high) >= _LEAST_SPREAD:
        return high
    for _ in range(40):
        share = (low + high) / 2
        low, high = (share, high) if _spread(near * share, far * share) >= _LEAST_SPREAD else (low, share)
    return low
