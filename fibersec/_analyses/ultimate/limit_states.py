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
from fibersec._analyses.paths.state import state
from fibersec._analyses.results import Path, PathResult, Point, path_of
from fibersec._analyses.tolerance import TOLERANCE, checked_tolerance
from fibersec._analyses.ultimate.continuum import body_of, solved
from fibersec._base import checks
from fibersec._base.errors import CapacityError, InputError
from fibersec._base.quantities import Floats
from fibersec._engine.capacity.cases import ANGLE, ENDING, FACTOR, FORCES, HELD_SIZE, LEVEL, PLANE, RESIDUAL
from fibersec._engine.capacity.records import UNLIMITED, UNSOLVED
from fibersec._engine.path.rows import CONTROL_FORCE
from fibersec._engine.tolerances import NEGLIGIBLE_FORCE, ROUND_OFF
from fibersec._engine.vectors import ZERO, Vector
from fibersec._section.section import Section, require_section

Definition = Literal["limit", "peak"]


class States(NamedTuple):
    """About the reference point. Each row begins as one of the solver's answers does."""

    rows: Floats

    @property
    def planes(self) -> Floats:
        return self.rows[:, PLANE:FORCES]

    @property
    def forces(self) -> Floats:
        return self.rows[:, FORCES:RESIDUAL]

    def put(self, index: int, point: Point) -> None:
        self.planes[index] = point.axial_strain, point.curvature_x, point.curvature_y
        self.forces[index] = point.axial_force, point.moment_x, point.moment_y
        self.rows[index, RESIDUAL] = point.residual

    def path(self, angles: Floats | float | None = None) -> Path:
        return path_of(self.planes, self.forces, self.rows[:, RESIDUAL], angles)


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
            point = state(self.section).state
        except CapacityError:
            return None
        return point.axial_strain, point.curvature_x, point.curvature_y

    @property
    def stands_unloaded(self) -> bool:
        return self._unloaded is not None

    def at_levels(self, angles: Floats | Sequence[float], levels: Floats | Sequence[float]) -> States:
        """For each neutral-axis angle, at its axial force. An infinite force is the uniform strain's."""
        found, unsolved = self.tried_at_levels(angles, levels)
        for index in unsolved:
            if math.isinf(levels[index]):
                raise CapacityError("", "the initial strains alone take the section past a limit strain")
            path = capacity(self.section, float(levels[index]), float(angles[index]), tolerance=self.tolerance)
            found.put(index, self._chosen(path))
        return found

    def tried_at_levels(
        self, angles: Floats | Sequence[float], levels: Floats | Sequence[float]
    ) -> tuple[States, list[int]]:
        """Also those that are unsolved, as they are where the section gives way under its axial force."""
        cases = np.empty((len(levels), HELD_SIZE))
        cases[:, ANGLE], cases[:, LEVEL] = angles, levels
        answers, unusual = solved(self.body, self._built, self.by_peak, cases)
        if unusual and UNLIMITED in answers[:, ENDING]:
            self._require_a_bound()
        return States(answers), _unsolved(answers) if unusual else []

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
            found.put(index, point)
        if not factors.all():
            answers[factors == 0] = 0.0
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
