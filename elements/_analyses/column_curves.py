"""A column's capacity against its eccentricity, and against its slenderness."""

import inspect
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._analyses.results import Point, Result
from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Angle, Forces, Length, Lengths, Moments, Ratio, Ratios
from fibersec._section.patches import region_patch
from fibersec._section.section import Section, require_section
from fibersec.elements._analyses.column import Ends, column, restraints_of
from fibersec.elements._analyses.results import MemberResult
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.options import TOLERANCE

_SLENDERNESSES = 10, 20, 30, 40, 50, 60, 70, 80, 100, 120, 140, 160, 180, 200
_quiet_column = inspect.unwrap(column)  # one note on shear serves the whole curve
_FURTHEST = 50  # eccentricity, in depths


@dataclass(frozen=True, eq=False)
class ColumnCapacities:
    """One entry for each column, at its peak. `moment` is the greatest along it, second-order effects included."""

    length: Lengths
    slenderness: Ratios
    eccentricity: Lengths
    axial_force: Forces
    first_order_moment: Moments
    moment: Moments
    deflection: Lengths
    residual: Ratios

    def __len__(self) -> int:
        return len(self.residual)


@dataclass(frozen=True, eq=False)
class ColumnCurve(Result):
    """The peaks of a series of columns. It is `complete` if every one of them was traced past its peak."""

    description: str
    angle: Angle
    message: str
    complete: bool
    held_in_plane: bool
    notes: tuple[str, ...]
    path: ColumnCapacities = field(repr=False)
    _critical: list[Point] = field(repr=False)

    def _shown(self) -> tuple[Section, list[Point]]:
        return self.section, self._critical


def column_interaction(
    section: Section,
    length: Length,
    *,
    points: int = 24,
    end_ratio: Ratio = 1.0,
    bow: Length = 0.0,
    accidental: bool = False,
    ends: Ends = "pinned",
    sway: bool = False,
    angle: Angle = 0.0,
    tolerance: Ratio = TOLERANCE,
) -> ColumnCurve:
    """A slender column's peak load against the first-order moment at its top, from none to almost pure bending.

    Parameters
    ----------
    section : Section
        The member's section.
    length : float, mm
        The column's length.
    points : int
        The number of eccentricities, at each of which a `column` is traced.
    end_ratio : float, dimensionless
        The bottom's eccentricity over the top's: 1 is single curvature, and −1 double.
    bow : float, mm
        The initial crookedness, in the sense that adds to a positive eccentricity: half a sine wave, or the top's lean
        if it sways.
    accidental : bool
        Whether to add an eccentricity of the largest of 10 mm, length/600 and depth/30, where it does most harm.
    ends : {"pinned", "fixed-pinned", "cantilever"} or (bottom, top), N mm/rad
        A name, or for each end "pinned", "fixed" or its stiffness against turning. The top must be free to turn.
    sway : bool
        Whether the top is free to move sideways.
    angle : float, degrees
        The direction of the section's axis of bending, anticlockwise from +x.
    tolerance : float, dimensionless
        The error allowed in each column's load, as a share of its peak. It chooses the fibres, points and steps.

    Returns
    -------
    ColumnCurve
        Its `path` has each column's `axial_force` (N), `first_order_moment` and `moment` (N mm) at its peak.
    """
    require_section(section)
    ratio = checks.between("end_ratio", end_ratio, -1, 1)
    depth = Build.of(section, checks.finite("angle", angle)).depth
    if restraints_of(ends)[1]:
        raise InputError("ends", "the top must be free to turn, or its restraint would take the moment")
    turns = np.linspace(0, math.atan(_FURTHEST / 0.4), checks.whole("points", points, 3, 1000))
    tops = (0.4 * depth * np.tan(turns)).tolist()
    loaded = partial(_quiet_column, section, length, bow=bow, accidental=accidental, ends=ends, sway=sway, angle=angle)
    columns = [loaded(ratio * top, top_eccentricity=top, tolerance=tolerance) for top in tops]
    return _curve("column-interaction", f"{length:g} mm long", columns, angle, [length] * len(tops), tops)


