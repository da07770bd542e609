"""Ordinary paths of sections in fibersec and in OpenSeesPy, for `work_precision.py`.

OpenSees is told where each path ends, which fibersec has to find.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
import openseespy.opensees as ops
from ordinary import (
    CONFINED,
    CRACKING,
    FINEST_TOLERANCE,
    REBAR,
    REFERENCE_LOAD,
    UNCONFINED,
    Profile,
    begin,
    block,
    circle_strips,
    compare_paths,
    hold,
    move,
    stepped,
)

import fibersec as fs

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
    materials(tension=False)
    ops.section("Fiber", 1, "-noCentroid")
    circle_strips(layers, (CORE, 310), (PLAIN, 350))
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
    "tied-column": tied(Profile(400, 650, (2000, 1000, 2000), True), -1500e3, [8e-5]),
    "confined-circle": bent(circle, define_circle, -2500e3, [None]),
    "spalling-cover": bent(spalling, define_spalling, -1800e3, [None]),
    "t-beam": bent(t_beam, define_t_beam, 0.0, [None]),
    "topping": bent(topped, define_topped, 0.0, [None]),
    "eccentric-load": eccentric(Profile(400, 400, (1300, 600, 1300)), 60.0, 0.008),
    "few-stations": tied(PIER, -1500e3, cycles(16, *AMPLITUDES)),
    "many-stations": tied(PIER, -1500e3, cycles(100, *AMPLITUDES)),
}


def opensees_curve(case, last_curvature, layers, steps, grading=1.0):
    """Curvatures and moments, or shortenings and loads: at every step, or at the targets of cycles."""
    begin()
    case.define(layers)
    first = FIRST_MOMENT if case.define is define_topped else 0.0
    hold(case.axial_force, first)
    rows = [(ops.nodeDisp(2, 3), first)]
    if case.eccentricity is not None:  # OpenSees can only control a node's own freedom, so the strain is read off
        ops.load(2, -REFERENCE_LOAD, 0.0, REFERENCE_LOAD * case.eccentricity)
        for curvature in stepped(0.0, last_curvature, steps, grading):
            move(2, 3, curvature)
            rows.append((curvature * case.eccentricity - ops.nodeDisp(2, 1), REFERENCE_LOAD * ops.getLoadFactor(2)))
        return np.transpose(rows)
    ops.load(2, 0.0, 0.0, REFERENCE_LOAD)
    cyclic = len(case.targets) > 1
    for start, end in pairwise([rows[0][0], *(case.targets if cyclic else [last_curvature])]):
        for curvature in stepped(start, end, steps, grading):
            move(2, 3, curvature)
            rows.append((curvature, first + REFERENCE_LOAD * ops.getLoadFactor(2)))
    return np.transpose(rows[steps::steps] if cyclic else rows)


def fibersec_curve(case, tolerance):
    path = case.ours(tolerance=tolerance).path
    if case.eccentricity is None:
        return np.array([path.curvature, path.moment])
    return np.array([path.curvature * case.eccentricity - path.axial_strain, -path.axial_force])


def comparison(case):
    cyclic, last_curvature = len(case.targets) > 1, float(case.ours(tolerance=FINEST_TOLERANCE).path.curvature[-1])
    theirs = partial(opensees_curve, case, last_curvature)
    return compare_paths(partial(fibersec_curve, case), theirs, cyclic, (200, 8) if cyclic else (320, 1500))


COMPARISONS = {name: partial(comparison, case) for name, case in CASES.items()}
