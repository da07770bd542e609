"""A cantilever column pushed sideways under a constant axial force."""

from collections.abc import Sequence

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Angle, Force, Length, Ratio
from fibersec._section.section import Section, require_section
from fibersec.elements._analyses.beam_loads import positions_on, warn_if_stubby
from fibersec.elements._analyses.reporting import plan_for, traced, warns_of_shear
from fibersec.elements._analyses.results import MemberResult
from fibersec.elements._shear.web import Stirrups
from fibersec.elements._solver.driver import Request
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.effects import Effects
from fibersec.elements._structure.meshing import IDLE, Stretch, meshed
from fibersec.elements._structure.options import TOLERANCE, ControlMethod, HingeFrom, options
from fibersec.elements._structure.structure import ROTATION, Gauge, Structure, X, Y

_ELEMENTS = 4


@warns_of_shear
def pushover(
    section: Section,
    length: Length,
    axial_force: Force = 0.0,
    *,
    max_drift: Ratio | None = None,
    drifts: Sequence[Ratio] | None = None,
    steps: int | None = None,
    angle: Angle = 0.0,
    stirrups: Stirrups | None = None,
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
    """Hold an axial force on a cantilever, and push its top sideways until it fails or reaches `max_drift`.

    A drift is the top's displacement over the length. A positive one is towards the section's +y side.

    Parameters
    ----------
    section : Section
        The member's section.
    length : float, mm
        The cantilever's length.
    axial_force : float, N
        The force at the top, tension positive. It stays vertical.
    max_drift : float, dimensionless
        The drift at which the path ends, unless the member fails first.
    drifts : list of float, dimensionless
        Signed stations, visited in order. The path holds exactly those that it reaches.
    steps : int
        The least number of points on the path.
    angle : float, degrees
        The direction of the section's axis of bending, anticlockwise from +x.
    stirrups : Stirrups
        The stirrups for the shear check. A tied section counts its own ties.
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
        The `path` of the sideways `load` (N) against the top's `displacement` (mm), with its `peak` and `events`.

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
    >>> result = fs.elements.pushover(section, length=2000, drifts=[0.001])
    >>> round(result.ultimate.load / 1e3, 1)  # 3 E I δ/L³ with δ = 2 mm, kN
    12.0
    """
    require_section(section)
    length, build = checks.positive("length", length), Build.of(section, checks.finite("angle", angle), stirrups)
    plan = plan_for("max_drift", max_drift, steps, drifts=drifts)
    furthest = abs(max_drift or 0.0) if plan.stations is None else abs(plan.stations).max()
    if furthest >= 1:
        cause = (
            f'is a displacement over the length, so {furthest:g} is out of reach; 2 % is 0.02, or "2 %" in a model file'
        )
        raise InputError("max_drift" if max_drift else "drifts", cause)
    plan = plan._replace(stations=None if plan.stations is None else plan.stations * length, end=plan.end * length)
    warn_if_stubby("length", length, build)
    watched = positions_on("sections_at", sections_at, length)

    settings = options(
        tolerance, control, second_order, elements, integration_points, hinge_length, hinge_from, divisions, effects
    )
    structure = Structure(second_order)
    base, top = structure.node(0.0, 0.0), structure.node(length, 0.0)
    structure.line(
        "column", (base, top), meshed([Stretch(0.0, length, build, length, (1.0, IDLE))], settings, _ELEMENTS)
    )
    structure.support("bottom", base, [X, Y, ROTATION])
    push = -1.0 if (max_drift or 0.0) < 0 else 1.0
    structure.loads += [(top, X, checks.finite("axial_force", axial_force), False), (top, Y, push, True)]
    request = Request(Gauge(0, length, Y, 1.0), plan, False, "axial_force")
    held = f"{abs(axial_force) / 1e3:.5g} kN {'tension' if axial_force > 0 else 'compression'}"
    description = f"{length:g} mm, under {held if axial_force else 'no axial force'}"
    return traced(
        "pushover", description, structure, settings, request, total=push, watched=watched, compressions=[-axial_force]
    )
