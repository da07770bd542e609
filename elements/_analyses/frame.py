"""General plane frames."""

import math
from collections.abc import Container, Mapping, Sequence
from typing import Literal, TypeVar

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError, within
from fibersec._base.quantities import Length, Position, Ratio, UnitWeight
from fibersec._section.section import Section, listed, require_section
from fibersec.elements._analyses.beam import checked_weight
from fibersec.elements._analyses.beam_loads import on_member, warn_if_stubby
from fibersec.elements._analyses.frame_parts import Member, MemberLoad, NodeLoad, Place
from fibersec.elements._analyses.mechanisms import refuse_mechanism, warn_of_loose_joints
from fibersec.elements._analyses.reporting import plan_for, traced, warns_of_shear
from fibersec.elements._analyses.results import MemberResult
from fibersec.elements._shear.web import Stirrups
from fibersec.elements._solver.driver import Request, first_movement, held_compressions
from fibersec.elements._solver.reading import states_of
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.diagrams import shape_at
from fibersec.elements._structure.effects import Effects
from fibersec.elements._structure.meshing import Mesh, Stretch, meshed
from fibersec.elements._structure.options import TOLERANCE, ControlMethod, HingeFrom, Options, options
from fibersec.elements._structure.structure import ROTATION, Gauge, Line, Structure, X, Y

Support = Literal["fixed", "pinned", "roller"] | Sequence[Literal["x", "y", "rotation"]]
Entry = TypeVar("Entry")

_ELEMENTS = 4
_FREEDOMS = {"x": X, "y": Y, "rotation": ROTATION}
_SUPPORTS = {"fixed": ["x", "y", "rotation"], "pinned": ["x", "y"], "roller": ["y"]}
_PINNED = {"start": (True, False), "end": (False, True), "both": (True, True)}


