"""The strains and stresses under given loads."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from fibersec._analyses.discretisation import Grid
from fibersec._analyses.fibres import Fibres, fibres_along
from fibersec._analyses.paths.driver import (
    NO_ABSOLUTE_TOLERANCE,
    PathControl,
    SectionRun,
    Setup,
    first_grid,
    run_through,
    set_up,
)
from fibersec._analyses.paths.proportional import UNIFORM, axis_of, load_factors, proportional_run
from fibersec._analyses.paths.refinement import needs_cells
from fibersec._analyses.paths.reporting import last_values
from fibersec._analyses.paths.schedule import TO_FAILURE
from fibersec._analyses.results import Point, Result
from fibersec._analyses.tolerance import TOLERANCE, checked_tolerance
from fibersec._base import checks
from fibersec._base.errors import CapacityError
from fibersec._base.quantities import Angle, Area, Floats, Force, Length, Moment, Ratio, Strain, Stress
from fibersec._engine.path.rows import CONTROL_STRAIN
from fibersec._engine.statuses import CONVERGED
from fibersec._engine.tolerances import ROUND_OFF
from fibersec._engine.vectors import Vector
from fibersec._section.parts import Part
from fibersec._section.section import Section, require_section

# At the default tolerance. The second grid is laid along the neutral axis that the first one finds.
_GRIDS = Grid(48, 48), Grid(64, 384)
_MOST_FINENESS = 4.0  # times those divisions, at a tight tolerance; this bounds the memory
_ALL_FREE, _IN_PLANE = (1.0, 1.0, 1.0), (1.0, 1.0, 0.0)
_CONTROL_TOLERANCE = 1e-12  # relative, so that the loads are met to well within round-off
_STRESS_SAMPLES = 500  # across a region's range of strain, besides its law's corners


@dataclass(frozen=True)
class RegionState:
    """The range of strain and stress in `section.regions[region]`, out to its outline."""

    region: int
    material: str
    min_strain: Strain
    max_strain: Strain
    min_stress: Stress
    max_stress: Stress


@dataclass(frozen=True)
class BarState:
    material: str
    x: Length
    y: Length
    area: Area
    strain: Strain
    stress: Stress


@dataclass(frozen=True, eq=False)
class StateResult(Result):
    """`angle` is that of the neutral axis, and `compression_depth` its depth if it crosses the section."""

    state: Point
    angle: Angle | None
    compression_depth: Length | None
    regions: tuple[RegionState, ...]
    bars: tuple[BarState, ...] = field(repr=False)

    def fibres(self) -> Fibres:
        """The strain and stress in every fibre.

        Returns
        -------
        Fibres
            Arrays of each fibre's `x` and `y` (mm), `area` (mm²), `strain`, `stress` (MPa), `material` and `region`.
        """
        plane = [[self.state.axial_strain, self.state.curvature_x, self.state.curvature_y]]
        return fibres_along(self.section, self.angle or 0.0, _GRIDS[-1], np.array(plane))

    def _shown(self) -> tuple[Section, list[Point]]:
        return self.section, [self.state]


def state(
    section: Section,
    axial_force: Force = 0.0,
    moment_x: Moment = 0.0,
    moment_y: Moment = 0.0,
    *,
    tolerance: Ratio = TOLERANCE,
) -> StateResult:
    """The strains and stresses at the first equilibrium as the loads grow from zero.

    Loads beyond the section's capacity are a `CapacityError`.

    Parameters
    ----------
    section : Section
        The section to analyse.
    axial_force : float, N
        The axial force at the reference point, tension positive.
    moment_x : float, N mm
        The moment about the x axis. A positive one compresses the +y side.
    moment_y : float, N mm
        The moment about the y axis. A positive one compresses the +x side.
    tolerance : float, dimensionless
        The relative error allowed in forces. It chooses the fibres and the steps.

    Returns
    -------
    StateResult
        The strain plane in `state`, and the strains and stresses (MPa) of the `regions` and `bars`.

    Examples
    --------
    >>> import fibersec as fs
    >>> section = fs.Section([fs.Region(fs.rectangle(120, 200), fs.materials.Elastic(E=200e3))])
    >>> round(fs.state(section, moment_x=80e6).regions[0].max_stress, 1)  # 6 M/(b h²), MPa
    100.0
    """
    require_section(section)
    loads = (
        checks.finite("axial_force", axial_force),
        checks.finite("moment_x", moment_x),
        checks.finite("moment_y", moment_y),
    )
    point, regions = _solved(section, loads, checked_tolerance(tolerance)), []
    for piece in section._pieces:
        material = piece.region.material
        least, most = strain_range(section, piece.region, piece.extremes, point)
        corners = [0.0, *material.limits, -getattr(material, "peak_strain", 0), *(at for _, at in material._marks())]
        strains = np.concatenate([np.linspace(least, most, _STRESS_SAMPLES), np.clip(corners, least, most)])
        stresses = _stress(piece.region, strains)
        index = section.regions.index(piece.region)
        regions.append(
            RegionState(index, section._names[material], least, most, stresses.min().item(), stresses.max().item())
        )
    bars = []
    for group in section.bars:
        for x, y in group.points.tolist():
            strain = strain_range(section, group, np.array([[x, y, 0.0]]), point)[0]
            stress = _stress(group, np.array([strain])).item()
            bars.append(BarState(section._names[group.material], x, y, group.area, strain, stress))
    least, most, depth = across_section(section, point)
    angle = _axis(point) if most - least > ROUND_OFF * max(-least, most) else None
    return StateResult("state", section.reference, section, point, angle, depth, tuple(regions), tuple(bars))


def across_section(section: Section, point: Point) -> tuple[float, float, float | None]:
    """Least and greatest strain over the regions, and the compression zone's depth if the neutral axis crosses them."""
    least, most = strain_range(section, None, np.concatenate([piece.extremes for piece in section._pieces]), point)
    return least, most, -least / math.hypot(point.curvature_x, point.curvature_y) if least < 0 < most else None


