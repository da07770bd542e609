"""Time ordinary paths of sections beside OpenSeesPy: CPU time on one thread, with building the section counted.

uv run --python 3.12 --group bench benchmarks/ordinary_paths.py [--tune] [CASE ...]

OpenSees has the quickest layers and steps that stay within 1 % of its own refined curve, which `--tune` searches for.
It is told where each path ends, which fibersec has to find.
"""

import os

os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"))

import argparse
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from statistics import geometric_mean

import numpy as np
import openseespy.opensees as ops
from ordinary_members import (
    CONFINED,
    CRACKING,
    REBAR,
    REFERENCE_LOAD,
    SETTINGS,
    UNCONFINED,
    Mesh,
    Profile,
    move,
    timed,
)

import fibersec as fs

REPEATS = 25
PLAIN, CORE, STEEL, SPALLS, MANDER, TOPPING = range(1, 7)  # OpenSees's materials
SPALLING = {"fc": 32.0, "eps_c": 0.002, "E": 28e3}
POPOVICS = {"fc": 42.0, "eps_c": 0.005, "eps_cu": 0.017, "E": 28e3}


@dataclass(frozen=True)
class Case:
    """`ours(**settings)` gives fibersec's result, and `define(layers)` makes OpenSees's section 1."""

    ours: Callable
    define: Callable
    targets: list  # curvatures, or the shortening at the load
    axial_force: float = 0.0
    eccentricity: float | None = None


def materials(tension):
    cracking = CRACKING.values() if tension else (0.0, 1.0)
    for tag, law in ((PLAIN, UNCONFINED), (CORE, CONFINED)):
        ops.uniaxialMaterial("Concrete02", tag, *(-value for value in law.values()), 0.1, *cracking)
    ops.uniaxialMaterial("Steel02", STEEL, *REBAR.values())


def block(material, layers, width, bottom, top):
    ops.patch("rect", material, max(1, round(layers)), 1, bottom, -width / 2, top, width / 2)


def bent(section, define, axial_force, curvatures):
    def ours(**settings):
        end = {"curvatures": curvatures} if len(curvatures) > 1 else {}
        return fs.moment_curvature(section(), axial_force, **end, **settings)

    return Case(ours, define, curvatures, axial_force)


def tied(profile, axial_force, curvatures):
    def ours(**settings):
        end = {"curvatures": curvatures} if len(curvatures) > 1 else {"max_curvature": curvatures[0]}
        return fs.moment_curvature(profile.section(), axial_force, **end, **settings)

    return Case(ours, partial(profile.define, 1), curvatures, axial_force)


def cycles(stations, *amplitudes):
    """Two cycles at each amplitude, each in this many stations."""
    cycle = np.interp(np.arange(1, stations + 1) / stations, [0, 0.25, 0.75, 1], [0, 1, -1, 0])
    return np.concatenate([amplitude * cycle for amplitude in np.repeat(amplitudes, 2)]).tolist()


def eccentric(profile, eccentricity, strain):
    def ours(**settings):
        return fs.axial_strain(profile.section(), eccentricity=eccentricity, max_strain=strain, **settings)

    return Case(ours, partial(profile.define, 1), [strain], eccentricity=eccentricity)


RING = [(290 * np.cos(angle), 290 * np.sin(angle)) for angle in np.arange(14) * 2 * np.pi / 14]


def circle():
    cover, core = fs.materials.KentPark(**UNCONFINED), fs.materials.KentPark(**CONFINED, eps_cu=0.016)
    bars = fs.Bars(RING, fs.materials.MenegottoPinto(**REBAR), area=490)
    return fs.Section([fs.Region(fs.circle(700), cover), fs.Region(fs.circle(620), core)], [bars], deduct_bars=False)


def define_circle(layers):
    """In strips, which need far fewer fibres than OpenSees's circular patch."""
    materials(tension=False)
    ops.section("Fiber", 1, "-noCentroid")

    def below(radius, cuts):
        y = np.clip(cuts, -radius, radius)
        half = np.sqrt(radius**2 - y**2)
        return np.array([y * half + radius**2 * np.arcsin(y / radius), -2 / 3 * half**3])

    cuts = np.linspace(-350, 350, layers + 1)
    whole, core = np.diff(below(350, cuts)), np.diff(below(310, cuts))
    for material, strips in ((CORE, core), (PLAIN, whole - core)):
        for area, moment in strips.T.tolist():
            if area > 0:
                ops.fiber(moment / area, 0.0, area, material)
    for _, y in RING:
        ops.fiber(y, 0.0, 490.0, STEEL)


