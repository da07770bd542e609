"""Slender columns under a growing axial load."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import Literal, NamedTuple

from fibersec._analyses.discretisation import direction
from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Angle, Force, Length, Ratio, RotationalStiffness
from fibersec._section.section import Section, require_section
from fibersec.elements._analyses.beam_loads import positions_on, warn_if_stubby
from fibersec.elements._analyses.reporting import plan_for, traced, warns_of_shear
from fibersec.elements._analyses.results import MemberResult
from fibersec.elements._bond import Bond
from fibersec.elements._shear.web import Stirrups
from fibersec.elements._solver.driver import Request
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.effects import Effects
from fibersec.elements._structure.meshing import IDLE, Stretch, has_hinges, meshed, split
from fibersec.elements._structure.options import TOLERANCE, ControlMethod, HingeFrom, Options, options
from fibersec.elements._structure.structure import ROTATION, Bow, Gauge, Spring, Structure, X, Y

End = Literal["pinned", "fixed"] | RotationalStiffness
Ends = Literal["pinned", "fixed", "fixed-pinned", "cantilever"] | Sequence[End]

_ELEMENTS = 8
_NAMED = {
    "pinned": (0.0, 0.0),
    "fixed": (math.inf, math.inf),
    "fixed-pinned": (math.inf, 0.0),
    "cantilever": (math.inf, 0.0),
}


class _Column(NamedTuple):
    build: Build
    length: float
    restraints: tuple[float, float]
    sways: bool


class _Flaws(NamedTuple):
    bottom: float
    top: float
    bow: float


@warns_of_shear
def column(
    section: Section,
    length: Length,
    eccentricity: Length = 0.0,
    *,
    top_eccentricity: Length | None = None,
    bow: Length = 0.0,
    accidental: bool = False,
    ends: Ends = "pinned",
    sway: bool = False,
    angle: Angle = 0.0,
    stirrups: Stirrups | None = None,
    loads: Sequence[Force] | None = None,
    max_deflection: Length | None = None,
    steps: int | None = None,
    sections_at: Sequence[Length] = (),
    effects: Effects = (),
    tolerance: Ratio = TOLERANCE,
    second_order: bool = True,
    control: ControlMethod = "auto",
    hinge_length: Length | None = None,
    hinge_from: HingeFrom = "softening",
    elements: int | None = None,
    integration_points: int | None = None,
    divisions: int | None = None,
) -> MemberResult:
    """Compress a column, past its peak, until it fails or deflects by `max_deflection`.

    Positions are measured from its bottom. The deflection is read at midheight, or at the top if that sways.

    Parameters
    ----------
    section : Section
        The member's section.
    length : float, mm
        The column's length.
    eccentricity : float, mm
        The load's height above the section's reference point, at both ends unless the top has its own.
    top_eccentricity : float, mm
        The eccentricity at the top. The opposite sign gives double curvature.
    bow : float, mm
        The initial crookedness, in the sense that adds to a positive eccentricity: half a sine wave, or the top's lean
        if it sways.
    accidental : bool
        Whether to add an eccentricity of the largest of 10 mm, length/600 and depth/30, where it does most harm.
    ends : {"pinned", "fixed", "fixed-pinned", "cantilever"} or (bottom, top), N mm/rad
        A name, or for each end "pinned", "fixed" or its stiffness against turning.
    sway : bool
        Whether the top is free to move sideways.
    angle : float, degrees
        The direction of the section's axis of bending, anticlockwise from +x.
    stirrups : Stirrups
        The stirrups for the shear check. A tied section counts its own ties.
    loads : list of float, N
        Stations, as magnitudes of compression, visited in order. The path holds exactly those that it reaches.
    max_deflection : float, mm
        Where the path ends, unless the column fails first.
    steps : int
        The least number of points on the path.
    sections_at : list of float, mm
        Positions along the member whose sections the result follows.
    effects : "all" or list of str
        What is counted besides flexure, each worked out from the section's detailing: "shear", "anchorage-slip",
        "tension-stiffening", "bar-buckling", "fatigue" and "shear-failure".
    tolerance : float, dimensionless
        The error allowed in the load, as a share of its peak. It chooses the fibres, the points and the steps.

    Returns
    -------
    MemberResult
        The `path` of the compressive `load` (N) against `deflection` (mm), with its `peak`, `events` and `diagrams`.

    Other Parameters
    ----------------
    second_order : bool
        Whether equilibrium is found on the deflected shape.
    control : {"auto", "load", "displacement", "arc-length"}
        How the path is followed where it breaks or turns back.
    hinge_length : float, mm
        How far a hinge reaches to each side. By default half the section's depth; 0 gives no hinges.
    hinge_from : {"softening", "yield"}
        When a section is reported as a hinge. The path is the same either way.
    elements : int
        The number of equal elements in a span or member. With hinges, points are no closer than those allow.
    integration_points : int
        The number of Gauss–Lobatto points in each element, from 3 to 10, where there are no hinges.
    divisions : int
        The number of strips through each section. Like the two above, by default it follows from `tolerance`.

    Examples
    --------
    >>> import fibersec as fs
    >>> section = fs.Section([fs.Region(fs.rectangle(120, 200), fs.materials.Elastic(E=200e3))])
    >>> result = fs.elements.column(section, length=10_000, max_deflection=10)
    >>> round(result.peak.load / 1e6, 2)  # Euler's π² E I/L², MN
    1.58
    """
    require_section(section)
    length, build = checks.positive("length", length), Build.of(section, checks.finite("angle", angle), stirrups)
    plan = plan_for("max_deflection", max_deflection, steps, loads=loads)
    settings = options(
        tolerance, control, second_order, elements, integration_points, hinge_length, hinge_from, divisions, effects
    )
    restraints, sways = restraints_of(ends), checks.flag("sway", sway) or ends == "cantilever"
    if sways and not any(restraints):
        raise InputError("sway", "makes a column with two pinned ends a mechanism")
    if plan.stations is not None and plan.stations.max() <= 0:
        raise InputError("loads", "are magnitudes of compression here, so they are positive")
    bottom = checks.finite("eccentricity", eccentricity)
    top = bottom if top_eccentricity is None else checks.finite("top_eccentricity", top_eccentricity)
    given = _Flaws(bottom, top, checks.finite("bow", bow))
    turning = [at for at, restraint in zip((bottom, top), restraints, strict=True) if restraint < math.inf]
    if (bottom or top) and not any(turning):
        warn("eccentricity", "has no effect at a fixed end, whose support takes the moment; give a bow")
    watched = positions_on("sections_at", sections_at, length)
    shape = _Column(build, length, restraints, sways)
    warn_if_stubby("length", length, build)

    def run(flaws: _Flaws, *notes: str) -> MemberResult:
        gauge = Gauge(0, length, Y, 1.0) if sways else Gauge(0, length / 2, Y, -1.0)
        request = Request(gauge, plan, loads is not None, "")
        structure = _structure(shape, flaws, settings)
        notes += tuple(_weak_axis(build))
        return traced("column", _description(shape, flaws), structure, settings, request, watched=watched, notes=notes)

    if not checks.flag("accidental", accidental):
        return run(given)
    return reduce(_worse, (run(*each) for each in _with_accident(shape, given)))


def _structure(shape: _Column, flaws: _Flaws, settings: Options) -> Structure:
    structure, (build, length, restraints, sways) = Structure(settings.second_order), shape
    hinges = [1.0 if restraint or moment else IDLE for restraint, moment in zip(restraints, flaws[:2], strict=True)]
    stretches = [Stretch(0.0, length, build, length, (hinges[0], hinges[1]) if sways else (1.0, 1.0))]
    mesh = meshed(stretches if has_hinges([build], settings) else split(stretches, length / 2), settings, _ELEMENTS)
    bottom, top = structure.node(0.0, 0.0), structure.node(length, 0.0)
    structure.line("column", (bottom, top), mesh, bow=_bow(flaws.bow, length, sways))
    structure.nodes[top] = length, flaws.bow * sways
    ends = ("bottom", bottom, [X, Y], restraints[0]), ("top", top, [Y] * (not sways), restraints[1])
    for name, node, holds, restraint in ends:
        if holds or restraint:
            structure.support(name, node, holds + [ROTATION] * math.isinf(restraint))
        if 0 < restraint < math.inf:
            structure.springs.append(Spring(node, ROTATION, 1.0, Bond(stiffness=restraint)))
    structure.loads += [(top, X, -1.0, True), (bottom, ROTATION, -flaws.bottom, True), (top, ROTATION, flaws.top, True)]
    return structure


def _description(shape: _Column, flaws: _Flaws) -> str:
    held = "-".join({0.0: "pinned", math.inf: "fixed"}.get(each, "spring") for each in shape.restraints)
    ends_at = f"{flaws.bottom:.4g}" + f" and {flaws.top:.4g}" * (flaws.top != flaws.bottom)
    bowed = f", bow {flaws.bow:.4g} mm" * bool(flaws.bow)
    return f"{shape.length:g} mm ({held}{' with sway' * shape.sways}), eccentricity {ends_at} mm{bowed}"


def _with_accident(shape: _Column, given: _Flaws) -> Iterator[tuple[_Flaws, str]]:
    """Every way of adding it, with its note. A restraint takes an end's moment, so then a bow is tried too."""
    extra = max(10.0, shape.length / 600, shape.build.depth / 30)
    for shift in (extra, -extra):
        note = f"An accidental eccentricity of {shift:.4g} mm is added"
        if min(shape.restraints) < math.inf:
            yield _Flaws(given.bottom + shift, given.top + shift, given.bow), f"{note} at the ends."
        if any(shape.restraints):
            yield given._replace(bow=given.bow + shift), f"{note} to the bow."


