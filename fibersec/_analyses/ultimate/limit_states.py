"""A section's capacity in many directions at once."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from fibersec._analyses.paths.moment_curvature import capacity
from fibersec._analyses.paths.proportional import axis_of, load_factors, proportional_run
from fibersec._analyses.paths.reporting import path_result
from fibersec._analyses.paths.schedule import TO_FAILURE
from fibersec._analyses.paths.state import point_under
from fibersec._analyses.results import Path, PathResult, Point
from fibersec._analyses.tolerance import TOLERANCE, checked_tolerance
from fibersec._analyses.ultimate.continuum import body_of, solved
from fibersec._base import checks
from fibersec._base.errors import CapacityError, InputError
from fibersec._base.quantities import Floats
from fibersec._engine.capacity.cases import (
    ANGLE,
    ANSWER_SIZE,
    ENDING,
    FACTOR,
    FORCES,
    HELD_SIZE,
    LEVEL,
    NEAREST,
    PLANE,
    RESIDUAL,
    name_limits,
)
from fibersec._engine.capacity.records import UNLIMITED, UNSOLVED
from fibersec._engine.path.rows import CONTROL_FORCE
from fibersec._engine.tolerances import NEGLIGIBLE_FORCE, ROUND_OFF
from fibersec._engine.vectors import ZERO, Vector
from fibersec._section.section import Section, require_section

Definition = Literal["limit", "peak"]

# Of an answer, for each field of a `Path`. `moment` and `curvature` only hold their places.
_COLUMNS = np.array([FORCES, 0, FORCES + 1, FORCES + 2, PLANE, 0, PLANE + 1, PLANE + 2, RESIDUAL])
NOTHING = np.where(np.arange(ANSWER_SIZE) == NEAREST, -1.0, 0.0)  # the answer where no load is carried


class States(NamedTuple):
    """About the reference point. Each row begins as one of the solver's answers does."""

    rows: Floats

    @property
    def planes(self) -> Floats:
        return self.rows[:, PLANE:FORCES]

    @property
    def forces(self) -> Floats:
        return self.rows[:, FORCES:RESIDUAL]

    def path(self, angles: Floats | float | None = None) -> Path:
        """`moment` and `curvature` are taken at `angles`, or along the curvature."""
        if angles is None:
            is_bent = self.planes[:, 1:].any(axis=1, keepdims=True)
            about_x, about_y = np.where(is_bent, self.planes[:, 1:], self.forces[:, 1:]).T
            angles = np.degrees(np.arctan2(-about_y, about_x))
        turns, table = np.radians(angles), self.rows.T[_COLUMNS]
        table[1:8:4] = table[2::4] * np.cos(turns) - table[3::4] * np.sin(turns)
        table += 0.0  # no negative zeros
        table.setflags(write=False)
        return Path(*table)


