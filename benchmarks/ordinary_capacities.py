"""Ordinary curves, surfaces, load checks and a design in fibersec and in OpenSeesPy, for `work_precision.py`.

OpenSees has no command for these. It is handed strain planes at the limit and integrates them, with no iteration. Loads
are then judged against the convex hull of its points. Where a section has two axes of symmetry, it does one quadrant.
A plane is (strain, curvature_x) or (strain, curvature_x, curvature_y), and forces are in the same order.
"""

import numpy as np
import openseespy.opensees as ops
from ordinary import (
    FINEST_TOLERANCE,
    LAYERS,
    TOLERANCES,
    Comparison,
    Job,
    begin,
    block,
    by_tolerance,
    circle_strips,
    hold,
)
from scipy.optimize import brentq
from scipy.spatial import ConvexHull

import fibersec as fs

CONCRETE, CORE, STEEL, TOPPING = range(1, 5)  # OpenSees's materials
PARABOLA = {"fc": 23.0, "eps_c": 0.002, "eps_cu": 0.0035}
COVER = {"fc": 34.0, "eps_c": 0.002, "E": 29e3}
MANDER = {"fc": 46.0, "eps_c": 0.0055, "eps_cu": 0.015, "E": 29e3}
REBAR = {"fy": 450.0, "E": 200e3, "eps_u": 0.05}
LEVELS = 8, 11, 16, 22, 32, 45, 64, 90, 128, 180
QUADRANT = 3, 4, 5, 7, 9, 13, 17, 25  # neutral axes, with both ends

# OpenSees


def tabulate(tag, strains, stresses):
    """A law with no memory, so that planes may come in any order."""
    ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses)


def define_steel():
    fy, yielding = REBAR["fy"], REBAR["fy"] / REBAR["E"]
    tabulate(STEEL, [-1.0, -yielding, yielding, 1.0], [-fy, -fy, fy, fy])


def define_parabola(segments):
    ratio = np.linspace(1, 0, segments + 1)
    strains, stresses = (-PARABOLA["eps_c"] * ratio).tolist(), (-PARABOLA["fc"] * ratio * (2 - ratio)).tolist()
    strains[-1] = 1e-12  # at zero strain it is to have its stiffness in compression
    tabulate(CONCRETE, [-1.0, *strains, 1.0], [stresses[0], *stresses, 0.0])


def define_confined(segments):
    def popovics(shortening, fc, eps_c, E, **_):
        r, ratio = E / (E - fc / eps_c), shortening / eps_c
        return (-shortening).tolist(), (-fc * r * ratio / (r - 1 + ratio**r)).tolist()

    strains, stresses = popovics(np.linspace(0.004, 0, segments + 1), **COVER)
    tabulate(CONCRETE, [-1.0, -0.006, *strains, 1.0], [0.0, 0.0, *stresses, 0.0])
    strains, stresses = popovics(MANDER["eps_cu"] * np.linspace(1, 0, segments + 1) ** 2, **MANDER)
    tabulate(CORE, [*strains, 1.0], [*stresses, 0.0])


def segments(layers):
    """Of a tabulated law, whose error then shrinks with the mesh's."""
    return max(12, min(layers, 64))


def limit_planes(angles, levels, corners, bars, crushing, last=1.0):
    """For each angle in radians, planes from uniform tension to uniform compression that just reach a limit strain.

    `crushing` is the shortening allowed at each of the `corners`. The levels are about even in the neutral axis's
    depth, and stop short of uniform compression if `last` is below 1.
    """
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    corner_heights, bar_heights = normals @ np.transpose(corners)[::-1], normals @ np.transpose(bars)[::-1]
    top, bottom = corner_heights.max(axis=1, keepdims=True), bar_heights.min(axis=1, keepdims=True)
    share = np.linspace(0, last, levels)
    curvature = np.where(share > 0, 1 - share**4, 0) / (top - bottom)
    strain = curvature * top - np.where(share > 0, share, -1)
    shortening = curvature[..., None] * corner_heights[:, None] - strain[..., None]
    usage = np.maximum((shortening / crushing).max(axis=-1), (strain - curvature * bottom) / REBAR["eps_u"])
    return np.stack([strain, curvature * normals[:, :1], curvature * normals[:, 1:]], axis=-1) / usage[..., None]


def confined_planes(angles, levels, face, core, bars):
    """About x alone. Only the core crushes. They stop once the moment has reversed, as it does near the squash load."""
    corners, crushing = [(0, y) for y in (face, -face, core, -core)], np.repeat([np.inf, MANDER["eps_cu"]], 2)
    return limit_planes(angles, levels, corners, bars, crushing, last=0.8)[..., :2]


