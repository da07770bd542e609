"""What the ordinary cases share: a job for each program, the measures of error, and a few models in OpenSees."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

import fibersec as fs

UNCONFINED = {"fc": 35.0, "eps_c": 0.0022, "f_residual": 7.0, "eps_residual": 0.007}
CONFINED = {"fc": 44.0, "eps_c": 0.0028, "f_residual": 12.0, "eps_residual": 0.03}
CRACKING = {"ft": 2.8, "softening_modulus": 2000.0}
REBAR = {"fy": 460.0, "E": 200e3, "hardening": 0.012, "R0": 20.0, "cR1": 0.925, "cR2": 0.15}
COVER, BAR_INSET = 35.0, 50.0
REFERENCE_LOAD = 1e11  # so large that the residual, which OpenSees adds to it, does not matter

TOLERANCES = 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0002
FINEST_TOLERANCE = 2e-5
LAYERS = 4, 6, 8, 12, 16, 24, 32, 48, 64, 96
STEPS = 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 180, 256, 360
SUBSTEPS = 1, 2, 3, 4, 6, 8, 12  # between the stations of cycles
GRADINGS = 1.0, 1.5, 2.0, 2.5


class Job(NamedTuple):
    """`run(**setting)` builds a model and solves it. A setting takes one value from each of the `ladders`."""

    run: Callable
    ladders: dict  # each from coarse to fine
    refined: dict  # the setting whose answer counts as exact


class Comparison(NamedTuple):
    ours: Job
    theirs: Job
    error: Callable  # of an answer, and the exact one


def by_tolerance(run):
    return Job(run, {"tolerance": TOLERANCES}, {"tolerance": FINEST_TOLERANCE})


def compare_paths(ours, theirs, cyclic, refined):
    """Of two functions that give a path's deformations and forces. `refined` has OpenSees's layers and steps."""
    ladders = {"layers": LAYERS, "steps": SUBSTEPS} | ({} if cyclic else {"steps": STEPS, "grading": GRADINGS})
    exact = dict(zip(ladders, (*refined, 1.5), strict=False))
    return Comparison(by_tolerance(ours), Job(theirs, ladders, exact), station_error if cyclic else curve_error)


def curve_error(curve, exact):
    """The greatest gap in force over the peak, with straight lines between each curve's points.

    Where a curve turns back it counts as dropping, as it does under a growing displacement.
    """
    curve, exact = (each[:, each[0] >= np.maximum.accumulate(each[0])] for each in (curve, exact))
    places = np.union1d(curve[0], exact[0])
    return np.abs(np.interp(places, *curve) - np.interp(places, *exact)).max() / np.abs(exact[1]).max()


def station_error(curve, exact):
    """The same for cycles, of which both programs are asked for the same stations."""
    return np.abs(curve[1] - exact[1]).max() / np.abs(exact[1]).max()


def stepped(start, end, steps, grading):
    """The ends of steps, which are even at a `grading` of 1. Above it they start short, where a curve bends most."""
    return [start + (end - start) * (step / steps) ** grading for step in range(1, steps + 1)]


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


def begin(dimensions=2):
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", 3 * dimensions - 3)


def block(material, layers, width, bottom, top):
    ops.patch("rect", material, max(1, round(layers)), 1, bottom, -width / 2, top, width / 2)


def circle_strips(layers, core, cover):
    """Each part is a material and a radius. Strips need far fewer fibres than OpenSees's circular patch."""
    cuts, inside = np.linspace(-cover[1], cover[1], layers + 1), 0.0
    for material, radius in (core, cover):
        y = np.clip(cuts, -radius, radius)
        half = np.sqrt(radius**2 - y**2)
        strips = np.diff([y * half + radius**2 * np.arcsin(y / radius), -2 / 3 * half**3])
        for area, moment in (strips - inside).T.tolist():
            if area > 0:
                ops.fiber(moment / area, 0.0, area, material)
        inside = strips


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
