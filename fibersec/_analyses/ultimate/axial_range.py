"""The axial forces between which a section has a capacity in bending."""

import math
from collections.abc import Sequence

import numpy as np

from fibersec._analyses.paths.moment_curvature import refuse_axial_force
from fibersec._analyses.ultimate.limit_states import Capacities
from fibersec._base.quantities import Floats
from fibersec._engine.tolerances import ROUND_OFF

_SHARES = np.linspace(0.2, 0.999, 12)  # of the squash load, at which the curve's sides are compared
_BRACKET = 4  # times the tolerance, as a share of the squash load. Interpolating across it leaves far less error.


class AxialRange:
    """From pure `tension` to `top`, which is the squash load unless the range `is_cut`."""

    def __init__(self, capacities: Capacities, angles: Sequence[float]) -> None:
        self.tension, self.top = capacities.at_levels([0.0, 0.0], [math.inf, -math.inf]).forces[:, 0].tolist()
        self.is_cut = False
        if capacities.softens_in_compression and not capacities.by_peak:
            apexes = _apexes(capacities, np.unique(np.mod(angles, 180.0)), self.top)
            self.top, self.is_cut = max([self.top, *apexes]), bool(apexes)

    def levels(self, shares: Floats) -> Floats:
        """The forces at shares of the way up, with infinities for the uniform strains at the ends."""
        forces: Floats = self.tension + shares * (self.top - self.tension)
        forces[shares == 0.0], forces[shares == 1.0] = math.inf, self.top if self.is_cut else -math.inf
        return forces


def _apexes(capacities: Capacities, angles: Floats, squash: float) -> list[float]:
    """Near its squash load a softening section reaches its limit strain with its moment reversed.

    The curve's two sides cross there. Higher still, it gives way before any limit strain and they uncross.
    """
    levels, step = squash * _SHARES, float(_SHARES[1] - _SHARES[0])
    widths = _widths(capacities, angles.repeat(len(levels)), np.tile(levels, len(angles))).reshape(len(angles), -1)
    first = (~(widths[:, 1:] >= 0)).argmax(axis=1)
    below, above = (widths[np.arange(len(angles)), first + each] for each in (0, 1))
    closing = ~(above >= 0)
    angles, sound, below, above = angles[closing], levels[first[closing]], below[closing], above[closing]
    while step > _BRACKET * capacities.tolerance and len(angles):
        step /= 2
        middle = _widths(capacities, angles, sound + squash * step)
        is_open = middle >= 0
        sound, below, above = (
            sound + squash * step * is_open,
            np.where(is_open, middle, below),
            np.where(is_open, above, middle),
        )
    crossed = (above < 0) & (below >= 0)
    return list((sound + squash * step * below / (below - above))[crossed].tolist())


def _widths(capacities: Capacities, angles: Floats, levels: Floats) -> Floats:
    """The moment on one side of the curve less that on the other, or NaN if either gives way."""
    both = np.concatenate([angles, angles + 180])
    found, unsolved = capacities.tried_at_levels(both, np.concatenate([levels, levels]))
    turns = np.radians(both)
    moments = np.where(unsolved, np.nan, found.forces[:, 1] * np.cos(turns) - found.forces[:, 2] * np.sin(turns))
    return moments[: len(angles)] + moments[len(angles) :]


def within_reach(capacities: Capacities, key: str, forces: Floats, angles: Sequence[float]) -> Floats:
    reach = AxialRange(capacities, angles)
    for force in forces.tolist():
        if not reach.top * (1 + ROUND_OFF) <= force <= reach.tension * (1 + ROUND_OFF):
            refuse_axial_force(key, force, abs(reach.tension if force > 0 else reach.top))
    shares = (forces - reach.tension) / (reach.top - reach.tension)
    in_tension, at_top = reach.levels(np.array([0.0, 1.0]))
    return np.where(shares < ROUND_OFF, in_tension, np.where(shares > 1 - ROUND_OFF, at_top, forces))