def integrate(planes, sections=(1,)):
    """The forces of each section on each plane."""
    size = planes.shape[-1]
    for node, fixity in enumerate(((1, 1, 1), (0, 1, 0)) if size == 2 else ((1,) * 6, (0, 1, 1, 1, 0, 0)), 1):
        ops.node(node, *[0.0] * size)
        ops.fix(node, *fixity)
    for tag in sections:
        ops.element("zeroLengthSection", tag, 1, 2, tag)
    columns = planes.reshape(-1, size).T.tolist()
    for freedom, values in zip((1, 3) if size == 2 else (1, 6, 5), columns, strict=True):
        ops.timeSeries("Path", freedom, "-dt", 1.0, "-values", 0.0, *values, 0.0)
        ops.pattern("Plain", freedom, freedom)
        ops.sp(2, freedom, 1.0)
    ops.constraints("Penalty", 1e30, 1e30)
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    forces = []
    for _ in columns[0]:
        ops.analyze(1)
        forces.append([ops.eleResponse(tag, "section", "force")[:size] for tag in sections])
    return np.swapaxes(forces, 0, 1).reshape(len(sections), *planes.shape)


def biaxial_section(tag=1):
    """Its y is our y, and its z is our −x."""
    ops.section("Fiber", tag, "-GJ", 1.0, "-noCentroid")


def add_bars(places, area):
    for x, y in places:
        ops.fiber(float(y), float(-x), float(area), STEEL)


def hull_utilisation(points, loads):
    points = points.reshape(-1, loads.shape[1])
    scale = np.abs(points).max(axis=0)
    facets = ConvexHull(points / scale).equations
    facets = facets[facets[:, -1] < -1e-6]  # not a quadrant's planes of symmetry
    normals = (facets[:, :-1] / -facets[:, -1:]).astype(np.float32)
    return ((loads / scale).astype(np.float32) @ normals.T).max(axis=1)


# Errors


def relative_error(values, exact):
    return np.abs(values / exact - 1).max()


def check_error(utilisations, exact):
    """The 95th centile. OpenSees's worst load is some four times further out, so this favours it."""
    return np.percentile(np.abs(utilisations / exact - 1), 95)


def ray_utilisation(facets, rays):
    """Each ray over its nearest crossing of the facets: segments or triangles, with their corners as columns."""
    inverse = np.linalg.inv(facets[np.abs(np.linalg.det(facets)) > 1e-13])
    weights = [rays @ row.T for row in inverse.swapaxes(0, 1)]
    crossed = np.logical_and.reduce([each >= -1e-9 for each in weights])
    return np.where(crossed, sum(weights), 0).max(axis=1)


def curve_capacities(curve):
    """Along 720 rays, with straight lines between the points."""
    turn, points = (np.arange(720) + 0.5) * np.pi / 360, curve / (6e6, 8e8)
    sides = np.stack([points, np.roll(points, 1, axis=0)], axis=-1)
    return 1 / ray_utilisation(sides, np.column_stack([np.cos(turn), np.sin(turn)]))


def surface_capacities(grid):
    """Along 300 rays in a quadrant, with flat triangles between the points."""
    a, b = grid[:-1] / (7e6, 7e8, 7e8), grid[1:] / (7e6, 7e8, 7e8)
    corners = (a[:, :-1], a[:, 1:], b[:, 1:]), (a[:, :-1], b[:, 1:], b[:, :-1])
    triangles = np.reshape([np.stack(each, axis=-1) for each in corners], (-1, 3, 3))
    rays = np.random.default_rng(0).normal(size=(300, 3))
    rays[:, 1:] = np.abs(rays[:, 1:])
    return 1 / ray_utilisation(triangles, rays)


def envelope_error(capacities):
    """The greatest relative error of a capacity along a ray."""
    known = {}  # for each exact answer, which is kept so that its id stays its own

    def error(points, exact):
        if id(exact) not in known:
            known[id(exact)] = exact, capacities(exact)
        return relative_error(capacities(points), known[id(exact)][1])

    return error


# fibersec


def reinforced(regions, places, area):
    return fs.Section(regions, [fs.Bars(places, fs.materials.Steel(**REBAR), area=area)], deduct_bars=False)


def plain(outline):
    return [fs.Region(outline, fs.materials.ParabolaRectangle(**PARABOLA))]


def confined(outline, core):
    cover = fs.Region(outline, fs.materials.SpallingCover(**COVER), critical=False)
    return [cover, fs.Region(core, fs.materials.Popovics(**MANDER))]


# The cases


