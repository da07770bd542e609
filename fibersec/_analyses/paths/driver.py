"""Run the compiled tracer for one loading of one section."""

import math
from typing import NamedTuple

import numpy as np

from fibersec._analyses.discretisation import Frame, Grid, cells, direction, discretised, strips
from fibersec._analyses.interruption import interruptibly
from fibersec._analyses.paths.schedule import Schedule, evenly
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._base.errors import CapacityError, InputError
from fibersec._base.quantities import Floats
from fibersec._engine.fibres.preparation import elastic_balance
from fibersec._engine.path.rows import CONTROL_FORCE, CONTROL_STRAIN, FORCES, PLANE, ROW_SIZE
from fibersec._engine.path.step_limits import step_limits
from fibersec._engine.path.tracing import Outcome, Start, trace
from fibersec._engine.records import CLEARANCE, CONTROL_DOF, SIDEWAYS_DOF, Events, Loading, Mesh
from fibersec._engine.statuses import DIVERGED, FAILS_UNLOADED, NOT_CONVERGED, OUT_OF_ROWS, OVERLOADED
from fibersec._engine.tolerances import LARGEST_STRAIN, ROUND_OFF
from fibersec._engine.vectors import ZERO, Matrix, Vector
from fibersec._section.section import Section, require_section

LARGEST_ASKED_STRAIN = 10.0  # at which a path is given up even though it was asked to go further
NO_ABSOLUTE_TOLERANCE = 1e-18  # for Brent's method on a control, which may be tiny; scipy refuses zero
_SPARE_ROWS = 1000  # enough for most paths; one that needs more is traced again
_ROWS_A_STATION, _MOST_SPARE_ROWS = 50, 10_000  # more for stations, as each may be a half cycle away
_KEPT_STRENGTH = 0.8  # of the peak; a path that has fallen below this has failed, by the usual definition


class Setup(NamedTuple):
    """A section cut into fibres for one neutral-axis angle."""

    section: Section
    angle: float
    grid: Grid
    mesh: Mesh
    frame: Frame

    def in_frame(self, loads: Vector) -> Vector:
        """N, Mx and My at the reference point, as the tracer takes them: about the centroid, and in the frame."""
        (x, y), (cos, sin, reach_u, reach_v) = self.section._offset, self.frame
        force, moment_x, moment_y = loads
        moment_x, moment_y = moment_x - force * y, moment_y - force * x
        return force, (moment_x * cos - moment_y * sin) / reach_v, (moment_x * sin + moment_y * cos) / reach_u


class PathControl(NamedTuple):
    """What an analysis prescribes."""

    axes: Matrix
    free: Vector
    constant_load: Vector
    free_at_rest: Vector  # while the initial strains balance
    scale: float  # from the user's curvature or strain to the controlled axis
    start_at: float | None = None  # begin at this control with the constant load in place, and not from no load
    largest_strain: float = LARGEST_STRAIN  # for a path with no end of its own
    tolerance: float = TOLERANCE


class SectionRun(NamedTuple):
    """A traced path in the solver's axes, with all that is needed to trace it again."""

    setup: Setup
    control: PathControl
    loading: Loading
    events: Events
    outcome: Outcome
    rows: Floats
    stations: Floats  # in the user's terms

    def last_strains(self, first: int, stop: int) -> tuple[Floats, Floats]:
        """At the last point, the strain at the centre of each of these extremes, and its rise to the rim."""
        axial, curvature_v, curvature_u = self.rows[-1, PLANE:FORCES] @ self.control.axes
        u, v, radius_u, radius_v = self.setup.mesh.extremes[first:stop].T
        return axial - curvature_v * v - curvature_u * u, np.hypot(curvature_v * radius_v, curvature_u * radius_u)


def first_grid(section: Section, angle: float, divisions: int | None, tolerance: float = TOLERANCE) -> Grid:
    """Strips, unless an initial strain varies along them."""
    require_section(section)
    for about_x, about_y in section._tables.initial_curvatures:
        cos, sin = direction(angle)
        if abs(about_x * sin + about_y * cos) > ROUND_OFF * math.hypot(about_x, about_y):
            return cells(divisions, tolerance)
    return strips(divisions, tolerance)


def set_up(section: Section, angle: float, grid: Grid, remembers: bool = True) -> Setup:
    mesh, frame = discretised(section._tables, angle, grid, remembers)
    return Setup(section, angle, grid, mesh, frame)