def spalling():
    regions = [
        fs.Region(fs.rectangle(450, 650), fs.materials.SpallingCover(**SPALLING), critical=False),
        fs.Region(fs.rectangle(370, 570), fs.materials.Popovics(**POPOVICS)),
    ]
    places = [(x, y) for x in (-170, 170) for y in (-270, 0, 270)]
    return fs.Section(regions, [fs.Bars(places, fs.materials.MenegottoPinto(**REBAR), area=800)], deduct_bars=False)


def define_spalling(layers):
    materials(tension=False)
    for tag, law, end in ((SPALLS, SPALLING, 0.004), (MANDER, POPOVICS, 0.02)):
        r, strain = law["E"] / (law["E"] - law["fc"] / law["eps_c"]), np.linspace(1, 0, 25) ** 2 * end
        stress = law["fc"] * r * strain / law["eps_c"] / (r - 1 + (strain / law["eps_c"]) ** r)
        strains, stresses = (
            ([1, 0.006, *strain], [0, 0, *stress]) if tag == SPALLS else ([1, *strain], [stress[0], *stress])
        )
        strains[-1] = -1e-9  # at zero strain it is to have its stiffness in compression
        curve = "-strain", *(-float(each) for each in strains), 1.0, "-stress", *(-float(s) for s in stresses), 0.0
        ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, *curve)
    ops.section("Fiber", 1, "-noCentroid")
    block(MANDER, layers, 370, -285, 285)
    block(SPALLS, layers, 80, -285, 285)
    block(SPALLS, layers / 8, 450, 285, 325)
    block(SPALLS, 1, 450, -325, -285)
    for y in (-270.0, 0.0, 270.0):
        ops.fiber(y, 0.0, 1600.0, STEEL)


def t_beam():
    outline = [(-150, -350), (150, -350), (150, 200), (500, 200), (500, 350), (-500, 350), (-500, 200), (-150, 200)]
    concrete = fs.materials.KentPark(**UNCONFINED, **CRACKING, eps_cu=0.0035)
    bars = fs.Bars([(-90, -290), (0, -290), (90, -290)], fs.materials.MenegottoPinto(**REBAR), area=1000)
    return fs.Section([fs.Region(fs.polygon(outline), concrete)], [bars], deduct_bars=False)


def define_t_beam(layers):
    materials(tension=True)
    ops.section("Fiber", 1, "-noCentroid")
    block(PLAIN, layers / 2, 300, -350, 200)
    block(PLAIN, layers / 2, 1000, 200, 350)
    ops.fiber(-290.0, 0.0, 3000.0, STEEL)


FIRST_MOMENT = 120e6


def topped():
    concrete = fs.materials.KentPark(**UNCONFINED, eps_cu=0.0035)
    bars = fs.Bars([(-90, -200), (0, -200), (90, -200)], fs.materials.MenegottoPinto(**REBAR), area=600)
    beam = fs.Section([fs.Region(fs.rectangle(300, 500), concrete)], [bars], deduct_bars=False)
    return fs.strengthened(beam, [fs.Region(fs.rectangle(600, 80, (0, 290)), concrete)], moment_x=FIRST_MOMENT)


def define_topped(layers):
    """The old beam is solved first, and each layer of the topping starts from the strain that it finds there."""

    def old_beam():
        ops.section("Fiber", 1, "-noCentroid")
        block(PLAIN, layers, 300, -250, 250)
        ops.fiber(-200.0, 0.0, 1800.0, STEEL)

    materials(tension=False)
    old_beam()
    hold(0.0, FIRST_MOMENT)
    strain, curvature = ops.nodeDisp(2, 1), ops.nodeDisp(2, 3)
    begin()
    materials(tension=False)
    count = max(2, layers // 2)
    heights = (250 + 80 * (np.arange(count) + 0.5) / count).tolist()
    for tag, y in enumerate(heights, TOPPING):
        ops.uniaxialMaterial("InitStrainMaterial", tag, PLAIN, curvature * y - strain)
    old_beam()
    for tag, y in enumerate(heights, TOPPING):
        ops.fiber(y, 0.0, 600 * 80 / count, tag)


PIER = Profile(500, 500, (2000, 1000, 2000), True)
AMPLITUDES = 5e-6, 1e-5, 2e-5, 4e-5, 6e-5, 8e-5
CASES = {
    "tied-column": (tied(Profile(400, 650, (2000, 1000, 2000), True), -1500e3, [8e-5]), Mesh(8, 10)),
    "confined-circle": (bent(circle, define_circle, -2500e3, [None]), Mesh(12, 10)),
    "spalling-cover": (bent(spalling, define_spalling, -1800e3, [None]), Mesh(12, 10)),
    "t-beam": (bent(t_beam, define_t_beam, 0.0, [None]), Mesh(8, 10)),
    "topping": (bent(topped, define_topped, 0.0, [None]), Mesh(8, 10)),
    "eccentric-load": (eccentric(Profile(400, 400, (1300, 600, 1300)), 60.0, 0.008), Mesh(8, 10)),
    "few-stations": (tied(PIER, -1500e3, cycles(16, *AMPLITUDES)), Mesh(16, 1)),
    "many-stations": (tied(PIER, -1500e3, cycles(100, *AMPLITUDES)), Mesh(16, 1)),
}


def begin():
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)