def interaction():
    """A confined rectangle with more bars at the bottom."""
    bars = [(x, -220) for x in (-120, -40, 40, 120)] + [(x, y) for x in (-120, 120) for y in (0, 220)]

    def ours(tolerance, points):
        section = reinforced(confined(fs.rectangle(350, 550), fs.rectangle(280, 480)), bars, 500)
        path = fs.interaction(section, points=points, tolerance=tolerance).path
        return np.column_stack([path.axial_force, path.moment_x])

    def theirs(layers, levels):
        begin()
        define_confined(segments(layers))
        define_steel()
        ops.section("Fiber", 1, "-noCentroid")
        block(CORE, layers, 280, -240, 240)
        block(CONCRETE, layers, 70, -240, 240)
        block(CONCRETE, layers / 14, 350, 240, 275)
        block(CONCRETE, layers / 14, 350, -275, -240)
        for y, area in ((-220.0, 2000.0), (0.0, 1000.0), (220.0, 1000.0)):
            ops.fiber(y, 0.0, area, STEEL)
        sagging, hogging = integrate(confined_planes([0, np.pi], levels, 275, 240, bars))[0]
        return np.concatenate([sagging, hogging[::-1]])

    ladders = {"tolerance": TOLERANCES, "points": [2 * each for each in (*LEVELS, 256, 360)]}
    return Comparison(
        Job(ours, ladders, {"tolerance": FINEST_TOLERANCE, "points": 3000}),
        Job(theirs, {"layers": (*LAYERS, 128, 192), "levels": (*LEVELS, 256, 360)}, {"layers": 800, "levels": 1500}),
        envelope_error(curve_capacities),
    )


def surface():
    """A tied circle whose cover spalls. Both programs do one quadrant."""
    turn = np.arange(12) * np.pi / 6
    bars = 245 * np.column_stack([np.cos(turn), np.sin(turn)])

    def ours(tolerance, angles, levels):
        section = reinforced(confined(fs.circle(600), fs.circle(530)), bars, 490)
        path = fs.surface(section, angles=np.linspace(0, 90, angles).tolist(), levels=levels, tolerance=tolerance).path
        grid = np.column_stack([path.axial_force, path.moment_x, path.moment_y]).reshape(angles, levels, 3)
        return grid * (1, 1, np.sign(grid[..., 2].sum()))

    def theirs(layers, angles, levels):
        """The concrete is the same at every angle, so it is integrated once, in strips, and its moment is turned."""
        angles = np.linspace(0, np.pi / 2, angles)
        turned = np.column_stack([np.cos(angles), np.sin(angles)])
        planes = confined_planes([0], levels, 300, 265, bars)[0]

        def at_every_angle(rows):
            return np.dstack([np.tile(rows[:, 0], (len(angles), 1)), rows[:, 1:] * turned[:, None]])

        begin()
        define_confined(segments(layers))
        ops.section("Fiber", 1, "-noCentroid")
        circle_strips(layers, (CORE, 265), (CONCRETE, 300))
        concrete = at_every_angle(integrate(planes)[0])
        begin(3)
        define_steel()
        biaxial_section()
        add_bars(bars, 490)
        return concrete + integrate(at_every_angle(planes))[0]

    grid, finest = {"angles": QUADRANT, "levels": LEVELS}, {"angles": 31, "levels": 240}
    return Comparison(
        Job(ours, {"tolerance": TOLERANCES, **grid}, {"tolerance": 1e-4, **finest}),
        Job(theirs, {"layers": (*LAYERS, 128, 192), **grid}, {"layers": 800, **finest}),
        envelope_error(surface_capacities),
    )


def l_checks():
    """1,000 biaxial loads on an L, whose centroid is the origin."""
    corners = np.array([(0, 0), (500, 0), (500, 250), (250, 250), (250, 750), (0, 750)]) - (187.5, 312.5)
    places = [(50, 50), (250, 50), (450, 50), (450, 200), (200, 200), (200, 450), (200, 700), (50, 700), (50, 375)]
    bars = np.array(places) - (187.5, 312.5)
    loads = np.random.default_rng(2).uniform((-4.5e6, -5e8, -3e8), (4e5, 5e8, 3e8), (1000, 3))

    def ours(tolerance):
        section = reinforced(plain(fs.polygon(corners.tolist())), bars, 380)
        return np.asarray(fs.check(section, loads, tolerance=tolerance).utilisation)

    def theirs(layers, angles, levels):
        begin(3)
        define_parabola(segments(layers))
        define_steel()
        biaxial_section()
        cells = round(layers / 3)  # in 250 mm
        ops.patch("rect", CONCRETE, cells, 2 * cells, -312.5, -312.5, -62.5, 187.5)
        ops.patch("rect", CONCRETE, 2 * cells, cells, -62.5, -62.5, 437.5, 187.5)
        add_bars(bars, 380)
        planes = limit_planes(np.arange(angles) * 2 * np.pi / angles, levels, corners, bars, PARABOLA["eps_cu"])
        return hull_utilisation(integrate(planes), loads)

    ladders = {"layers": (6, 9, 12, 18, 24, 33, 48), "angles": (12, 16, 24, 32, 48, 64, 96, 128), "levels": LEVELS[:-2]}
    refined = {"layers": 60, "angles": 192, "levels": 110}
    return Comparison(by_tolerance(ours), Job(theirs, ladders, refined), check_error)


