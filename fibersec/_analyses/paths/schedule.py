"""How far a path is to go, and which of its points are wanted."""

import math
from typing import NamedTuple

import numpy as np

from fibersec._analyses.tolerance import TOLERANCE, checked_tolerance
from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats

MOST_STEPS = 1_000_000  # this bounds the memory
_LEAST_POINTS = 50  # enough to plot a smooth curve; a looser tolerance needs fewer


class Schedule(NamedTuple):
    """Either `stations`, or an `end` that is infinite when only failure ends the path."""

    stations: Floats | None
    end: float
    steps: int | None
    end_key: str
    lasting_loss: float = 0.0  # the share of its strength at whose loss an endless path was cut
    tolerance: float = TOLERANCE

    @property
    def least_points(self) -> int:
        if self.steps or self.tolerance <= TOLERANCE:
            return self.steps or _LEAST_POINTS
        return math.ceil(_LEAST_POINTS * math.sqrt(TOLERANCE / self.tolerance))

    def within(self, tolerance: float) -> "Schedule":
        return self if tolerance is self.tolerance else Schedule(*self[:-1], checked_tolerance(tolerance))


TO_FAILURE = Schedule(None, math.inf, None, "")


def schedule(stations_key: str, stations: object, end_key: str, end: float | None, steps: int | None) -> Schedule:
    if stations is not None:
        checks.only_one(**{stations_key: stations, end_key: end, "steps": steps})
        listed = checks.series(stations_key, stations)
        if len(listed) > MOST_STEPS:
            raise InputError(stations_key, f"has {len(listed):,} stations, and the most is {MOST_STEPS:,}")
        return Schedule(listed, float(listed[-1]), None, end_key)
    if end is not None and checks.finite(end_key, end) == 0:
        raise InputError(end_key, "must not be zero")
    steps = None if steps is None else checks.whole("steps", steps, 1, MOST_STEPS)
    return Schedule(None, math.inf if end is None else float(end), steps, end_key)


def evenly(start: float, end: float, steps: int) -> Floats:
    if steps == 1:
        stations = np.empty(1)
        stations[0] = end
        return stations
    stations = np.arange(1, steps + 1, dtype=np.float64)
    stations *= (end - start) / steps
    if start:
        stations += start
    stations[-1] = end
    return stations
