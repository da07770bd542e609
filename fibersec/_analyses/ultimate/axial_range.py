"""The axial forces between which a section has a capacity in bending."""

import math
from collections.abc import Sequence

import numpy as np

from fibersec._analyses.paths.moment_curvature import refuse_axial_force
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._analyses.ultimate.limit_states import Capacities
from fibersec._base.quantities import Floats
from fibersec._engine.tolerances import ROUND_OFF

_SHARES = np.linspace(0.2, 0.999, 12)  # of the squash load, at which the curve's sides are compared
_PATHS_AT_ONCE = 12  # pairs of them, which take about as long as a call does
_BRACKET = 4  # times the tolerance, as a share of the level. Interpolating across it leaves far less error.


class AxialRange:
    """From pure `tension` to `top`, which is the squash load unless the range `is_cut`."""

    def __init__(self, capacities: Capacities, angles: Sequence[float]) -> None:
        self.tension, self.top = capacities.at_levels([0.0, 0.0], [math.inf, -math.inf]).forces[:, 0].tolist()
        self.is_cut = False
        if capacities.softens_in_compression and not capacities.by_peak:
            apex = _apex(capacities, np.array(sorted({angle % 180 for angle in angles})), self.top)
            self.top, self.is_cut = apex or self.top, apex is not None

    def levels(self, shares: Floats) -> Floats:
        """The forces at shares of the way up, with infinities for the uniform strains at the ends."""
        forces: Floats = self.tension + shares * (self.top - self.tension)
        forces[shares == 0.0], forces[shares == 1.0] = math.inf, self.top if self.is_cut else -math.inf
        return forces


def _apex(capacities: Capacities, angles: Floats, squash: float) -> float | None:
    """Near its squash load a softening section reaches its limit strain with its moment reversed.

    The curve's two sides cross there. Higher still, it gives way before any limit strain and they uncross, so an angle
    at which it does that first has no apex. Those paths cost most, and so the levels are tried from below.
    """
    below, together = np.full(len(angles), np.nan), max(1, _PATHS_AT_ONCE // len(angles))
    for first in range(0, len(_SHARES), together):
        levels = squash * _SHARES[first : first + together]
        widths = _widths(capacities, np.tile(angles, len(levels)), levels.repeat(len(angles))).reshape(len(levels), -1)
        is_open = np.ones(len(angles), bool)
        for step, above in enumerate(widths, first):
            closes = is_open & ~(above >= 0) & (step > 0)
            if closes.any():
                bracket = squash * _SHARES[step - 1], squash * _SHARES[step]
                if crossings := _crossings(capacities, angles[closes], bracket, below[closes], above[closes]):
                    return max(crossings)
            is_open, below = is_open & ~closes, above
        if not is_open.any():
            break
        angles, below = angles[is_open], below[is_open]
    return None


def _crossings(
    capacities: Capacities, angles: Floats, bracket: tuple[float, float], below: Floats, above: Floats
) -> list[float]:
    """By bisection between two levels with these widths, and then by interpolation."""
    sound, step = np.full(len(angles), bracket[0]), bracket[1] - bracket[0]
    # Whether the sides cross before the section gives way must not depend on the tolerance.
    while abs(step / bracket[1]) > _BRACKET * (TOLERANCE if np.isnan(above).any() else capacities.tolerance):
        step /= 2
        middle = _widths(capacities, angles, sound + step)
        is_open = middle >= 0
        sound, below, above = sound + step * is_open, np.where(is_open, middle, below), np.where(is_open, above, middle)
    return list((sound + step * below / (below - above))[(above < 0) & (below >= 0)].tolist())


def _widths(capacities: Capacities, angles: Floats, levels: Floats) -> Floats:
    """The moment on one side of the curve less that on the other, or NaN if either gives way."""
    both = np.concatenate([angles, angles + 180])
    found, unsolved = capacities.tried_at_levels(both, np.concatenate([levels, levels]))
    turns = np.radians(both)
    moments: Floats = found.forces[:, 1] * np.cos(turns) - found.forces[:, 2] * np.sin(turns)
    moments[unsolved] = np.nan
    return moments[: len(angles)] + moments[len(angles) :]


def within_reach(capacities: Capacities, key: str, forces: Floats, angles: Sequence[float]) -> Floats:
    reach = AxialRange(capacities, angles)
    for force in forces.tolist():
        if not reach.top * (1 + ROUND_OFF) <= force <= reach.tension * (1 + ROUND_OFF):
            refuse_axial_force(key, force, abs(reach.tension if force > 0 else reach.top))
    shares = (forces - reach.tension) / (reach.top - reach.tension)
    in_tension, at_top = reach.levels(np.array([0.0, 1.0]))
    return np.where(shares < ROUND_OFF, in_tension, np.where(shares > 1 - ROUND_OFF, at_top, forces))
