"""Moment against curvature under a constant axial force."""

import math
from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from fibersec._analyses.discretisation import Grid
from fibersec._analyses.paths.driver import PathControl, SectionRun, first_grid, follow, run_through, set_up
from fibersec._analyses.paths.proportional import UNIFORM
from fibersec._analyses.paths.refinement import on_enough_fibres
from fibersec._analyses.paths.reporting import path_result
from fibersec._analyses.paths.schedule import TO_FAILURE, Schedule, schedule
from fibersec._analyses.paths.strength_loss import cut_at_loss
from fibersec._analyses.results import PathResult
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._base import checks
from fibersec._base.errors import CapacityError
from fibersec._base.quantities import Angle, Curvature, Force, Ratio
from fibersec._engine.path.rows import CONTROL_FORCE
from fibersec._engine.records import CURVATURE_FIRST, SIDEWAYS_DOF
from fibersec._engine.statuses import OVERLOADED
from fibersec._section.section import Section

_STARTS = np.geomspace(2e-5, 0.05, 70)  # curvatures to try, as strains at the section's reach; empirical


def moment_curvature(
    section: Section,
    axial_force: Force = 0.0,
    angle: Angle | None = None,
    *,
    moment_angle: Angle | None = None,
    max_curvature: Curvature | None = None,
    steps: int | None = None,
    curvatures: Sequence[Curvature] | None = None,
    strength_loss: Ratio | None = None,
    divisions: int | None = None,
    tolerance: Ratio = TOLERANCE,
) -> PathResult:
    """Apply an axial force, then hold it and bend the section until it fails or reaches `max_curvature`.

    Parameters
    ----------
    section : Section
        The section to analyse.
    axial_force : float, N
        The axial force at the reference point, tension positive.
    angle : float, degrees
        The neutral axis is held in this direction, anticlockwise from +x, with compression on its left. By default 0,
        which is sagging.
    moment_angle : float, degrees
        In place of `angle`, the moment is held in the direction atan2(moment_y, moment_x), and the neutral axis turns
        as it must.
    max_curvature : float, 1/mm
        Where the path ends, unless the section fails first. A negative one bends the other way.
    steps : int
        The least number of points on the path. By default 50.
    curvatures : list of float, 1/mm
        Stations, visited in order, in place of `max_curvature` and `steps`. The path holds exactly those that it
        reaches.
    strength_loss : float, dimensionless
        The path ends where the moment has fallen by this share of its peak.
    divisions : int
        The number of fibres through the depth. By default they are refined until the result has converged.
    tolerance : float, dimensionless
        The relative error allowed in forces. It chooses the fibres and the steps.

    Returns
    -------
    PathResult
        The `path` with its `peak`, `ultimate` point and `events`, in N, N mm and 1/mm.

    Examples
    --------
    >>> import fibersec as fs
    >>> steel = fs.materials.Steel(fy=300, E=200e3, eps_u=0.05)
    >>> section = fs.Section([fs.Region(fs.rectangle(120, 200), steel)])
    >>> result = fs.moment_curvature(section)
    >>> result.events[0].kind, round(result.events[0].moment / 1e6)  # fy b h²/6, kNm
    ('yield', 240)
    >>> round(result.peak.moment / 1e6)  # fy b h²/4, kNm
    360
    """
    plan = schedule("curvatures", curvatures, "max_curvature", max_curvature, steps).within(tolerance)
    run = _bent(section, axial_force, angle, moment_angle, plan, divisions, remembers=True)
    return path_result("moment-curvature", *cut_at_loss(run, plan, strength_loss), moment_angle=moment_angle)


