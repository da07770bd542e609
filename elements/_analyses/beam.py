"""Beams: simply supported, cantilever or continuous."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from numbers import Real
from typing import Literal, cast, get_args

from fibersec._base import checks
from fibersec._base.errors import InputError, within
from fibersec._base.quantities import Angle, Force, Length, LineLoad, Ratio, UnitWeight
from fibersec._section.section import Section, listed, require_section
from fibersec.elements._analyses import beam_loads
from fibersec.elements._analyses.beam_loads import Pattern, PointLoad, UniformLoad
from fibersec.elements._analyses.beam_stretches import stretches_of
from fibersec.elements._analyses.layers import Joint, parted
from fibersec.elements._analyses.reporting import plan_for, traced, warns_of_shear
from fibersec.elements._analyses.results import MemberResult
from fibersec.elements._shear.web import Stirrups
from fibersec.elements._solver.driver import Request
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.effects import Effects
from fibersec.elements._structure.meshing import SAME_PLACE, has_hinges, meshed, split
from fibersec.elements._structure.options import TOLERANCE, ControlMethod, HingeFrom, options
from fibersec.elements._structure.structure import ROTATION, SLIP, Gauge, Interface, Structure, X, Y

Support = Literal["pinned", "fixed", "free"]

_ENDS = {
    "simple": ("pinned", "pinned"),
    "cantilever": ("fixed", "free"),
    "propped": ("fixed", "pinned"),
    "fixed": ("fixed", "fixed"),
}
_HOLDS = {"pinned": [Y], "fixed": [Y, ROTATION, SLIP], "free": []}
_ELEMENTS, _ELEMENTS_WITH_A_JOINT = 12, 36  # bond is lumped between the points


@dataclass(frozen=True)
class Segment:
    """A stretch of a beam that has another section, or other stirrups.

    Parameters
    ----------
    start, end : float, mm
        The stretch's ends, measured from the beam's left end.
    section : Section
        Its section, in place of the beam's.
    stirrups : Stirrups
        Its stirrups, in place of the beam's.
    """

    start: Length
    end: Length
    section: Section | None = None
    stirrups: Stirrups | None = None


@warns_of_shear
def beam(
    section: Section,
    span: Length | Sequence[Length],
    loading: Pattern | Sequence[Length | tuple[Length, Ratio] | PointLoad | UniformLoad] | None = None,
    *,
    supports: Literal["simple", "cantilever", "propped", "fixed"] | Sequence[Support] = "simple",
    loads: Sequence[Force] | None = None,
    deflections: Sequence[Length] | None = None,
    max_deflection: Length | None = None,
    steps: int | None = None,
    unit_weight: UnitWeight = 0.0,
    dead_load: LineLoad = 0.0,
    segments: Sequence[Segment] = (),
    stirrups: Stirrups | None = None,
    joint: Joint | None = None,
    angle: Angle = 0.0,
    deflection_at: Length | None = None,
    sections_at: Sequence[Length] = (),
    effects: Effects = (),
    tolerance: Ratio = TOLERANCE,
    second_order: bool = False,
    control: ControlMethod = "auto",
    hinge_length: Length | None = None,
    hinge_from: HingeFrom = "softening",
    elements: int | None = None,
    integration_points: int | None = None,
    divisions: int | None = None,
) -> MemberResult:
    """Load a beam downwards until it fails or deflects by `max_deflection`.

    Positions are measured from its left end. A concrete beam warns if it would fail in shear.

    Parameters
    ----------
    section : Section
        The member's section.
    span : float or list of float, mm
        The span. Several make a continuous beam.
    loading : {"midspan", "third-points", "uniform", "tip"} or list, mm
        Where the load acts: by default "midspan", or a cantilever's "tip". A list holds positions of equal loads, pairs
        of a position and a share, `PointLoad`s or `UniformLoad`s.
    supports : {"simple", "cantilever", "propped", "fixed"} or list
        A name, or one of "pinned", "fixed" and "free" for each end of a span. A cantilever and a propped beam are fixed
        on the left.
    loads : list of float, N
        Stations of the total load, visited in order. The path holds exactly those that it reaches.
    deflections : list of float, mm
        Stations of the deflection, in place of `loads`.
    max_deflection : float, mm
        Where the path ends, unless the beam fails first.
    steps : int
        The least number of points on the path.
    unit_weight : float, N/mm³
        Self-weight on the regions' area, applied first and held. 25 kN/m³ is 25e-6.
    dead_load : float, N/mm
        A load along the whole beam, applied first and held.
    segments : list of Segment
        Stretches with other sections or stirrups. A later one replaces an earlier.
    stirrups : Stirrups
        The stirrups for the shear check. A tied section counts its own ties.
    joint : Joint
        Parts the beam into two layers that slip.
    angle : float, degrees
        The direction of the section's axis of bending, anticlockwise from +x.
    deflection_at : float, mm
        Where the deflection is read. By default the middle of the longest span, or a cantilever's or a loaded tip.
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
        The `path` of the total `load` (N) against `deflection` (mm), with its `peak`, `events` and `diagrams`.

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
    >>> result = fs.elements.beam(section, span=4000, loads=[12e3])
    >>> round(result.ultimate.deflection, 2)  # P L³/(48 E I), mm
    1.0
    """
    require_section(section)
    plan = plan_for("max_deflection", max_deflection, steps, loads=loads, deflections=deflections)
    settings = options(
        tolerance, control, second_order, elements, integration_points, hinge_length, hinge_from, divisions, effects
    )
    places = _support_places(span)
    kinds, length = _support_kinds(supports, len(places)), places[-1]
    tip = 0.0 if kinds[0] == "free" and kinds[-1] != "free" else length
    if loading is None:
        loading = "tip" if len(kinds) == 2 and "free" in kinds else "midspan"
    points, spread = beam_loads.laid_out(loading, places, tip)
    stretches = _stretches(Segment(0.0, length, section, stirrups), segments, checks.finite("angle", angle))
    builds = {each: _parted(each, joint) for _, _, each in stretches}
    gauge = tip if isinstance(loading, str) and loading == "tip" and "free" in kinds else _gauge(kinds, places)
    gauge = gauge if deflection_at is None else beam_loads.on_member("deflection_at", deflection_at, length)
    beam_loads.warn_if_stubby("span", length, stretches[0][2])
    watched = beam_loads.positions_on("sections_at", sections_at, length)

    structure = Structure(second_order)
    layered = [(start, end, builds[each][0]) for start, end, each in stretches]
    parts = stretches_of(dict(zip(places, kinds, strict=True)), layered, points, spread, settings)
    parts = parts if has_hinges(list(builds), settings) else split(parts, gauge)
    mesh = meshed(parts, settings, _ELEMENTS_WITH_A_JOINT if joint else _ELEMENTS)
    line = structure.line("beam", (structure.node(0.0, 0.0), structure.node(length, 0.0)), mesh)
    for place, kind in zip(places, kinds, strict=True):
        if kind != "free":  # only the first support holds the beam along its length
            holds = [each for each in _HOLDS[kind] if joint or each != SLIP] + [X] * (not structure.supports)
            structure.support(f"{place:g}", line.node_at(place), holds)
    if any(kind != "free" and abs(gauge - at) <= SAME_PLACE * length for at, kind in zip(places, kinds, strict=True)):
        raise InputError("deflection_at", f"{gauge:g} mm is on a support")
    if joint:
        structure.interface = Interface(joint.bond, [dict(builds.values())[build] for build in line.builds])
    structure.loads += [(line.node_at(load.at), Y, -load.share, True) for load in points]
    for load in spread:
        line.load(load.start, load.end, 0.0, -load.share / (load.end - load.start), grows=True)
    weight, dead = checked_weight(unit_weight), checks.finite("dead_load", dead_load)
    line.spread[:, 0, Y] -= [weight * build.whole.area + dead for build in line.builds]
    request = Request(Gauge(0, gauge, Y, -1.0), plan, loads is not None, "dead_load" if dead else "unit_weight")
    spans = " + ".join(f"{end - start:g}" for start, end in pairwise(places))
    held = "simply supported" if kinds == ["pinned"] * 2 else ", ".join(kinds)
    description = f"{spans} mm ({held}), with the deflection read at {gauge:g} mm"
    return traced("beam", description, structure, settings, request, watched=watched)


def checked_weight(unit_weight: float) -> float:
    if checks.between("unit_weight", unit_weight, 0) > 1e-2:
        cause = f'is in N/mm³, and {unit_weight:g} is far beyond any material; 25e-6 is "25 kN/m³" in a model file'
        raise InputError("unit_weight", cause)
    return float(unit_weight)


def _support_places(span: object) -> list[float]:
    if isinstance(span, Real | str) or not isinstance(span, Iterable):
        return [0.0, checks.positive("span", span)]
    spans = [checks.positive(f"span[{index}]", each) for index, each in enumerate(checks.series("span", span))]
    if min(spans) < 1e-3 * sum(spans):
        raise InputError(f"span[{spans.index(min(spans))}]", "is less than a thousandth of the beam's length")
    return [0.0, *accumulate(spans)]


def _support_kinds(supports: object, count: int) -> list[str]:
    if isinstance(supports, str) or not isinstance(supports, Iterable):
        left, right = _ENDS[checks.choice("supports", supports, _ENDS)]
        return [left, *["pinned"] * (count - 2), right]
    kinds = [checks.choice(f"supports[{index}]", each, get_args(Support)) for index, each in enumerate(supports)]
    if len(kinds) != count:
        raise InputError("supports", f"has {len(kinds)} entries, but the spans have {count} ends")
    if "fixed" not in kinds and kinds.count("pinned") < 2:
        raise InputError("supports", "make the beam a mechanism; it needs a fixed support or two pinned ones")
    return kinds


def _gauge(kinds: Sequence[str], places: Sequence[float]) -> float:
    held = [place for place, kind in zip(places, kinds, strict=True) if kind != "free"]
    if len(held) == 1:
        return max(places[-1], places[0], key=lambda end: abs(end - held[0]))
    return sum(max(pairwise(held), key=lambda ends: round(ends[1] - ends[0], 6))) / 2


def _stretches(whole: Segment, segments: object, angle: float) -> list[tuple[float, float, Build]]:
    """The whole beam's, and then those that replace part of it."""
    stretches = []
    for index, segment in enumerate((whole, *listed("segments", segments, Segment)), -1):
        with within(f"segments[{index}]" * (index >= 0)):
            section = segment.section or whole.section
            require_section(section)
            build = Build.of(cast(Section, section), angle, segment.stirrups or whole.stirrups)
            stretches.append((*beam_loads.stretch_of(segment.start, segment.end, whole.end), build))
    return stretches


def _parted(build: Build, joint: Joint | None) -> tuple[Build, float]:
    """With its layers, and the width of its joint."""
    if joint is None:
        return build, 0.0
    if not isinstance(joint, Joint):
        raise InputError("joint", f"must be a fibersec.elements.Joint, not {type(joint).__name__}")
    if build.angle:
        raise InputError("angle", "must be 0 with a joint, which is level")
    layers, width = parted(build.whole, joint)
    return build._replace(layers=layers), width
