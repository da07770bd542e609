"""Time ordinary beams, piers and frames beside OpenSeesPy: CPU time on one thread, with building the model counted.

uv run --python 3.12 --group bench benchmarks/ordinary_members.py [--tune] [CASE ...]

OpenSees has the quickest layers and steps that stay within 1 % of its own refined curve, which `--tune` searches for.
Its Lobatto points are chosen so that an end point stands for about half the depth, as a hinge does in fibersec.
"""

import os

os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"))

import argparse
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, product
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

import fibersec as fs
from fibersec import elements

SETTINGS = {"default": {}, "tolerance=0.01": {"tolerance": 0.01}}
REPEATS = 5
UNCONFINED = {"fc": 35.0, "eps_c": 0.0022, "f_residual": 7.0, "eps_residual": 0.007}
CONFINED = {"fc": 44.0, "eps_c": 0.0028, "f_residual": 12.0, "eps_residual": 0.03}
CRACKING = {"ft": 2.8, "softening_modulus": 2000.0}
REBAR = {"fy": 460.0, "E": 200e3, "hardening": 0.012, "R0": 20.0, "cR1": 0.925, "cR2": 0.15}
COVER, BAR_INSET = 35.0, 50.0
REFERENCE_LOAD = 1e11  # so large that the residual, which OpenSees adds to it, does not matter
FIXED, PINNED, ROLLER = (1, 1, 1), (1, 1, 0), (0, 1, 0)


@dataclass(frozen=True)
class Profile:
    """A rectangle with a confined core. `steel` has the areas of evenly spaced rows of bars, from the bottom up."""

    width: float
    depth: float
    steel: tuple[float, ...]
    tension: bool = False

    def rows(self):
        heights = np.linspace(-1, 1, len(self.steel)) * (self.depth / 2 - BAR_INSET)
        return zip(heights.tolist(), self.steel, strict=True)

    def section(self):
        cover, core = (
            fs.materials.KentPark(**law, **CRACKING if self.tension else {}) for law in (UNCONFINED, CONFINED)
        )
        regions = [
            fs.Region(fs.rectangle(self.width, self.depth), cover),
            fs.Region(fs.rectangle(self.width - 2 * COVER, self.depth - 2 * COVER), core),
        ]
        steel = fs.materials.MenegottoPinto(**REBAR)
        bars = [fs.Bars([(-60, y), (60, y)], steel, area=area / 2) for y, area in self.rows()]
        return fs.Section(regions, bars, deduct_bars=False)

    def define(self, tag, layers):
        """The same section in OpenSees, with `layers` through the core."""
        cover, core, steel = range(3 * tag, 3 * tag + 3)
        tension = CRACKING.values() if self.tension else (0.0, 1.0)
        for material, law in ((cover, UNCONFINED), (core, CONFINED)):
            ops.uniaxialMaterial("Concrete02", material, *(-value for value in law.values()), 0.1, *tension)
        ops.uniaxialMaterial("Steel02", steel, *REBAR.values())
        ops.section("Fiber", tag, "-noCentroid")
        edge, face = self.depth / 2 - COVER, self.depth / 2
        in_cover = max(1, round(layers * COVER / (2 * edge)))
        for material, count, bottom, top, width in (
            (core, layers, -edge, edge, self.width - 2 * COVER),
            (cover, layers, -edge, edge, 2 * COVER),
            (cover, in_cover, edge, face, self.width),
            (cover, in_cover, -face, -edge, self.width),
        ):
            ops.patch("rect", material, count, 1, bottom, -width / 2, top, width / 2)
        for y, area in self.rows():
            ops.fiber(y, 0.0, float(area), steel)


class Mesh(NamedTuple):
    layers: int
    steps: int  # to each target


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
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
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


def move(node, freedom, target, halvings=6):
    """Reach a displacement by Newton's method, or else by Krylov's acceleration, or else in two halves."""
    here = ops.nodeDisp(node, freedom)
    ops.integrator("DisplacementControl", node, freedom, target - here)
    if not ops.analyze(1):
        return
    ops.algorithm("KrylovNewton")
    failed = ops.analyze(1)
    ops.algorithm("Newton")
    if failed and not halvings:
        raise RuntimeError(f"OpenSees found no equilibrium beyond {here:g} mm")
    for part in ((here + target) / 2, target) if failed else ():
        move(node, freedom, part, halvings - 1)


def opensees_curve(case, mesh):
    """Displacements and loads: at every step of a push, or at the targets of cycles."""
    node, (_, freedom, sign) = build(case, mesh.layers), case.watch
    rows = []
    for start, end in pairwise([sign * ops.nodeDisp(node, freedom), *case.targets]):
        for displacement in np.linspace(start, end, mesh.steps + 1)[1:].tolist():
            move(node, freedom, sign * displacement)
            rows.append((displacement, REFERENCE_LOAD * ops.getLoadFactor(2)))
    return np.transpose(rows if len(case.targets) == 1 else rows[mesh.steps - 1 :: mesh.steps])