def follow(setup: Setup, control: PathControl, plan: Schedule) -> SectionRun:
    """Trace the path, and trace it again in finer steps if it ended with too few points."""
    if control.tolerance != plan.tolerance:
        control = control._replace(tolerance=plan.tolerance)
    if plan.stations is not None:
        return run_through(setup, control, plan.stations, min(_ROWS_A_STATION * len(plan.stations), _MOST_SPARE_ROWS))
    end, least, tables = plan.end, plan.least_points, setup.section._tables
    if math.isinf(end):
        if not tables.can_end:
            cause = "no material has a limit strain that would end the path"
            raise InputError(plan.end_key, f"is needed, because {cause}" if plan.end_key else cause)
        run = run_through(setup, control, evenly(0.0, end, 1), least_points=least)
        if run.outcome.status == DIVERGED:
            run = _taken_further(run, end)
    else:
        start = 0.0
        if (tables.prestrained or control.start_at) and len(rows := run_through(setup, control, np.empty(0)).rows):
            start = rows[-1, CONTROL_STRAIN] / control.scale
            if start / end >= 1:
                cause = f"the section starts at {start:.4g} with its initial strains, already beyond this"
                raise InputError(plan.end_key, cause)
        run = run_through(setup, control, evenly(start, end, least))
    status, first_row, count, _, turning_row = run.outcome
    if count - first_row < least and status != OVERLOADED:
        start = run.rows.item(first_row, CONTROL_STRAIN) / control.scale
        furthest = run.rows.item(-1, CONTROL_STRAIN) / control.scale
        if turning_row >= 0:
            controls = run.rows[first_row:, CONTROL_STRAIN]
            furthest = (controls.max() if end > start else controls.min()) / control.scale
        if furthest != start:
            stations = evenly(start, furthest, least)
            stations[-1] = end
            run = run_through(setup, run.control, stations)
    return run


def _taken_further(run: SectionRun, end: float) -> SectionRun:
    """A second trace of an open-ended path that met no limit, to larger strains, if that one does."""
    setup, control = run.setup, run.control
    forces = math.copysign(1.0, end) * run.rows[run.outcome.first_row :, CONTROL_FORCE]
    if 0 < forces.max() > forces[-1] / _KEPT_STRENGTH or _lacks_a_limit(run):
        return run
    # With its bars at the compressed face, a section keeps its strength while a crack opens very wide.
    again = run_through(setup, control._replace(largest_strain=LARGEST_ASKED_STRAIN), run.stations)
    return run if again.outcome.status in (DIVERGED, NOT_CONVERGED) or _lacks_a_limit(again) else again


def _lacks_a_limit(run: SectionRun) -> bool:
    """Whether a material with no limit strain has itself been strained out of range."""
    for patch, placed in zip(run.setup.section._patches, run.setup.mesh.patches, strict=True):
        if not any(map(math.isfinite, patch.part.material.limits)):
            strains, _ = run.last_strains(placed["first_extreme"], placed["last_extreme"])
            if np.abs(strains).max() > LARGEST_STRAIN:
                return True
    return False


def run_through(
    setup: Setup, control: PathControl, stations: Floats, more_rows: int = 0, least_points: int = 0
) -> SectionRun:
    tables = setup.section._tables
    loading = Loading(control.axes, control.free, control.constant_load, tables.strain_scale, tables.force_scale)
    start, allowed = _start(setup, control), step_limits(control.tolerance)[:]
    largest = control.largest_strain if len(stations) and math.isinf(stations[-1]) else LARGEST_ASKED_STRAIN
    capacity = _SPARE_ROWS + more_rows + len(tables.strain_limits) + 2 * len(stations)
    while True:
        events = Events(tables.strain_limits, np.empty(len(tables.events), np.int64), np.zeros(CLEARANCE + 1))
        rows = np.empty((capacity, ROW_SIZE))
        problem = setup.mesh[:], loading[:], events[:]
        arguments = problem, start, allowed, stations, control.scale, largest, least_points, rows
        outcome = Outcome(*interruptibly(setup.mesh, capacity, trace, *arguments))
        if outcome.status == FAILS_UNLOADED and control.start_at is not None:
            outcome = outcome._replace(status=OVERLOADED, first_row=0)
        if outcome.status == FAILS_UNLOADED:
            raise CapacityError("", "the initial strains alone take the section past a limit strain")
        if outcome.status != OUT_OF_ROWS:
            return SectionRun(setup, control, loading, events, outcome, rows[: outcome.rows], stations)
        capacity *= 4


def _start(setup: Setup, control: PathControl) -> Start:
    section = setup.section
    if control.start_at is not None:
        return (control.start_at, 0.0, 0.0), control.free, control.constant_load
    if not section._tables.prestrained:
        return ZERO, control.free_at_rest, ZERO
    if built := section._built_under:
        (strain, about_x, about_y), (cos, sin, reach_u, reach_v) = built.plane._about(section.centroid), setup.frame
        across, along = (about_x * cos - about_y * sin) * reach_v, (about_x * sin + about_y * cos) * reach_u
        first, second, third = [a * strain + b * across + c * along for a, b, c in control.axes]
        # Bending goes on from the stage's axial force. A proportional path holds no force.
        is_proportional = control.free_at_rest[CONTROL_DOF]
        forces = ZERO if is_proportional else (0.0, built.axial_force, control.constant_load[SIDEWAYS_DOF])
        return (first, second, third), control.free, forces
    mesh, moduli = setup.mesh, np.array([part.material.initial_modulus for part, *_ in section._drafts], float)
    plane = elastic_balance(mesh.fibres, mesh.patches, moduli, control.axes, control.free_at_rest)
    return plane, control.free_at_rest, ZERO