def _worse(first: MemberResult, second: MemberResult) -> MemberResult:
    """The weaker; or, if both reached the last of the same loads, the one with the greater moment."""
    if math.isclose(first.peak.load, second.peak.load, rel_tol=1e-6):
        swap = abs(second.peak.moment) > abs(first.peak.moment) * (1 + 1e-6)
    else:
        swap = second.peak.load < first.peak.load
    worse, other = (second, first) if swap else (first, second)
    if other.complete or not worse.complete:
        return worse
    return replace(worse, stop=other.stop, complete=False, message=f"with the accident elsewhere, {other.message}")


def restraints_of(ends: object) -> tuple[float, float]:
    """The bottom's and the top's stiffness against turning."""
    if isinstance(ends, str) or not isinstance(ends, Sequence):
        return _NAMED[checks.choice("ends", ends, _NAMED)]
    if len(ends) != 2:
        raise InputError("ends", "must be a name, or a pair for the bottom and the top")
    bottom, top = (
        _NAMED[checks.choice(f"ends[{index}]", end, ("pinned", "fixed"))][0]
        if isinstance(end, str)
        else checks.between(f"ends[{index}]", end, 0)
        for index, end in enumerate(ends)
    )
    return bottom, top


def _bow(amplitude: float, length: float, sways: bool) -> Bow | None:
    """Half a sine wave between held ends, or a quarter from an upright base to a top that sways."""
    if abs(amplitude) > length / 10:
        raise InputError("bow", f"{amplitude:g} mm is more than a tenth of the length")
    if not amplitude:
        return None
    wave = math.pi / length / (2 if sways else 1)
    if sways:
        return lambda at: amplitude * (1 - math.cos(wave * at))
    return lambda at: -amplitude * math.sin(wave * at)


def _weak_axis(build: Build) -> Iterator[str]:
    stiffness, (cos, sin) = build.whole.stiffness, direction(build.angle)
    about_x, about_y, product = stiffness.bending_x, stiffness.bending_y, stiffness.bending_xy
    least = (about_x + about_y) / 2 - math.hypot((about_x - about_y) / 2, product)
    if least < 0.98 * (about_x * cos**2 - 2 * product * cos * sin + about_y * sin**2):
        weakest = round(math.degrees(math.atan2(2 * product, about_y - about_x)) / 2) % 180
        yield f"The column bends in one plane only, and its section is weaker in another. Check angle = {weakest} too."
