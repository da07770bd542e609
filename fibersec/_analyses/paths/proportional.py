"""Paths on which the axial force and both moments keep their proportions."""

import math

from fibersec._analyses.discretisation import Grid
from fibersec._analyses.paths.driver import PathControl, SectionRun, Setup, first_grid, follow, set_up
from fibersec._analyses.paths.refinement import on_enough_fibres
from fibersec._analyses.paths.schedule import Schedule
from fibersec._base.quantities import Floats
from fibersec._engine.path.rows import CONTROL_FORCE
from fibersec._engine.records import AXIAL_FIRST
from fibersec._engine.vectors import ZERO, Vector
from fibersec._section.section import Section

UNIFORM = PathControl(AXIAL_FIRST, ZERO, ZERO, (1.0, 0.0, 0.0), 1.0)


def proportional_run(
    section: Section, loads: Vector, angle: float, plan: Schedule, divisions: int | None, remembers: bool = True
) -> SectionRun:
    """Scale `loads`, which are N, Mx and My at the reference point, by prescribing the strain that they work on."""

    def run_on(grid: Grid) -> SectionRun:
        setup = set_up(section, angle, grid, remembers)
        return follow(setup, proportional_control(setup, loads), plan)

    return on_enough_fibres(
        run_on, first_grid(section, angle, divisions, plan.tolerance), divisions, plan.tolerance, bends_sideways=True
    )


def proportional_control(setup: Setup, loads: Vector) -> PathControl:
    """The controlled axis lies along the loads. The other two are square to them, and carry no force."""
    n, v, u = setup.in_frame(loads)
    in_plane, length = math.hypot(n, v), math.hypot(n, v, u)
    a, b = (n / in_plane, v / in_plane) if in_plane else (1.0, 0.0)
    axes = (n / length, v / length, u / length), (-b, a, 0.0), (-a * u / length, -b * u / length, in_plane / length)
    sideways = float(setup.grid.columns > 1)
    return PathControl(axes, (0.0, 1.0, sideways), ZERO, (1.0, 1.0, sideways), 1 / length)


def load_factors(run: SectionRun, size: float) -> Floats:
    """At each row, the multiple that is carried of loads that are `size` times those of the run."""
    return run.rows[:, CONTROL_FORCE] * run.control.scale / size


def axis_of(loads: Vector) -> float:
    """The neutral-axis angle, in degrees, at which a round section would carry these loads."""
    _, moment_x, moment_y = loads
    return math.degrees(math.atan2(-moment_y, moment_x))