def buckling_curve(
    section: Section,
    *,
    slenderness: Sequence[Ratio] = _SLENDERNESSES,
    eccentricity: Length = 0.0,
    bow_ratio: Ratio = 0.0,
    accidental: bool = False,
    angle: Angle = 0.0,
    tolerance: Ratio = TOLERANCE,
) -> ColumnCurve:
    """A pinned column's peak load against its slenderness.

    Parameters
    ----------
    section : Section
        The member's section.
    slenderness : list of float, dimensionless
        Each column's length over the radius of gyration of the regions' area.
    eccentricity : float, mm
        The load's height above the section's reference point, at both ends.
    bow_ratio : float, dimensionless
        The initial crookedness over the length.
    accidental : bool
        Whether to add an eccentricity of the largest of 10 mm, length/600 and depth/30, where it does most harm.
    angle : float, degrees
        The direction of the section's axis of bending, anticlockwise from +x.
    tolerance : float, dimensionless
        The error allowed in each column's load, as a share of its peak. It chooses the fibres, points and steps.

    Returns
    -------
    ColumnCurve
        Its `path` has each column's `length` (mm), and its `axial_force` (N) and `moment` (N mm) at its peak.
    """
    require_section(section)
    ratios = [
        checks.between(f"slenderness[{index}]", each, 1, 2000)
        for index, each in enumerate(checks.series("slenderness", slenderness))
    ]
    radius, share = _radius(section, checks.finite("angle", angle)), checks.between("bow_ratio", bow_ratio, -0.1, 0.1)
    lengths = [ratio * radius for ratio in ratios]
    pinned = partial(_quiet_column, section, accidental=accidental, angle=angle, tolerance=tolerance)
    columns = [pinned(each, eccentricity, bow=share * each) for each in lengths]
    description = f"pinned, at an eccentricity of {eccentricity:g} mm"
    return _curve("buckling-curve", description, columns, angle, lengths, [eccentricity] * len(lengths))


def _radius(section: Section, angle: float) -> float:
    cos, sin = direction(angle)
    moments = np.sum([region_patch(piece, (), section.centroid).moments() for piece in section._pieces], axis=0)
    return math.sqrt(moments @ (0, cos, -sin) @ (0, cos, -sin) / section.area)


def _curve(
    kind: str,
    description: str,
    columns: Sequence[MemberResult],
    angle: float,
    lengths: list[float],
    eccentricities: list[float],
) -> ColumnCurve:
    section, peaks = columns[0].section, [each.peak for each in columns]
    forces = -np.array([peak.load for peak in peaks])
    found = (np.array([getattr(peak, name) for peak in peaks]) for name in ("moment", "deflection", "residual"))
    given = np.array(lengths, float), np.divide(lengths, _radius(section, angle)), np.array(eccentricities, float)
    path = ColumnCapacities(*given, forces, -forces * eccentricities, *found)
    short = [
        index for index, each in enumerate(columns) if not each.complete and each.ultimate.load > 0.95 * each.peak.load
    ]
    message = "every column was traced past its peak"
    if short:
        which = f"{lengths[short[0]]:.5g} mm long at an eccentricity of {eccentricities[short[0]]:.4g} mm"
        message = f"{len(short)} columns reached no peak, the first {which}: {columns[short[0]].message}"
    notes = dict.fromkeys(note for each in columns for note in each.notes if "plane" in note or "shear" in note.lower())
    if any("accidental" in note for note in columns[0].notes):
        notes["The accidental eccentricity is added to every column, but is no part of its first-order moment."] = None
    if failing := sum(bool(each.shear and each.shear.load is not None) for each in columns):
        notes[f"{failing} of the columns would fail in shear before their peak."] = None
    histories = [each._history for each in columns]
    critical = [each.section_state(each.point(each.peak_row), each.peak_row)[1] for each in histories]
    return ColumnCurve(
        kind,
        section.reference,
        section,
        description,
        angle,
        message,
        not short,
        columns[0].held_in_plane,
        tuple(notes),
        path,
        critical,
    )
