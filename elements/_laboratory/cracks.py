"""The width of a beam's widest crack along its path, by the formula that `service` uses."""

import math
import warnings

import numpy as np

from fibersec._analyses.discretisation import direction, strips
from fibersec._analyses.fibres import fibres_along
from fibersec._analyses.paths.state import BarState, StateResult
from fibersec._analyses.results import Point, across_section
from fibersec._analyses.serviceability.crack_width import crack_width
from fibersec._analyses.serviceability.service import linearised
from fibersec._analyses.usage import usage_of
from fibersec._base.errors import FibersecWarning
from fibersec._base.quantities import Floats
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.history import MemberHistory, planes_in

_STRIPS, _MOST_ITERATIONS = 200, 50
_UNLOADED = 1e-6  # of the greatest moment


def crack_widths(history: MemberHistory, last_row: int) -> tuple[float | None, ...] | None:
    """Up to `last_row`. Of each section that has cracked, the greatest sagging and hogging moments are tried."""
    rows, states = history.path_rows[history.path_rows <= last_row], history.states
    widths, least = np.zeros(len(rows)), _UNLOADED * np.abs(states.forces[..., -1]).max()
    for number, build in enumerate(history.layout.builds):
        tables, own = build.whole._tables, history.layout.points.build == number
        limits = [each for each in tables.strain_limits if tables.kind_of(each) == "cracking"]
        if not limits or not build.whole.bars:
            return None
        strains = states.strains[: last_row + 1, own]
        planes = planes_in(build, strains.reshape(-1, 2), 0)
        usage = usage_of(build.whole, limits)(planes).reshape(strains.shape[:2])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FibersecWarning)  # about the section's detailing, at every step
            section = _CrackedSection(build)
            for sense in (1, -1):
                cracked = np.logical_or.accumulate((usage > 1 + 1e-6) & (sense * strains[..., -1] > 0))
                for step, row in enumerate(rows):
                    forces = states.forces[row, own][cracked[row]]
                    if (moments := sense * forces[:, -1]).max(initial=0.0) > least:
                        widths[step] = np.maximum(widths[step], section.width(forces[moments.argmax()]))
    found = [None if math.isnan(each) else each for each in widths.tolist()]
    return (*found, *[None] * (len(history.path_rows) - len(rows)))


class _CrackedSection:
    """Linear, with no tension in the concrete. The member's own strains are means between cracks, so will not do."""

    def __init__(self, build: Build) -> None:
        self.build, section, (cos, sin) = build, build.whole, direction(build.angle)
        linear = linearised(section, cracked=True)
        pulled, pushed = (
            fibres_along(linear, build.angle, strips(_STRIPS), np.array([[strain, 0.0, 0.0]])) for strain in (1.0, -1.0)
        )
        heights = (pulled.y - section.reference[1]) * cos - (pulled.x - section.reference[0]) * sin
        self.levers, self.initial_strains = np.array([np.ones(len(heights)), -heights]), pulled.strain - 1
        self.in_tension, self.in_compression = (each.area * each.stress / each.strain for each in (pulled, pushed))
        self.bars = tuple(
            BarState(section._names[group.material], x, y, group.area, math.nan, math.nan)
            for group in section.bars
            for x, y in group.points.tolist()
        )

    def width(self, forces: Floats) -> float:
        """Under an axial force and a moment, for a short time and with ribbed bars. NaN if no bar holds the crack."""
        section, (strain, curvature) = self.build.whole, self._plane(forces)
        if math.isnan(strain):
            return math.nan
        angle = self.build.angle + 180 * (curvature < 0)
        _, about_x, about_y = planes_in(self.build, np.array([[strain, curvature]]), 0)[0]
        point = Point(forces[0], abs(forces[1]), math.nan, math.nan, strain, abs(curvature), about_x, about_y, 0.0)
        _, stretch, depth = across_section(section, point)
        if stretch <= 0:  # prestress has closed it
            return 0.0
        state = StateResult("state", section.reference, section, point, angle, depth, (), self.bars)
        found = crack_width(section, state, -angle, long_term=False, ribbed=True)
        return found.width if found else math.nan

    def _plane(self, forces: Floats) -> list[float]:
        """Solved again until the same fibres are in tension. A saved result must not need the compiled solver."""
        stiffness = self.in_compression
        for _ in range(_MOST_ITERATIONS):
            weighted = self.levers * stiffness
            try:
                plane = np.linalg.solve(weighted @ self.levers.T, forces - weighted @ self.initial_strains)
            except np.linalg.LinAlgError:
                break
            strains, before = plane @ self.levers + self.initial_strains, stiffness
            stiffness = np.where(strains > 0, self.in_tension, self.in_compression)
            if np.array_equal(stiffness, before):
                return [float(each) for each in plane]
        return [math.nan, math.nan]
