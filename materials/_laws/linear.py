"""Laws made of straight lines."""

from typing import Any

from fibersec._jit.decorators import vectorisable
from fibersec.materials._laws.loop import Law

# A table's segment: the strain at which it starts, and its line.
_START, _INTERCEPT, _SLOPE, _SEGMENT_SIZE = range(4)


def bimodular(strain: float, tension_modulus: float, compression_modulus: float) -> tuple[float, float]:
    """σ = E ε, with a modulus for each sign of strain."""
    modulus = compression_modulus if strain < 0.0 else tension_modulus
    return modulus * strain, modulus


def buckling_bar(strain: float, modulus: float, compression_modulus: float, euler: float) -> tuple[float, float]:
    """`bimodular`, but level in compression from the stress at which it buckles."""
    tangent = compression_modulus if strain < 0.0 else modulus
    return (tangent * strain, tangent) if tangent * strain > -euler else (-euler, 0.0)


@vectorisable
def two_slopes(strain: float, modulus: float, knee: float, second_modulus: float, cap: float) -> tuple[float, float]:
    """Rising to the stress `knee`, then on to `cap`, then constant."""
    if modulus * strain < knee:
        return modulus * strain, modulus
    stress = knee + second_modulus * (strain - knee / modulus)
    return (stress, second_modulus) if stress < cap else (cap, 0.0)


def table(strain: float, points: Any) -> tuple[float, float]:
    """σ = intercept + slope ε on the segment that holds ε. `points` has the number of segments, then each in turn."""
    first, last = 0, int(points[0]) - 1
    while first < last:
        middle = (first + last + 1) // 2
        first, last = (middle, last) if points[1 + _SEGMENT_SIZE * middle + _START] < strain else (first, middle - 1)
    segment = 1 + _SEGMENT_SIZE * first
    return points[segment + _INTERCEPT] + points[segment + _SLOPE] * strain, points[segment + _SLOPE]


BIMODULAR = Law(bimodular)
BUCKLING_BAR = Law(buckling_bar)
TABLE = Law(table, tabulated=True)