def topping_checks():
    """100 loads on a beam whose topping was cast while it carried a moment."""
    bars, first_moment = [(-100, -240), (0, -240), (100, -240), (-100, 250), (100, 250)], 130e6
    loads = np.random.default_rng(3).uniform((-6e5, 1e8), (1e5, 4.5e8), (100, 2))

    def ours(tolerance):
        beam = reinforced(plain(fs.rectangle(320, 600)), bars, 500)
        section = fs.strengthened(beam, plain(fs.rectangle(800, 70, (0, 335))), moment_x=first_moment)
        return np.asarray(fs.check(section, np.pad(loads, ((0, 0), (0, 1))), tolerance=tolerance).utilisation)

    def theirs(layers, levels):
        def materials():
            begin()
            define_parabola(segments(layers))
            define_steel()

        def old_beam():
            ops.section("Fiber", 1, "-noCentroid")
            block(CONCRETE, layers, 320, -300, 300)
            ops.fiber(-240.0, 0.0, 1500.0, STEEL)
            ops.fiber(250.0, 0.0, 1000.0, STEEL)

        materials()
        old_beam()
        hold(0.0, first_moment)
        strain, curvature = ops.nodeDisp(2, 1), ops.nodeDisp(2, 3)
        materials()
        count = max(2, layers // 2)
        heights = (300 + 70 * (np.arange(count) + 0.5) / count).tolist()
        for tag, y in enumerate(heights, TOPPING):
            ops.uniaxialMaterial("InitStrainMaterial", tag, CONCRETE, curvature * y - strain)
        old_beam()
        for tag, y in enumerate(heights, TOPPING):
            ops.fiber(y, 0.0, 800 * 70 / count, tag)
        crushing = PARABOLA["eps_cu"] + np.array([0, 0, curvature * 370 - strain])
        planes = limit_planes([0], levels, [(0, -300), (0, 300), (0, 370)], bars, crushing)[..., :2]
        points = np.vstack([integrate(planes)[0, 0], (0, -first_moment)])  # every load sags, so one side is enough
        points[:, 1] += points[:, 0] * 335 * 800 * 70 / (800 * 70 + 320 * 600)  # about the new centroid
        return hull_utilisation(points, loads)

    ladders = {"layers": LAYERS, "levels": (*LEVELS, 256, 360)}
    return Comparison(by_tolerance(ours), Job(theirs, ladders, {"layers": 400, "levels": 1500}), check_error)


def design():
    """The least bars of a rectangular column under 20 biaxial loads."""
    corners = [(x, y) for x in (-200, 200) for y in (-275, 275)]
    bars = [(x, y) for x in (-150, 0, 150) for y in (-225, -75, 75, 225) if abs(x) == 150 or abs(y) == 225]
    loads = np.random.default_rng(4).uniform((-3.5e6, -4e8, -2.5e8), (-2e5, 4e8, 2.5e8), (20, 3))

    def ours(tolerance):
        return np.array(
            fs.design(reinforced(plain(fs.rectangle(400, 550)), bars, 300), loads, tolerance=tolerance).scale
        )

    def theirs(layers, angles, levels):
        """Concrete and bars are integrated once, apart, since the planes do not depend on the bars' size."""
        begin(3)
        define_parabola(segments(layers))
        define_steel()
        biaxial_section(1)
        ops.patch("rect", CONCRETE, layers, round(0.73 * layers), -275.0, -200.0, 275.0, 200.0)
        biaxial_section(2)
        add_bars(bars, 300)
        planes = limit_planes(np.linspace(0, np.pi / 2, angles), levels, corners, bars, PARABOLA["eps_cu"])
        concrete, steel = integrate(planes, (1, 2))
        mirrored = np.column_stack([loads[:, 0], np.abs(loads[:, 1:])])
        return brentq(
            lambda scale: 1 / hull_utilisation(concrete + scale * steel, mirrored).max() - 1, 0.2, 6, rtol=2e-4
        )

    ladders = {"layers": LAYERS[:-2], "angles": (*QUADRANT, 33), "levels": LEVELS[:-1]}
    return Comparison(
        by_tolerance(ours), Job(theirs, ladders, {"layers": 64, "angles": 41, "levels": 150}), relative_error
    )


COMPARISONS = {
    "interaction": interaction,
    "spalling-surface": surface,
    "l-checks": l_checks,
    "topping-checks": topping_checks,
    "design": design,
}
