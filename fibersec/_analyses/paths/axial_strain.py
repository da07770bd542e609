"""Axial force against strain, concentric or eccentric."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Literal

from fibersec._analyses.discretisation import Grid
from fibersec._analyses.paths.driver import SectionRun, first_grid, follow, set_up
from fibersec._analyses.paths.proportional import UNIFORM, proportional_run
from fibersec._analyses.paths.refinement import on_enough_fibres
from fibersec._analyses.paths.reporting import path_result
from fibersec._analyses.paths.schedule import Schedule, schedule
from fibersec._analyses.paths.strength_loss import cut_at_loss
from fibersec._analyses.results import PathResult
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Length, Position, Ratio, Strain
from fibersec._section.section import Section


def axial_strain(
    section: Section,
    *,
    direction: Literal["compression", "tension"] | None = None,
    eccentricity: Length | Position | None = None,
    max_strain: Strain | None = None,
    steps: int | None = None,
    strains: Sequence[Strain] | None = None,
    strength_loss: Ratio | None = None,
    divisions: int | None = None,
    tolerance: Ratio = TOLERANCE,
) -> PathResult:
    """Compress the section, or stretch it, until it fails or reaches `max_strain`.

    Parameters
    ----------
    section : Section
        The section to analyse.
    direction : {"compression", "tension"}
        The sense of loading. By default compression.
    eccentricity : float or (x, y), mm
        The load's height above the reference point, or its offset from it. With it the section is free to bend, and the
        strain that is controlled is the one at the load. Without it the strain is uniform.
    max_strain : float, dimensionless
        The magnitude of strain at which the path ends, unless the section fails first.
    steps : int
        The least number of points on the path. By default 50.
    strains : list of float, dimensionless
        Signed stations, visited in order, in place of `direction`, `max_strain` and `steps`. The path holds exactly
        those that it reaches.
    strength_loss : float, dimensionless
        The path ends where the force has fallen by this share of its peak.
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
    >>> round(fs.axial_strain(section).peak.axial_force / 1e3)  # −fy b h, kN
    -7200
    """
    plan = _signed(schedule("strains", strains, "max_strain", max_strain, steps).within(tolerance), direction)
    if eccentricity is None:

        def run_on(grid: Grid) -> SectionRun:
            return follow(set_up(section, 0.0, grid), UNIFORM, plan)

        run = on_enough_fibres(
            run_on, first_grid(section, 0.0, divisions, plan.tolerance), divisions, plan.tolerance, bends_sideways=False
        )
        return path_result("axial-strain", *cut_at_loss(run, plan, strength_loss))

    if isinstance(eccentricity, Real | str):
        x, y = 0.0, checks.finite("eccentricity", eccentricity)
    else:
        x, y = checks.position("eccentricity", eccentricity)
    angle = round(math.degrees(math.atan2(-x, y)), 12) % 360 if x else 0.0
    run = proportional_run(section, (1.0, -y, -x), angle, plan, divisions)
    return path_result("axial-strain", *cut_at_loss(run, plan, strength_loss), eccentricity=(x, y))


def _signed(plan: Schedule, direction: str | None) -> Schedule:
    if direction is not None:
        checks.choice("direction", direction, ("compression", "tension"))
        checks.only_one(strains=plan.stations, direction=direction)
    if plan.stations is not None:
        return plan
    if direction == "tension" and plan.end < 0:
        raise InputError("max_strain", f"{plan.end:g} is a compression, but the direction is tension")
    return plan._replace(end=plan.end if direction == "tension" else -abs(plan.end))