@warns_of_shear
def frame(
    section: Section | None = None,
    *,
    nodes: Mapping[str, Position],
    members: Sequence[Member | tuple[str, str]],
    supports: Mapping[str, Support],
    loading: Sequence[NodeLoad | MemberLoad],
    constant_loading: Sequence[NodeLoad | MemberLoad] = (),
    unit_weight: UnitWeight = 0.0,
    stirrups: Stirrups | None = None,
    watch: tuple[str, Literal["x", "y"]] | None = None,
    load_factors: Sequence[Ratio] | None = None,
    displacements: Sequence[Length] | None = None,
    max_displacement: Length | None = None,
    steps: int | None = None,
    sections_at: Sequence[Place] = (),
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
    """Hold the constant loads on a plane frame, and let `loading` grow until it fails or reaches `max_displacement`.

    X points right, and Y up.

    Parameters
    ----------
    section : Section
        The section of the members that have none of their own.
    nodes : dict of (X, Y), mm
        The nodes' places, by name.
    members : list of Member or of (start, end)
        The members, each between two named nodes.
    supports : dict
        By node: "fixed", "pinned", "roller" (held along Y), or a list of "x", "y" and "rotation".
    loading : list of NodeLoad or MemberLoad
        The loads that grow, all by one load factor.
    constant_loading : list of NodeLoad or MemberLoad
        The loads that are applied first and held.
    unit_weight : float, N/mm³
        Self-weight on the regions' area, applied first and held. 25 kN/m³ is 25e-6.
    stirrups : Stirrups
        The stirrups for the shear check of the members that have none of their own.
    watch : (node, "x" or "y")
        The node and the direction whose displacement the path gives. By default the one that first moves most.
    load_factors : list of float, dimensionless
        Stations of the load factor, visited in order. The path holds exactly those that it reaches.
    displacements : list of float, mm
        Stations of the watched displacement, in place of `load_factors`.
    max_displacement : float, mm
        The magnitude of displacement at which the path ends, unless the frame fails first.
    steps : int
        The least number of points on the path.
    sections_at : list of (member, position), mm
        The places whose sections the result follows, each measured from its member's start.
    effects : "all" or list of str
        What is counted besides flexure, each worked out from the section's detailing: "shear", "anchorage-slip",
        "tension-stiffening", "bar-buckling", "fatigue" and "shear-failure".
    tolerance : float, dimensionless
        The error allowed in the load, as a share of its peak. It chooses the fibres, the points and the steps.

    Returns
    -------
    MemberResult
        The `path` of `load_factor` against `displacement` (mm), with its `peak`, `events` and `reactions`.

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
    >>> bracket = fs.elements.frame(
    ...     section,
    ...     nodes={"foot": (0, 0), "knee": (0, 2000), "tip": (2000, 2000)},
    ...     members=[("foot", "knee"), ("knee", "tip")],
    ...     supports={"foot": "fixed"},
    ...     loading=[fs.elements.NodeLoad("tip", y=-12e3)],
    ...     load_factors=[1],
    ... )
    >>> round(bracket.ultimate.deflection, 1)  # 4 P L³/(3 E I), mm
    8.0
    """
    plan = plan_for("max_displacement", max_displacement, steps, load_factors=load_factors, displacements=displacements)
    settings = options(
        tolerance, control, second_order, elements, integration_points, hinge_length, hinge_from, divisions, effects
    )
    structure = Structure(second_order)
    numbers = {
        name: structure.node(*checks.position(f"nodes.{name}", at)) for name, at in _named("nodes", nodes).items()
    }
    watched = [_pair(f"sections_at[{index}]", each, "[member, position]") for index, each in enumerate(sections_at)]
    loaded = {each.member for each in listed("loading", loading, object) if isinstance(each, MemberLoad)}
    lines = _add_members(structure, settings, numbers, members, section, stirrups, loaded)
    for index, (name, position) in enumerate(watched):
        on_member(f"sections_at[{index}]", position, _entry(f"sections_at[{index}]", name, lines).cuts[-1])
    joined = {node for line in lines.values() for node in (line.nodes[0], line.nodes[-1])}
    if loose := [name for name, node in numbers.items() if node not in joined]:
        raise InputError(f"nodes.{loose[0]}", "is loose: no member starts or ends at it")
    for name, kind in _named("supports", supports).items():
        node, key = _entry("supports", name, numbers), f"supports.{name}"
        holds = kind if isinstance(kind, list | tuple) else _entry(key, kind, _SUPPORTS)
        structure.support(name, node, [_entry(key, each, _FREEDOMS) for each in holds])
    total = _add_loads(structure, numbers, lines, "loading", loading)
    if not total:
        raise InputError("loading", "has no load in it")
    _add_loads(structure, numbers, lines, "constant_loading", constant_loading)
    for line in lines.values() if (weight := checked_weight(unit_weight)) else ():
        line.load(0.0, line.cuts[-1], 0.0, -weight * line.builds[0].whole.area, grows=False)
    refuse_mechanism(structure, list(numbers))
    warn_of_loose_joints(structure, list(numbers))
    longest = max(lines.values(), key=lambda line: line.cuts[-1])
    warn_if_stubby("nodes", longest.cuts[-1], longest.builds[0])

    held_key = "constant_loading" if constant_loading else "unit_weight"
    gauge, where = (
        _moving_most(structure, settings, numbers, held_key) if watch is None else _watched(structure, numbers, watch)
    )
    request = Request(gauge, plan, load_factors is not None, held_key)
    description = f"{len(lines)} member{'s' * (len(lines) > 1)}, with the displacement read at {where}"
    held = held_compressions(structure, settings, held_key) if "anchorage-slip" in settings.effects.names else []
    return traced("frame", description, structure, settings, request, total=total, watched=watched, compressions=held)


def _named(key: str, table: object) -> Mapping[str, object]:
    if not isinstance(table, Mapping) or not table or not all(isinstance(name, str) for name in table):
        raise InputError(key, "must be a table with at least one entry, by names that are text")
    return table


def _entry(key: str, name: object, table: Mapping[str, Entry]) -> Entry:
    return table[checks.choice(key, name, table)]


def _pair(key: str, value: object, wanted: str) -> tuple[str, float]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(key, f"must be a pair {wanted}, not {value!r}")
    return value[0], value[1]


def _add_members(
    structure: Structure,
    settings: Options,
    numbers: Mapping[str, int],
    members: object,
    section: Section | None,
    stirrups: Stirrups | None,
    loaded: Container[str],
) -> dict[str, Line]:
    given = listed("members", members, object)
    parts = [Member(*each) if isinstance(each, list | tuple) and len(each) == 2 else each for each in given]
    if not parts:
        raise InputError("members", "a frame needs at least one member")
    lines: dict[str, Line] = {}
    size, meshes = structure.size, dict[Stretch, Mesh]()
    for index, member in enumerate(listed("members", parts, Member)):
        with within(f"members[{index}]"):
            start, end = (_entry(key, getattr(member, key), numbers) for key in ("start", "end"))
            name = str(member.name or f"{member.start}-{member.end}")
            length = math.dist(structure.nodes[start], structure.nodes[end])
            if length <= 1e-6 * size:
                raise InputError("", f"member {name!r} has zero length: its nodes are at the same place")
            if name in lines:
                raise InputError("", f"another member is already named {name!r}")
            if (own := member.section or section) is None:
                raise InputError("section", "is missing, and the frame has no section of its own")
            require_section(own)
            build = Build.of(own, checks.finite("angle", member.angle), member.stirrups or stirrups)
            pinned = (False, False) if member.pinned is None else _entry("pinned", member.pinned, _PINNED)
        if (stretch := Stretch(0.0, length, build, length, loaded=name in loaded)) not in meshes:
            meshes[stretch] = meshed([stretch], settings, _ELEMENTS)
        lines[name] = structure.line(name, (start, end), meshes[stretch], pinned=pinned)
    return lines


def _add_loads(
    structure: Structure, numbers: Mapping[str, int], lines: Mapping[str, Line], key: str, loads: object
) -> float:
    """Returns the sum of the forces' magnitudes. Moments count, over the frame's size, only if there is no force."""
    forces = moments = 0.0
    for index, load in enumerate(listed(key, loads, object)):
        with within(f"{key}[{index}]"):
            if not isinstance(load, NodeLoad | MemberLoad):
                raise InputError("", f"must be a NodeLoad or a MemberLoad, not {load!r}")
            x, y = checks.finite("x", load.x), checks.finite("y", load.y)
            if isinstance(load, NodeLoad):
                node, moment = _entry("node", load.node, numbers), checks.finite("moment", load.moment)
                structure.loads += [(node, *each, key == "loading") for each in ((X, x), (Y, y), (ROTATION, moment))]
                forces, moments = forces + math.hypot(x, y), moments + abs(moment)
            else:
                if str(load.member) not in lines and (turned := "-".join(str(load.member).split("-")[::-1])) in lines:
                    raise InputError("member", f"{load.member!r} is named from its start to its end: {turned!r}")
                line = _entry("member", load.member, lines)
                line.load(0.0, line.cuts[-1], x, y, grows=key == "loading")
                forces += math.hypot(x, y) * line.cuts[-1]
    return forces or moments / structure.size


def _watched(structure: Structure, numbers: Mapping[str, int], watch: object) -> tuple[Gauge, str]:
    """With words that name it."""
    name, axis = _pair("watch", watch, '[node, "x" or "y"]')
    node, freedom = _entry("watch", name, numbers), _entry("watch", axis, {"x": X, "y": Y})
    if (node, freedom) in structure.held:
        raise InputError("watch", f"node {name!r} is held along {axis}")
    number, line = next((number, line) for number, line in enumerate(structure.lines) if node in line.nodes)
    return Gauge(number, line.cuts[line.nodes.index(node)], freedom, 1.0), f"node {name} along {'XY'[freedom]}"


def _moving_most(
    structure: Structure, settings: Options, numbers: Mapping[str, int], held_key: str
) -> tuple[Gauge, str]:
    """A named node is preferred, unless a point inside a member moves far more."""
    assembly, change = first_movement(structure, settings, held_key)
    states = states_of(assembly, 0, 1e-6 * change[None], assembly.system.sections.forces[None])
    named = np.abs(states.nodal[0, : len(numbers), :2])
    inside = np.abs(shape_at(assembly.layout, states, 0).moved[:, None].view(float))
    moves = np.vstack([named, inside / 3])
    index, freedom = divmod(int((moves >= 0.999 * moves.max()).argmax()), 2)
    if index < len(numbers):
        return _watched(structure, numbers, (list(numbers)[index], "xy"[freedom]))
    point = index - len(numbers)
    name, position = assembly.layout.where(point)
    gauge = Gauge(int(assembly.layout.points.line[point]), position, freedom, 1.0)
    return gauge, f"the point {position:.5g} mm along {name} along {'XY'[freedom]}"