def hold(axial_force, moment=0.0):
    """Put section 1 in an element of no length, and apply these loads for good."""
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, axial_force, 0.0, moment)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", 1000.0, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1):
        raise RuntimeError("OpenSees could not apply the held loads")
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)


def opensees_curve(case, mesh, ends):
    """Curvatures and moments, or shortenings and loads: at every step between `ends`, or at the targets of cycles."""
    begin()
    case.define(mesh.layers)
    first = FIRST_MOMENT if case.define is define_topped else 0.0
    hold(case.axial_force, first)
    rows = []
    if case.eccentricity is not None:  # OpenSees can only control a node's own freedom, so the strain is read off
        ops.load(2, -REFERENCE_LOAD, 0.0, REFERENCE_LOAD * case.eccentricity)
        for curvature in np.linspace(*ends, mesh.steps + 1)[1:].tolist():
            move(2, 3, curvature)
            rows.append((curvature * case.eccentricity - ops.nodeDisp(2, 1), REFERENCE_LOAD * ops.getLoadFactor(2)))
        return np.transpose(rows)
    ops.load(2, 0.0, 0.0, REFERENCE_LOAD)
    cyclic = len(case.targets) > 1
    for start, end in pairwise([0.0, *case.targets] if cyclic else ends):
        for step in range(1, mesh.steps + 1):
            move(2, 3, curvature := start + (end - start) * step / mesh.steps)
            rows.append((curvature, first + REFERENCE_LOAD * ops.getLoadFactor(2)))
    return np.transpose(rows[mesh.steps - 1 :: mesh.steps] if cyclic else rows)


def fibersec_curve(case, settings):
    path = case.ours(**settings).path
    if case.eccentricity is None:
        return np.array([path.curvature, path.moment])
    return np.array([path.curvature * case.eccentricity - path.axial_strain, -path.axial_force])


def ends_of(case):
    """The first and the last curvature."""
    return case.ours().path.curvature[[0, -1]].tolist()


def difference(case, fine, coarse):
    """The greatest gap in force, at the coarse curve's points or between the peaks, over the peak."""
    forces = fine[1] if len(case.targets) > 1 else np.interp(coarse[0], *fine)
    peak = np.abs(fine[1]).max()
    return np.max([*np.abs(forces - coarse[1]), abs(peak - np.abs(coarse[1]).max())]) / peak


def tune(name, case):
    """Print the quickest mesh that is within 1 % of a refined one."""
    cyclic, ends = len(case.targets) > 1, ends_of(case)
    refined, found = opensees_curve(case, Mesh(160, 8 if cyclic else 1200), ends), []
    for layers in (4, 6, 8, 12, 16, 24, 32):
        for steps in (1, 2, 4) if cyclic else (10, 15, 20, 30, 40, 60, 100):  # fewer than ten points are no curve
            with suppress(RuntimeError):
                run = partial(opensees_curve, case, Mesh(layers, steps), ends)
                if (error := difference(case, refined, run())) <= 0.01:
                    found.append((timed(run, repeats=3)[0][1], Mesh(layers, steps), error))
                    break
    print(f"{name:16}", "{1}, {2:.2%} off, {0:.4f} s".format(*min(found)) if found else "none is within 1 %")


def race(names):
    print(f"{'':16}{'OpenSees':>11}", *(f"{label:>31}" for label in SETTINGS))
    print(f"{'':27}", *[f"{'time':>12}{'speed-up':>10}{'differs':>9}"] * len(SETTINGS))
    ratios = []
    for name in names:
        case, mesh = CASES[name]
        runs = [partial(fibersec_curve, case, settings) for settings in SETTINGS.values()]
        (theirs, their_time), *ours = timed(partial(opensees_curve, case, mesh, ends_of(case)), *runs, repeats=REPEATS)
        ratios.append([their_time / seconds for _, seconds in ours])
        cells = [f"{1e3 * t:9.2f} ms{their_time / t:9.2f}x{difference(case, curve, theirs):9.1%}" for curve, t in ours]
        print(f"{name:16}{1e3 * their_time:8.2f} ms", *cells, flush=True)
    print(f"{'geometric mean':27}", *(f"{geometric_mean(each):21.2f}x{'':9}" for each in zip(*ratios, strict=True)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--tune", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.names) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    ops.logFile(os.devnull, "-noEcho")
    if options.tune:
        for name in options.names or CASES:
            tune(name, CASES[name][0])
    else:
        race(options.names or CASES)