class Capacities:
    """With the definition `limit`, capacity is the first limit strain; with `peak`, the greatest load on the way.

    Each load is followed from rest. The few paths that reach no limit strain in equilibrium go to the tracer, which
    knows where such a path ends.
    """

    def __init__(self, section: Section, definition: str, tolerance: float = TOLERANCE) -> None:
        require_section(section)
        self.section, self.definition = section, checks.choice("definition", definition, get_args(Definition))
        self.by_peak, self.tolerance = definition == "peak", checked_tolerance(tolerance)
        if not section._tables.can_end:
            raise InputError("", "no material has a limit strain, so the section has no capacity")
        self.body = body_of(section, self.tolerance)
        self.softens_in_compression = any(self.body.laws["softens_in_compression"].tolist())
        built = section._built_under
        self._built = built.plane._about(section.reference) if built else ZERO

    @cached_property
    def _unloaded(self) -> Vector | None:
        """The plane under no load, unless the initial strains alone are too much."""
        if not self.section._tables.prestrained:
            return ZERO
        try:
            point = point_under(self.section, ZERO)
        except CapacityError:
            return None
        return point.axial_strain, point.curvature_x, point.curvature_y

    @property
    def stands_unloaded(self) -> bool:
        return self._unloaded is not None

    def at_levels(self, angles: Floats | float, levels: Floats | Sequence[float]) -> States:
        """For each neutral-axis angle, at its axial force. An infinite force is the uniform strain's."""
        cases = np.empty((len(levels), HELD_SIZE))
        cases[:, ANGLE], cases[:, LEVEL] = angles, levels
        answers, unusual = solved(self.body, self._built, self.by_peak, cases)
        if unusual and UNLIMITED in answers[:, ENDING]:
            self._require_a_bound()
        for index in _unsolved(answers) if unusual else ():
            angle, level = cases[index].tolist()
            if math.isinf(level):
                raise CapacityError("", "the initial strains alone take the section past a limit strain")
            self._put(answers[index], self._chosen(capacity(self.section, level, angle, tolerance=self.tolerance)))
        return States(answers)

    def moments_at(self, cases: list[tuple[float, float]]) -> list[float]:
        """About each neutral axis, at its axial force; or NaN where the section gives way before any limit strain."""
        answers, _ = solved(self.body, self._built, self.by_peak, np.array(cases))
        return list(answers[:, FACTOR].tolist())

    def along(self, loads: Floats) -> tuple[Floats, States]:
        """The factor on each row of N, Mx and My that reaches the capacity, and the state there."""
        if self._unloaded is None:
            cause = "utilisation is measured from no load, at which the initial strains alone pass a limit strain"
            raise CapacityError("", f"{cause}; use state for each load, or interaction with an angle")
        answers, unusual = solved(self.body, self._unloaded, self.by_peak, np.array(loads, float, order="C"))
        factors, found = answers[:, FACTOR], States(answers)
        if unusual and factors[answers[:, ENDING] == UNLIMITED].any():
            self._require_a_bound()
        for index in _unsolved(answers) if unusual else ():
            factors[index], point = self.traced(loads[index])
            self._put(answers[index], point)
        if not factors.all():
            answers[factors == 0] = NOTHING
        return factors, found

    def traced(self, load: Floats) -> tuple[float, Point]:
        """The same for one load, on fibres."""
        size = float(np.linalg.norm(load / (1, *[math.sqrt(self.section.area)] * 2)))
        unit = tuple((load / size).tolist())
        plan = TO_FAILURE.within(self.tolerance)
        run = proportional_run(self.section, unit, axis_of(unit), plan, None, remembers=False)
        # Its controlled axis runs along the load, whatever that is, so the result's own choice of peak does not apply.
        result = path_result("axial-strain", run, TO_FAILURE._replace(end=1.0), eccentricity=(0.0, 0.0))
        factors = load_factors(run, size)
        self._require_an_end(result)
        row = int(factors.argmax()) if self.by_peak else -1
        carries = run.rows[row, CONTROL_FORCE] > NEGLIGIBLE_FORCE * self.section._tables.force_scale
        return float(factors[row]) if carries else 0.0, Point(*result._history.columns[:, row])

    def _put(self, row: Floats, point: Point) -> None:
        row[PLANE:FORCES] = point.axial_strain, point.curvature_x, point.curvature_y
        row[FORCES:RESIDUAL], row[RESIDUAL] = (point.axial_force, point.moment_x, point.moment_y), point.residual
        name_limits(self.body[:], row)

    def _chosen(self, result: PathResult) -> Point:
        self._require_an_end(result)
        return result.peak if self.by_peak else result.ultimate

    def _require_an_end(self, result: PathResult) -> None:
        if result.stop == "not-converged":
            raise InputError("", f"no capacity was found: {result.message}")
        if result.stop == "strain-range":
            self._require_a_bound()

    def _require_a_bound(self) -> None:
        """Where no limit strain is ever reached, the capacity is the level that the forces tend to, if they do."""
        for name, material in self.section.materials.items():
            if material.tangent_at([-1.0, 1.0]).max() > ROUND_OFF * material.initial_modulus:
                raise InputError(
                    "", f"the capacity has no bound, because {name} keeps gaining stress and has no limit strain"
                )


def _unsolved(answers: Floats) -> list[int]:
    return list((answers[:, ENDING] == UNSOLVED).nonzero()[0].tolist())
