"""The axial forces between which a section has a capacity in bending."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from fibersec._analyses.paths.moment_curvature import refuse_axial_force
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._analyses.ultimate.limit_states import Capacities
from fibersec._base.quantities import Floats
from fibersec._engine.tolerances import ROUND_OFF

Widths = Callable[[list[tuple[float, float]]], list[float]]  # of the curve, at pairs of an angle and a level

_SHARES = np.linspace(0.2, 0.999, 12).tolist()  # of the squash load, at which the curve's sides are compared
_LEVELS_AT_ONCE = 3, 9  # for several angles, and for one. Either way the highest are left to a later call.
_BRACKET = 4  # times the tolerance, as a share of the level. Interpolating across it leaves far less error.


class AxialRange:
    """From pure `tension` to `top`, which is the squash load unless the range `is_cut`.

    `ends` are the two uniform strains. If the section `is_mirrored`, opposite neutral axes have the same capacity.
    """

    def __init__(self, capacities: Capacities, angles: Sequence[float], is_mirrored: bool = False) -> None:
        self.ends, self.is_cut = capacities.at_levels(0.0, [math.inf, -math.inf]), False
        self.tension, self.top = self.ends.forces[:, 0].tolist()
        if capacities.softens_in_compression and not capacities.by_peak:
            widths = partial(_widths, capacities, (0.0,) if is_mirrored else (0.0, 180.0))
            apex = _apex(widths, sorted({angle % 180 for angle in angles}), self.top, capacities.tolerance)
            self.top, self.is_cut = apex or self.top, apex is not None

    def levels(self, shares: Floats) -> Floats:
        """The forces at shares of the way up, with infinities for the uniform strains at the ends."""
        forces: Floats = self.tension + shares * (self.top - self.tension)
        forces[shares == 0.0], forces[shares == 1.0] = math.inf, self.top if self.is_cut else -math.inf
        return forces


class _Bracket(NamedTuple):
    """A level at which the curve is open, its width there, and its width one step higher."""

    level: float
    below: float
    above: float


def _apex(widths: Widths, angles: list[float], squash: float, tolerance: float) -> float | None:
    """Near its squash load a softening section reaches its limit strain with its moment reversed.

    The curve's two sides cross there. Higher still, it gives way before any limit strain and they uncross, so an angle
    at which it does that first has no apex. Those paths cost most, and so the levels are tried from below.
    """
    levels, below = [squash * share for share in _SHARES], dict.fromkeys(angles, math.nan)
    together = _LEVELS_AT_ONCE[len(angles) == 1]
    for first in range(0, len(levels), together):
        places = [(angle, level) for level in levels[first : first + together] for angle in below]
        found = dict(zip(places, widths(places), strict=True))
        for step, level in enumerate(levels[first : first + together], first):
            closing = [angle for angle in below if step and not found[angle, level] >= 0]
            brackets = {angle: _Bracket(levels[step - 1], below[angle], found[angle, level]) for angle in closing}
            if brackets and (crossings := _crossings(widths, brackets, level - levels[step - 1], level, tolerance)):
                return max(crossings)
            below = {angle: found[angle, level] for angle in below if angle not in closing}
        if not below:
            break
    return None


def _crossings(
    widths: Widths, brackets: dict[float, _Bracket], step: float, top: float, tolerance: float
) -> list[float]:
    """By bisection of each angle's bracket, and then by interpolation."""
    while True:
        # Whether the sides cross before the section gives way must not depend on the tolerance.
        gives_way = any(math.isnan(each.above) for each in brackets.values())
        if abs(step / top) <= _BRACKET * (TOLERANCE if gives_way else tolerance):
            return [level + step * low / (low - high) for level, low, high in brackets.values() if high < 0 <= low]
        step /= 2
        middles = widths([(angle, each.level + step) for angle, each in brackets.items()])
        for (angle, (level, low, high)), middle in zip(list(brackets.items()), middles, strict=True):
            brackets[angle] = _Bracket(level + step, middle, high) if middle >= 0 else _Bracket(level, low, middle)


def _widths(capacities: Capacities, turns: Sequence[float], places: list[tuple[float, float]]) -> list[float]:
    """The sum of the moments on the curve's sides, each in its own sense, or NaN if one gives way."""
    moments = capacities.moments_at([(angle + turn, level) for angle, level in places for turn in turns])
    return [sum(moments[first : first + len(turns)]) for first in range(0, len(moments), len(turns))]


def within_reach(capacities: Capacities, key: str, forces: Floats, angles: Sequence[float]) -> Floats:
    reach = AxialRange(capacities, angles)
    for force in forces.tolist():
        if not reach.top * (1 + ROUND_OFF) <= force <= reach.tension * (1 + ROUND_OFF):
            refuse_axial_force(key, force, abs(reach.tension if force > 0 else reach.top))
    shares = (forces - reach.tension) / (reach.top - reach.tension)
    in_tension, at_top = reach.levels(np.array([0.0, 1.0]))
    return np.where(shares < ROUND_OFF, in_tension, np.where(shares > 1 - ROUND_OFF, at_top, forces))