def strain_range(section: Section, part: Part | None, circles: Floats, point: Point) -> tuple[float, float]:
    """Least and greatest strain over rows of x, y and radius, with the part's initial strain."""
    initial = part._initial_plane(section.reference) if part else (0.0, 0.0, 0.0)
    axial, about_x, about_y = np.add(initial, (point.axial_strain, point.curvature_x, point.curvature_y))
    x, y, radius = (circles - (*section.reference, 0.0)).T
    centres, spreads = axial - about_x * y - about_y * x, math.hypot(about_x, about_y) * radius
    return float((centres - spreads).min()), float((centres + spreads).max())


def _stress(part: Part, strains: Floats) -> Floats:
    # Round-off must not take a critical part that is exactly at its limit past it.
    stresses: Floats = part.material.stress_at(np.clip(strains, *part.material.limits) if part.critical else strains)
    return stresses


def _axis(point: Point) -> float:
    return round(math.degrees(math.atan2(-point.curvature_y, point.curvature_x)), 10) % 360  # noise is not 360°


def _solved(section: Section, loads: Vector, tolerance: float = TOLERANCE) -> Point:
    """The state's point alone: on strips if the section bends in the plane of the loads, and otherwise on cells."""
    angle, fineness = axis_of(loads), min(math.sqrt(TOLERANCE / tolerance), _MOST_FINENESS)
    first, second = (Grid(math.ceil(columns * fineness), math.ceil(rows * fineness)) for columns, rows in _GRIDS)
    if first_grid(section, angle, None).columns == 1:
        with suppress(CapacityError):  # cells may yet carry the loads
            run = _loaded(set_up(section, angle, Grid(1, second.rows), remembers=False), loads, _IN_PLANE)
            if run.outcome.status == CONVERGED and not needs_cells(run):
                return _last_point(run)
    for grid in (first, second):
        run = _loaded(set_up(section, angle, grid, remembers=False), loads, _ALL_FREE)
        if run.outcome.status != CONVERGED:
            return _by_tracing(section, loads, tolerance)
        point = _last_point(run)
        if math.hypot(point.curvature_x, point.curvature_y) * run.setup.frame.reach_v > ROUND_OFF * abs(
            point.axial_strain
        ):
            angle = _axis(point)
    return point


def _loaded(setup: Setup, loads: Vector, free: Vector) -> SectionRun:
    control = PathControl(UNIFORM.axes, free, setup.in_frame(loads), free, 1.0)
    try:
        return run_through(setup, control, np.empty(0))
    except CapacityError:  # prestress alone is too much, but these loads may relieve it
        run = run_through(setup, control._replace(start_at=0.0), np.empty(0))
        if run.outcome.status != CONVERGED:
            raise CapacityError("", "the loads and the initial strains are beyond the section's capacity") from None
        return run


def _by_tracing(section: Section, loads: Vector, tolerance: float) -> Point:
    """Newton's way to the loads may pass a limit strain that the loads' own way does not."""
    from scipy import optimize

    force, moment_x, moment_y = loads
    size = math.hypot(force, math.hypot(moment_x, moment_y) / math.sqrt(section.area)) or 1.0
    unit, angle = (force / size, moment_x / size, moment_y / size), axis_of(loads)
    plan = TO_FAILURE._replace(end=math.inf if section._tables.can_end else 1.0, tolerance=tolerance)
    run = proportional_run(section, unit if any(unit) else (1.0, 0.0, 0.0), angle, plan, None, remembers=False)
    controls, factors = run.rows[:, CONTROL_STRAIN] / run.control.scale, load_factors(run, size)
    (beyond,) = np.nonzero(factors >= 1 - ROUND_OFF)
    if not beyond.size or not any(unit):
        share = max(0.0, float(factors.max()))
        raise CapacityError(
            "", f"the loads are beyond the section's capacity: it carries {min(share, 0.9999):.2%} of them"
        )

    def run_to(control: float) -> SectionRun:
        return run_through(run.setup, run.control, np.array([control]))

    def excess(control: float) -> float:
        return float(load_factors(run_to(control), size)[-1] - 1)

    control = controls[beyond[0]]
    if excess(control) > ROUND_OFF:
        short = controls[beyond[0] - 1] if beyond[0] else 0.0
        control = optimize.brentq(excess, short, control, xtol=NO_ABSOLUTE_TOLERANCE, rtol=_CONTROL_TOLERANCE)
    return _last_point(run_to(control))


def _last_point(run: SectionRun) -> Point:
    """`moment` and `curvature` are taken along the curvature or, if there is none, along the moment."""
    force, _, moment_x, moment_y, strain, _, about_x, about_y, residual = last_values(run)
    x, y = (about_x, about_y) if about_x or about_y else (moment_x, moment_y)
    size = math.hypot(x, y)
    moment = (moment_x * x + moment_y * y) / size if size else 0.0
    return Point(force, moment, moment_x, moment_y, strain, math.hypot(about_x, about_y), about_x, about_y, residual)
