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
from fibersec._analyses.paths.reporting import last_values
from fibersec._analyses.paths.schedule import TO_FAILURE
from fibersec._analyses.results import Point, Result, across_section
from fibersec._analyses.tolerance import TOLERANCE, checked_tolerance
from fibersec._base import checks
from fibersec._base.errors import CapacityError
from fibersec._base.quantities import Angle, Area, Floats, Force, Length, Moment, Ratio, Strain, Stress
from fibersec._engine.path.rows import CONTROL_STRAIN, FORCES, RESIDUAL
from fibersec._engine.records import SIDEWAYS_DOF
from fibersec._engine.statuses import CONVERGED
from fibersec._engine.tolerances import ROUND_OFF
from fibersec._engine.vectors import Vector
from fibersec._section.figures import strain_range
from fibersec._section.overlay import Piece
from fibersec._section.parts import Bars, Part
from fibersec._section.section import Section, require_section

# At the default tolerance. The second grid is laid along the neutral axis that the first one finds.
_GRIDS = Grid(48, 48), Grid(64, 384)
_MOST_FINENESS = 4.0  # times those divisions, at a tight tolerance; this bounds the memory
_ALL_FREE, _IN_PLANE = (1.0, 1.0, 1.0), (1.0, 1.0, 0.0)
_CONTROL_TOLERANCE = 1e-12  # relative, so that the loads are met to well within round-off
_SAMPLED_SHARES = np.linspace(0, 1, 500)[:-1]  # of a region's range of strain, besides its end and its law's corners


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
    point = point_under(section, loads, checked_tolerance(tolerance))
    regions = tuple([_region_state(section, piece, point) for piece in section._pieces])
    bars = tuple([bar for group in section.bars for bar in _bar_states(section, group, point)])
    least, most, depth = across_section(section, point)
    angle = _axis(point) if most - least > ROUND_OFF * max(-least, most) else None
    return StateResult("state", section.reference, section, point, angle, depth, regions, bars)


def _region_state(section: Section, piece: Piece, point: Point) -> RegionState:
    region, material = piece.region, piece.region.material
    least, most = strain_range(piece.figure.hull, _own_plane(section, region, point), section.reference)
    corners = [0.0, *material.limits, -getattr(material, "peak_strain", 0), *[at for _, at in material._marks()]]
    inside = [most, *[strain for strain in corners if least < strain < most]]
    stresses = _stress(region, np.concatenate([least + (most - least) * _SAMPLED_SHARES, inside]))
    weakest, strongest = stresses.item(stresses.argmin()), stresses.item(stresses.argmax())
    return RegionState(section.regions.index(region), section._names[material], least, most, weakest, strongest)


def _bar_states(section: Section, group: Bars, point: Point) -> list[BarState]:
    (strain, about_x, about_y), (x0, y0) = _own_plane(section, group, point), section.reference
    name, points = section._names[group.material], group.points.tolist()
    strains = [strain - about_x * (y - y0) - about_y * (x - x0) for x, y in points]
    found = zip(points, strains, _stress(group, np.array(strains)).tolist(), strict=True)
    return [BarState(name, x, y, group.area, strain, stress) for (x, y), strain, stress in found]


def _own_plane(section: Section, part: Part, point: Point) -> Vector:
    """At the reference point, with the part's initial strain."""
    strain, about_x, about_y = part._initial_plane(section.reference)
    return strain + point.axial_strain, about_x + point.curvature_x, about_y + point.curvature_y


def _stress(part: Part, strains: Floats) -> Floats:
    if part.critical:  # round-off must not take it past a limit that it is exactly at
        least, most = part.material.limits
        strains = np.minimum(np.maximum(strains, least), most)
    stresses: Floats = part.material._response(strains, in_turn=False)[0]
    return stresses


def _axis(point: Point) -> float:
    return round(math.degrees(math.atan2(-point.curvature_y, point.curvature_x)), 10) % 360  # noise is not 360°


def point_under(section: Section, loads: Vector, tolerance: float = TOLERANCE) -> Point:
    """The state's point alone: on strips if the section bends in the plane of the loads, and otherwise on cells."""
    angle, fineness = axis_of(loads), min(math.sqrt(TOLERANCE / tolerance), _MOST_FINENESS)
    if first_grid(section, angle, None).columns == 1:
        strips = set_up(section, angle, Grid(1, math.ceil(_GRIDS[-1].rows * fineness)), remembers=False)
        with suppress(CapacityError):  # cells may yet carry the loads
            run = _loaded(strips, loads, _IN_PLANE)
            if run.outcome.status == CONVERGED and not _pushes_sideways(run):
                return _last_point(run)
    for columns, rows in _GRIDS:
        grid = Grid(math.ceil(columns * fineness), math.ceil(rows * fineness))
        run = _loaded(set_up(section, angle, grid, remembers=False), loads, _ALL_FREE)
        if run.outcome.status != CONVERGED:
            return _by_tracing(section, loads, tolerance)
        point = _last_point(run)
        if math.hypot(point.curvature_x, point.curvature_y) * run.setup.frame.reach_v > ROUND_OFF * abs(
            point.axial_strain
        ):
            angle = _axis(point)
    return point


def _pushes_sideways(run: SectionRun) -> bool:
    """Whether it took a moment to keep the section straight under the loads."""
    forces, held = [row[FORCES:RESIDUAL] for row in run.rows.tolist()], run.control.constant_load[SIDEWAYS_DOF]
    in_plane = max([max(abs(force), abs(moment)) for force, moment, _ in forces])
    return bool(abs(forces[-1][SIDEWAYS_DOF] - held) > ROUND_OFF * in_plane)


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