def capacity(
    section: Section,
    axial_force: Force = 0.0,
    angle: Angle | None = None,
    *,
    moment_angle: Angle | None = None,
    divisions: int | None = None,
    tolerance: Ratio = TOLERANCE,
) -> PathResult:
    """The moment that the section carries under an axial force.

    As design codes assume, every fibre is loaded straight to its strain; otherwise it is `moment_curvature`.

    Parameters
    ----------
    section : Section
        The section to analyse.
    axial_force : float, N
        The axial force at the reference point, tension positive.
    angle : float, degrees
        The neutral axis is held in this direction, anticlockwise from +x, with compression on its left. By default 0,
        which is sagging.
    moment_angle : float, degrees
        In place of `angle`, the moment is held in the direction atan2(moment_y, moment_x), and the neutral axis turns
        as it must.
    divisions : int
        The number of fibres through the depth. By default they are refined until the result has converged.
    tolerance : float, dimensionless
        The relative error allowed in forces. It chooses the fibres and the steps.

    Returns
    -------
    PathResult
        Its `ultimate` point is at the first limit strain, and its `peak` has the greatest moment on the way to it, N
        mm.

    Examples
    --------
    >>> import fibersec as fs
    >>> concrete, steel = fs.materials.ParabolaRectangle(fc=20), fs.materials.Steel(fy=435, E=200e3)
    >>> bars = fs.Bars([(0, -200)], steel, area=1000)
    >>> section = fs.Section([fs.Region(fs.rectangle(300, 500), concrete)], [bars])
    >>> round(fs.capacity(section).ultimate.moment / 1e6, 1)  # As fy (d − 0.514 As fy/(b fc)), kNm
    179.5
    """
    run = _bent(section, axial_force, angle, moment_angle, TO_FAILURE.within(tolerance), divisions, remembers=False)
    return path_result("capacity", run, TO_FAILURE, moment_angle=moment_angle)


def _bent(
    section: Section,
    axial_force: float,
    angle: float | None,
    moment_angle: float | None,
    plan: Schedule,
    divisions: int | None,
    remembers: bool,
) -> SectionRun:
    axial_force = checks.finite("axial_force", axial_force)
    turns = moment_angle is not None
    if turns:
        checks.only_one(angle=angle, moment_angle=moment_angle)
    axis = 0.0 - checks.finite("moment_angle", moment_angle) if turns else checks.finite("angle", angle or 0.0)

    def run_on(grid: Grid) -> SectionRun:
        setup = set_up(section, axis, grid, remembers)
        free = 0.0, 1.0, float(turns and grid.columns > 1)
        # No sideways moment about the reference point is this much about the centroid.
        constant_load = 0.0, axial_force, setup.in_frame((axial_force, 0.0, 0.0))[SIDEWAYS_DOF] if turns else 0.0
        control = PathControl(CURVATURE_FIRST, free, constant_load, free, setup.frame.reach_v, tolerance=plan.tolerance)
        run = follow(setup, control, plan)
        if run.outcome.status == OVERLOADED and free[SIDEWAYS_DOF]:
            # With bars on one side, the axial force may be carried in this direction only once the section is bent.
            for curvature in math.copysign(1.0, plan.end) * _STARTS:
                bent = control._replace(start_at=curvature)
                if run_through(setup, bent, np.empty(0)).outcome.status != OVERLOADED:
                    return follow(setup, bent, plan)
        return run

    run = on_enough_fibres(
        run_on, first_grid(section, axis, divisions, plan.tolerance), divisions, plan.tolerance, bends_sideways=turns
    )
    if run.outcome.status == OVERLOADED:
        sense = math.copysign(1.0, axial_force)
        uniform = run_through(set_up(section, axis, run.setup.grid), UNIFORM, np.array([sense * math.inf]))
        most = max(0.0, float((sense * uniform.rows[:, CONTROL_FORCE]).max()))
        if turns and most > abs(axial_force):
            cause = f"under {_named(axial_force, 4)} the section needs a moment across this direction"
            raise CapacityError("moment_angle", cause)
        if most > abs(axial_force):
            raise CapacityError(
                "axial_force", f"no equilibrium was found under {_named(axial_force, 4)} at zero curvature"
            )
        refuse_axial_force("axial_force", axial_force, most)
    return run


def refuse_axial_force(key: str, axial_force: float, most: float) -> NoReturn:
    digits = next((digits for digits in range(4, 12) if _kN(axial_force, digits) != _kN(most, digits)), 4)
    cause = f"{_named(axial_force, digits)} is more than the section can carry ({_kN(most, digits)})"
    raise CapacityError(key, cause, math.copysign(most, axial_force))


def _named(force: float, digits: int) -> str:
    return f"{_kN(force, digits)} {'tension' if force > 0 else 'compression'}"


def _kN(force: float, digits: int) -> str:
    kN = abs(force) / 1e3
    return f"{kN:.0f} kN" if 10**digits <= kN < 1e12 else f"{kN:.{digits}g} kN"
