"""The benchmark sections in OpenSeesPy, with the fastest set-up that gives the right answer."""

import math

import numpy as np
import openseespy.opensees as ops

STEEL, CONCRETE, CORE = 1, 2, 3


def rectangle(layers=100):
    _begin()
    ops.uniaxialMaterial("Steel01", STEEL, 435, 200e3, 0.0)
    ops.uniaxialMaterial("Concrete01", CONCRETE, -20, -0.002, -20, -0.0035)
    ops.section("Fiber", 1, "-noCentroid")
    ops.patch("rect", CONCRETE, layers, 1, -250, -150, 250, 150)
    for y, diameter, count in ((-200, 20, 3), (200, 12, 2)):
        area = count * math.pi / 4 * diameter**2
        ops.fiber(y, 0, area, STEEL)
        ops.fiber(y, 0, -area, CONCRETE)
    _finish()


def confined_circle():
    _begin()
    ops.uniaxialMaterial("Steel01", STEEL, 420, 200e3, 0.01)
    ops.uniaxialMaterial("Concrete04", CONCRETE, -30.0, -0.002, -0.004, 27386.0)
    ops.uniaxialMaterial("Concrete04", CORE, -39.0, -0.005, -0.018, 27386.0)
    ops.section("Fiber", 1, "-noCentroid")
    ops.patch("circ", CORE, 80, 20, 0, 0, 0, 260, 0, 360)
    ops.patch("circ", CONCRETE, 80, 5, 0, 0, 260, 300, 0, 360)
    ops.layer("circ", STEEL, 12, math.pi / 4 * 25**2, 0, 0, 242, 0, 330)
    _finish()


def solid(law, layers):
    """One material alone, for the cost of a fibre."""
    _begin()
    concretes = {
        "parabola": ("Concrete01", -20, -0.002, -20, -0.0035),
        "popovics": ("Concrete04", -30.0, -0.002, -0.004, 27386.0),
    }
    name, *parameters = concretes.get(law, ("Steel01", 435, 200e3, 0.01))
    ops.uniaxialMaterial(name, 1, *parameters)
    ops.section("Fiber", 1, "-noCentroid")
    ops.patch("rect", 1, layers, 1, -250, -150, 250, 150)
    _finish()


def iterate(count):
    """This many Newton iterations of one step, with every fibre in compression."""
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -1500e3, 0.0, 50e6)
    ops.test("FixedNumIter", count)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    _analyse(1)


def l_shape(planes):
    """The 2,006 fibres, with rows of strain and two curvatures imposed in turn. OpenSees searches for nothing."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.uniaxialMaterial(
        "ElasticMultiLinear", 1, "-strain", -1, -435 / 2e5, 435 / 2e5, 1, "-stress", -435, -435, 435, 435
    )
    strains = [-1.0, *np.linspace(-0.002, 0, 41).tolist(), 1.0]
    stresses = [-20 * eta * (2 - eta) for eta in np.clip(np.divide(strains, -0.002), 0, 1).tolist()]
    ops.uniaxialMaterial("ElasticMultiLinear", 2, "-strain", *strains, "-stress", *stresses)
    ops.section("Fiber", 1, "-GJ", 1.0, "-noCentroid")
    ops.patch("rect", 2, 20, 60, -220, -220, -20, 380)
    ops.patch("rect", 2, 40, 20, -20, -220, 380, -20)
    for x, y in ((50, 50), (550, 50), (550, 150), (150, 150), (150, 550), (50, 550)):
        ops.fiber(y - 220, x - 220, math.pi * 100, 1)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 0.0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    ops.fix(2, 0, 1, 1, 1, 0, 0)
    for tag, (freedom, values) in enumerate(zip((1, 6, 5), (planes * (1, 1, -1)).T.tolist(), strict=True), 1):
        ops.timeSeries("Path", tag, "-dt", 1.0, "-values", 0.0, *values, 0.0)
        ops.pattern("Plain", tag, tag)
        ops.sp(2, freedom, 1.0)
    ops.constraints("Penalty", 1e24, 1e24)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


def imposed_forces(count):
    found = []
    for _ in range(count):
        ops.analyze(1)
        found.append(ops.eleResponse(1, "section", "force")[:3])
    return np.array(found) * (1, 1, -1)


def moment_curvature(axial_force, max_curvature, steps, readings=1):
    """The moment at `readings` evenly spaced curvatures. With one reading the whole path runs inside OpenSees."""
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, axial_force, 0.0, 0.0)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    _analyse(1)
    start = ops.nodeDisp(2, 3)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 1.0)
    ops.integrator("DisplacementControl", 2, 3, (max_curvature - start) / steps)
    points = []
    for _ in range(readings):
        _analyse(steps // readings)
        points.append((ops.nodeDisp(2, 3), ops.getLoadFactor(2)))
    return points


def _analyse(steps):
    if ops.analyze(steps):
        raise RuntimeError("OpenSees did not converge")


def _begin():
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)


def _finish():
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-3, 50)
    ops.algorithm("Newton")
