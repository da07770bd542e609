"""Ordinary beams, piers and frames in fibersec and in OpenSeesPy, for `work_precision.py`.

OpenSees's Lobatto points are chosen so that an end point stands for about half the depth, as a hinge does in fibersec.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, product

import numpy as np
import openseespy.opensees as ops
from ordinary import REFERENCE_LOAD, Profile, begin, compare_paths, move, stepped

from fibersec import elements

FIXED, PINNED, ROLLER = (1, 1, 1), (1, 1, 0), (0, 1, 0)


@dataclass(frozen=True)
class Case:
    """`ours(**settings)` gives fibersec's result. The rest is OpenSees's model, with places for nodes."""

    ours: Callable
    members: list  # (start, end, profile)
    supports: dict
    watch: tuple  # a node, its degree of freedom, and the sign of a positive displacement
    targets: list
    loads: dict = field(default_factory=dict)  # x, y and moment at nodes, for a total load of 1
    line_load: float = 0.0  # on every member, for a total load of 1
    held_loads: dict = field(default_factory=dict)
    gravity: float = 0.0  # held on level members
    transformation: str = "Corotational"
    points: int | None = None  # by default, from the hinge's length


def lobatto_points(length, depth):
    """The number n whose end weight, length / (n (n − 1)), is nearest to half the depth."""
    return min(range(3, 11), key=lambda n: abs(np.log(length / (n * (n - 1)) / (depth / 2))))


def build(case, layers):
    """Define a case in OpenSees and apply its held loads. Returns the tag of the watched node."""
    begin()
    places = dict.fromkeys(place for start, end, _ in case.members for place in (start, end))
    nodes = {place: tag for tag, place in enumerate(places, 1)}
    profiles = {each: tag for tag, each in enumerate(dict.fromkeys(each for *_, each in case.members), 1)}
    for place, tag in nodes.items():
        ops.node(tag, *map(float, place))
    for place, fixity in case.supports.items():
        ops.fix(nodes[place], *fixity)
    for profile, tag in profiles.items():
        profile.define(tag, layers)
    ops.geomTransf(case.transformation, 1)
    level = []
    for tag, (start, end, profile) in enumerate(case.members, 1):
        points = case.points or lobatto_points(np.hypot(end[0] - start[0], end[1] - start[1]), profile.depth)
        ops.beamIntegration("Lobatto", tag, profiles[profile], points)
        ops.element("forceBeamColumn", tag, nodes[start], nodes[end], 1, tag, "-iter", 30, 1e-5)
        level += [tag] * (start[1] == end[1])

    def pattern(tag, loads, line_load, factor):
        ops.pattern("Plain", tag, 1)
        for place, forces in loads.items():
            ops.load(nodes[place], *(factor * force for force in forces))
        if line_load:
            ops.eleLoad("-ele", *level, "-type", "-beamUniform", -factor * line_load)

    ops.timeSeries("Linear", 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-3, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.5)
    ops.analysis("Static")
    if case.held_loads or case.gravity:
        pattern(1, case.held_loads, case.gravity, 1.0)
        if ops.analyze(2):
            raise RuntimeError("OpenSees could not apply the held loads")
        ops.loadConst("-time", 0.0)
    pattern(2, case.loads, case.line_load, REFERENCE_LOAD)
    return nodes[case.watch[0]]


def opensees_curve(case, layers, steps, grading=1.0):
    """Displacements and loads: at every step of a push, or at the targets of cycles."""
    node, (_, freedom, sign) = build(case, layers), case.watch
    rows = [(sign * ops.nodeDisp(node, freedom), 0.0)]
    for start, end in pairwise([rows[0][0], *case.targets]):
        for displacement in stepped(start, end, steps, grading):
            move(node, freedom, sign * displacement)
            rows.append((displacement, REFERENCE_LOAD * ops.getLoadFactor(2)))
    return np.transpose(rows if len(case.targets) == 1 else rows[steps::steps])


def fibersec_curve(case, tolerance):
    path = case.ours(tolerance=tolerance).path
    return np.array([path.displacement, path.load])


def comparison(case):
    cyclic = len(case.targets) > 1
    refined = 128, 24 if cyclic else 400
    return compare_paths(partial(fibersec_curve, case), partial(opensees_curve, case), cyclic, refined)


def beam(profile, span, spans, loading, deflection):
    def ours(**settings):
        return elements.beam(profile.section(), [span] * spans, loading, max_deflection=deflection, **settings)

    places = [(index * span / 2, 0) for index in range(2 * spans + 1)]
    members, supports = [(*ends, profile) for ends in pairwise(places)], dict.fromkeys(places[2::2], ROLLER)
    at_midspan = {"loads": dict.fromkeys(places[1::2], (0, -1 / spans, 0))}
    load = at_midspan if loading == "midspan" else {"line_load": 1 / (spans * span)}
    watch = (places[1], 2, -1)
    return Case(ours, members, {places[0]: PINNED, **supports}, watch, [deflection], transformation="Linear", **load)


def pier(profile, height, axial_force, drifts):
    def ours(**settings):
        end = {"drifts": drifts} if len(drifts) > 1 else {"max_drift": drifts[0]}
        return elements.pushover(profile.section(), height, axial_force, **end, **settings)

    base, top, targets = (0, 0), (0, height), [drift * height for drift in drifts]
    loads = {"loads": {top: (1, 0, 0)}, "held_loads": {top: (0, axial_force, 0)}}
    return Case(ours, [(base, top, profile)], {base: FIXED}, (top, 1, 1), targets, **loads)


def cycles(*amplitudes):
    """One cycle at each amplitude, in twelve stations."""
    return [amplitude * third / 3 for amplitude in amplitudes for third in (1, 2, 3, 2, 1, 0, -1, -2, -3, -2, -1, 0)]


def column(profile, length, eccentricity, deflection, pieces=6):
    """OpenSees's element does not bow between its nodes, so a slender column needs several."""

    def ours(**settings):
        return elements.column(profile.section(), length, eccentricity, max_deflection=deflection, **settings)

    places = [(index * length / pieces, 0) for index in range(pieces + 1)]
    members, supports = [(*ends, profile) for ends in pairwise(places)], {places[0]: PINNED, places[-1]: ROLLER}
    loads = {places[0]: (0, 0, -eccentricity), places[-1]: (-1, 0, eccentricity)}
    return Case(ours, members, supports, (places[pieces // 2], 2, -1), [deflection], loads, points=3)


def frame(post, girder, storeys, bays, gravity, drift, bay=5500, storey=3300):
    xs, ys = range(0, bays * bay + 1, bay), range(0, storeys * storey + 1, storey)
    posts = [((x, below), (x, above), post) for x in xs for below, above in pairwise(ys)]
    girders = [((left, y), (right, y), girder) for y in ys[1:] for left, right in pairwise(xs)]
    loads, roof = {(0, y): (y / sum(ys), 0, 0) for y in ys[1:]}, (0, ys[-1])
    names = {(x, y): f"{x}/{y}" for x, y in product(xs, ys)}

    def ours(**settings):
        sections = {each: each.section() for each in (post, girder)}
        return elements.frame(
            nodes={name: place for place, name in names.items()},
            members=[elements.Member(names[a], names[b], sections[each]) for a, b, each in posts + girders],
            supports={names[x, 0]: "fixed" for x in xs},
            constant_loading=[elements.MemberLoad(f"{names[a]}-{names[b]}", y=-gravity) for a, b, _ in girders],
            loading=[elements.NodeLoad(names[place], x=1e3 * share) for place, (share, _, _) in loads.items()],
            watch=(names[roof], "x"),
            max_displacement=drift * ys[-1],
            **settings,
        )

    supports = {(x, 0): FIXED for x in xs}
    return Case(ours, posts + girders, supports, (roof, 1, 1), [drift * ys[-1]], loads, gravity=gravity)


CASES = {
    "midspan-beam": beam(Profile(300, 500, (1500, 400), True), 6000, 1, "midspan", 60),
    "two-spans": beam(Profile(300, 550, (1400, 1400)), 6600, 2, "uniform", 40),
    "pushed-pier": pier(Profile(600, 600, (2500, 1000, 2500), True), 3600, -1500e3, [0.04]),
    "cycled-pier": pier(
        Profile(500, 500, (2000, 1000, 2000), True), 3000, -2200e3, cycles(0.004, 0.008, 0.015, 0.02, 0.03)
    ),
    "slender-column": column(Profile(350, 350, (1200, 1200)), 8000, 60, 100),
    "portal": frame(Profile(400, 400, (1300, 600, 1300)), Profile(300, 500, (1000, 1400)), 1, 1, 35, 0.03),
    "two-storeys": frame(
        Profile(450, 450, (1500, 700, 1500), True), Profile(300, 500, (1000, 1400), True), 2, 2, 28, 0.025
    ),
    "six-storeys": frame(Profile(550, 550, (2500, 1200, 2500)), Profile(350, 600, (1300, 1900)), 6, 2, 32, 0.02),
}
COMPARISONS = {name: partial(comparison, case) for name, case in CASES.items()}
