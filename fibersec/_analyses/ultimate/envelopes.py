"""Interaction curves, contours and surfaces."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from fibersec._analyses.results import Path, Point, Result
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._analyses.ultimate.axial_range import AxialRange, within_reach
from fibersec._analyses.ultimate.check import CheckResult, checked
from fibersec._analyses.ultimate.curves import FIRST_SHARE, Samples, evenly_spread
from fibersec._analyses.ultimate.folding import folded
from fibersec._analyses.ultimate.interaction_curves import about_an_axis, in_a_plane
from fibersec._analyses.ultimate.limit_states import Capacities, Definition, States
from fibersec._analyses.ultimate.loads import Loads, load_table
from fibersec._base import checks
from fibersec._base.quantities import Angle, Angles, Flags, Floats, Force, Forces, Ratio
from fibersec._engine.tolerances import NEGLIGIBLE_FORCE
from fibersec._section.section import Section

_MOST_POINTS = 10_000
_MOST_SHOWN = 20
_OFF_RAY = 0.5  # times the tolerance: a point of a surface that is nearer to its ray's capacity is left in place


@dataclass(frozen=True, eq=False)
class Envelope(Result):
    """States at capacity. `points` names some of them, and `check` holds the loads that were given to draw on it.

    A surface's `path` runs through every one of `levels` for each of `angles` in turn.
    """

    definition: str
    angle: Angle | None
    moment_angle: Angle | None
    angles: Angles | None = field(repr=False)
    levels: Forces | None = field(repr=False)
    points: dict[str, Point]
    check: CheckResult | None = field(repr=False)
    path: Path = field(repr=False)

    def _shown(self) -> tuple[Section, list[Point]]:
        steps = np.unique(np.linspace(0, len(self.path) - 1, _MOST_SHOWN).round().astype(int))
        return self.section, [self.path[step] for step in steps]


def interaction(
    section: Section,
    angle: Angle | None = None,
    *,
    moment_angle: Angle | None = None,
    points: int = 100,
    definition: Definition = "limit",
    loads: Loads | None = None,
    tolerance: Ratio = TOLERANCE,
) -> Envelope:
    """The closed curve of axial force against moment.

    It runs from pure tension, through positive moments to the squash load, and back through negative ones.

    Parameters
    ----------
    section : Section
        The section to analyse.
    angle : float, degrees
        The neutral axis is held in this direction, anticlockwise from +x, with compression on its left. By default 0,
        which is sagging.
    moment_angle : float, degrees
        In place of `angle`, the moment is held in the direction atan2(moment_y, moment_x), and the neutral axis turns
        as it must.
    points : int
        The least number of points on the curve.
    definition : {"limit", "peak"}
        Whether capacity is the load at the first limit strain, or the greatest load on the way to it.
    loads : list of Load or of (N, Mx, My), N and N mm
        Loads to draw with the result. A full `check` judges them.
    tolerance : float, dimensionless
        The error allowed in a capacity, as a share of it.

    Returns
    -------
    Envelope
        The curve in `path`, in N and N mm. Its `points` name states such as "squash", "balanced" and "bending".

    Examples
    --------
    >>> import fibersec as fs
    >>> steel = fs.materials.Steel(fy=300, E=200e3, eps_u=0.05)
    >>> section = fs.Section([fs.Region(fs.rectangle(120, 200), steel)])
    >>> points = fs.interaction(section).points
    >>> round(points["squash"].axial_force / 1e3)  # −fy b h, kN
    -7200
    >>> round(points["bending"].moment / 1e6)  # fy b h²/4, kNm
    360
    """
    capacities, count = Capacities(section, definition, tolerance), checks.whole("points", points, 4, _MOST_POINTS)
    if moment_angle is None:
        axis = checks.finite("angle", angle or 0.0)
        path, found = about_an_axis(capacities, axis, count)
    else:
        checks.only_one(angle=angle, moment_angle=moment_angle)
        axis = 0.0 - checks.finite("moment_angle", moment_angle)
        path, found = in_a_plane(capacities, axis, count)
    return _envelope("interaction", capacities, loads, path, found, axis, moment_angle)


def contour(
    section: Section,
    axial_force: Force = 0.0,
    *,
    points: int = 100,
    definition: Definition = "limit",
    loads: Loads | None = None,
    tolerance: Ratio = TOLERANCE,
) -> Envelope:
    """The closed curve of `moment_x` against `moment_y` under one axial force.

    Parameters
    ----------
    section : Section
        The section to analyse.
    axial_force : float, N
        The axial force at the reference point, tension positive.
    points : int
        The least number of points on the curve.
    definition : {"limit", "peak"}
        Whether capacity is the load at the first limit strain, or the greatest load on the way to it.
    loads : list of Load or of (N, Mx, My), N and N mm
        Loads to draw with the result. A full `check` judges them.
    tolerance : float, dimensionless
        The error allowed in a capacity, as a share of it.

    Returns
    -------
    Envelope
        The curve in `path`, in N and N mm.

    Examples
    --------
    >>> import fibersec as fs
    >>> steel = fs.materials.Steel(fy=300, E=200e3, eps_u=0.05)
    >>> section = fs.Section([fs.Region(fs.rectangle(120, 200), steel)])
    >>> path = fs.contour(section).path
    >>> round(path.moment_x.max() / 1e6), round(path.moment_y.max() / 1e6)  # fy b h²/4 and fy h b²/4, kNm
    (360, 216)
    """
    capacities, count = Capacities(section, definition, tolerance), checks.whole("points", points, 4, _MOST_POINTS)
    (level,) = within_reach(capacities, "axial_force", np.array([checks.finite("axial_force", axial_force)]), [0, 90])

    def curve(angles: Floats) -> States:
        return capacities.at_levels(angles, np.full(len(angles), level))

    steps = 8 * max(count // (8 * FIRST_SHARE), 1)
    angles = np.arange(steps + 1) * 360 / steps
    first = curve(angles[:-1]).rows
    samples = Samples(angles, States(np.concatenate([first, first[:1]])))
    angles, states = evenly_spread(curve, samples, count, ((0.0, 1.0, 0.0), (0.0, 0.0, 1.0)))
    path = states.path(angles)
    return _envelope("contour", capacities, loads, path, {}, angles=angles, levels=np.array([float(axial_force)]))


def surface(
    section: Section,
    *,
    angles: int | Sequence[Angle] = 36,
    levels: int | Sequence[Force] = 30,
    radial: bool = True,
    definition: Definition = "limit",
    loads: Loads | None = None,
    tolerance: Ratio = TOLERANCE,
) -> Envelope:
    """The surface of capacity in N, Mx and My, found at each neutral-axis angle and axial force.

    Parameters
    ----------
    section : Section
        The section to analyse.
    angles : int or list of float, degrees
        The directions of the neutral axis, or how many to space evenly.
    levels : int or list of float, N
        The axial forces, tension positive, or how many to space evenly.
    radial : bool
        A held neutral axis can reach states that a growing load cannot. If true, such a point moves along its ray from
        the origin to where `check` has the capacity, and so leaves its angle and its level.
    definition : {"limit", "peak"}
        Whether capacity is the load at the first limit strain, or the greatest load on the way to it.
    loads : list of Load or of (N, Mx, My), N and N mm
        Loads to draw with the result. A full `check` judges them.
    tolerance : float, dimensionless
        The error allowed in a capacity, as a share of it.

    Returns
    -------
    Envelope
        Its `path` runs through every one of `levels` for each of `angles` in turn, in N and N mm.
    """
    capacities = Capacities(section, definition, tolerance)
    if isinstance(angles, Integral):
        turns = np.linspace(0, 360, checks.whole("angles", angles, 1, 3600), endpoint=False)
    else:
        turns = checks.series("angles", angles)
    folding = folded(section, turns)
    probed = folding.distinct[np.unique(folding.source[:: max(1, len(turns) // 8)])].tolist()
    if isinstance(levels, Integral):
        forces = AxialRange(capacities, probed, folding.has_two_mirrors).levels(
            np.linspace(0, 1, checks.whole("levels", levels, 2, 1000))
        )
    else:
        forces = within_reach(capacities, "levels", checks.series("levels", levels), probed)
    radial = checks.flag("radial", radial) and capacities.stands_unloaded
    states = capacities.at_levels(folding.distinct.repeat(len(forces)), np.tile(forces, len(folding.distinct)))
    reached = states.forces.reshape(len(folding.distinct), -1, 3)[folding.source[0], :, 0].copy()
    moved = _move_onto_rays(capacities, states) if radial else np.zeros(len(states.forces), bool)
    states, moved = folding.unfolded(states), moved.reshape(len(folding.distinct), -1)[folding.source].ravel()
    _, curvature_x, curvature_y = states.planes.T
    axes = np.where(moved, np.degrees(np.arctan2(-curvature_y, curvature_x)), turns.repeat(len(forces)))
    return _envelope("surface", capacities, loads, states.path(axes), {}, angles=turns, levels=reached)


def _move_onto_rays(capacities: Capacities, states: States) -> Flags:
    """Says which have moved."""
    moved: Flags = np.abs(states.forces).max(axis=1) > NEGLIGIBLE_FORCE * capacities.section._tables.force_scale
    factors, found = capacities.along(states.forces[moved])
    is_off = np.abs(factors - 1) > _OFF_RAY * capacities.tolerance
    moved[moved.nonzero()] = is_off
    states.rows[moved] = found.rows[is_off]
    return moved


def _envelope(
    kind: str,
    capacities: Capacities,
    loads: Loads | None,
    path: Path,
    points: dict[str, Point],
    angle: float | None = None,
    moment_angle: float | None = None,
    angles: Floats | None = None,
    levels: Floats | None = None,
) -> Envelope:
    section, definition = capacities.section, capacities.definition
    check = None if loads is None else checked(capacities, load_table(loads))
    return Envelope(
        kind, section.reference, section, definition, angle, moment_angle, angles, levels, points, check, path
    )