def fibersec_curve(case, settings):
    path = case.ours(**settings).path
    return np.array([path.displacement, path.load])


def difference(case, fine, coarse):
    """The greatest gap in load, at the coarse curve's points or between the peaks, over the peak load."""
    displacements, loads = fine
    if len(case.targets) == 1:
        advancing = displacements == np.maximum.accumulate(displacements)
        loads = np.interp(coarse[0], displacements[advancing], loads[advancing], right=np.nan)
        loads[-1] = np.interp(coarse[0, -1], displacements[advancing], fine[1, advancing])  # equal but for rounding
    elif len(loads) != len(coarse[1]):
        return np.nan
    peak = np.abs(fine[1]).max()
    return np.max([*np.abs(loads - coarse[1]), abs(peak - np.abs(coarse[1]).max())]) / peak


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
    "midspan-beam": (beam(Profile(300, 500, (1500, 400), True), 6000, 1, "midspan", 60), Mesh(12, 10)),
    "two-spans": (beam(Profile(300, 550, (1400, 1400)), 6600, 2, "uniform", 40), Mesh(8, 10)),
    "pushed-pier": (pier(Profile(600, 600, (2500, 1000, 2500), True), 3600, -1500e3, [0.04]), Mesh(16, 10)),
    "cycled-pier": (
        pier(Profile(500, 500, (2000, 1000, 2000), True), 3000, -2200e3, cycles(0.004, 0.008, 0.015, 0.02, 0.03)),
        Mesh(16, 1),
    ),
    "slender-column": (column(Profile(350, 350, (1200, 1200)), 8000, 60, 100), Mesh(6, 10)),
    "portal": (
        frame(Profile(400, 400, (1300, 600, 1300)), Profile(300, 500, (1000, 1400)), 1, 1, 35, 0.03),
        Mesh(8, 10),
    ),
    "two-storeys": (
        frame(Profile(450, 450, (1500, 700, 1500), True), Profile(300, 500, (1000, 1400), True), 2, 2, 28, 0.025),
        Mesh(12, 10),
    ),
    "six-storeys": (
        frame(Profile(550, 550, (2500, 1200, 2500)), Profile(350, 600, (1300, 1900)), 6, 2, 32, 0.02),
        Mesh(12, 10),
    ),
}


def timed(*runs, repeats=REPEATS):
    """The answer and the least CPU time of each run. They alternate, so that a busy machine slows them alike."""
    answers, seconds = [None] * len(runs), np.empty((repeats, len(runs)))
    for repeat, index in np.ndindex(seconds.shape):
        start = time.process_time()
        answers[index] = runs[index]()
        seconds[repeat, index] = time.process_time() - start
    return list(zip(answers, seconds.min(axis=0), strict=True))


def tune(name, case):
    """Print the quickest mesh that is within 1 % of a refined one."""
    cyclic = len(case.targets) > 1
    refined, found = opensees_curve(case, Mesh(80, 12 if cyclic else 240)), []
    for layers in (4, 6, 8, 12, 16, 24, 32):
        for steps in (1, 2, 3, 4, 6) if cyclic else (10, 15, 20, 30, 40, 60):  # fewer than ten points are no curve
            with suppress(RuntimeError):
                run = partial(opensees_curve, case, Mesh(layers, steps))
                if (error := difference(case, refined, run())) <= 0.01:
                    found.append((timed(run, repeats=3)[0][1], Mesh(layers, steps), error))
                    break
    print(
        f"{name:16}", "{1}, {2:.2%} off, {0:.4f} s".format(*min(found)) if found else "none is within 1 %", flush=True
    )


def race(names):
    print(f"{'':16}{'OpenSees':>11}", *(f"{label:>31}" for label in SETTINGS))
    print(f"{'':27}", *[f"{'time':>12}{'speed-up':>10}{'differs':>9}"] * len(SETTINGS))
    ratios = []
    for name in names:
        case, mesh = CASES[name]
        runs = [partial(fibersec_curve, case, settings) for settings in SETTINGS.values()]
        (theirs, their_time), *ours = timed(partial(opensees_curve, case, mesh), *runs)
        ratios.append([their_time / seconds for _, seconds in ours])
        cells = [f"{1e3 * t:9.1f} ms{their_time / t:9.2f}x{difference(case, curve, theirs):9.1%}" for curve, t in ours]
        print(f"{name:16}{1e3 * their_time:8.1f} ms", *cells, flush=True)
    print(f"{'geometric mean':27}", *(f"{geometric_mean(each):21.2f}x{'':9}" for each in zip(*ratios, strict=True)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--tune", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.names) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    warnings.filterwarnings("ignore", ".*shear", fs.FibersecWarning)
    ops.logFile(os.devnull, "-noEcho")
    if options.tune:
        for name in options.names or CASES:
            tune(name, CASES[name][0])
    else:
        race(options.names or CASES)
