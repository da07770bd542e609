"""The section cases in concreteproperties, structuralcodes and fiberkit, where they can do them."""

import contextlib
import dataclasses
import io
import time
import warnings

import fiberkit
import numpy as np
import shapely
from cases import all_cases, moments_apart, timed
from concreteproperties import concrete_section, material, pre
from concreteproperties import stress_strain_profile as profiles
from sectionproperties.pre.geometry import Geometry
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials import constitutive_laws as laws
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.sections import BeamSection

import fibersec as fs

LOADINGS = {"rectangle": (-500e3, 2e-5, 200), "confined-circle": (-1500e3, 1e-4, 500)}
SAMPLED = 10  # concreteproperties would take five minutes over the surface, so it does one level in this many


def parts(section):
    """Outlines and bars about the centroid, with circles in 64 sides. Later regions are cut out of earlier ones."""
    outlines = [shapely.affinity.translate(each.outline, *np.negative(section.centroid)) for each in section.regions]
    for index, outline in enumerate(outlines):
        if len(outline.exterior.coords) > 100:
            coarse = shapely.Polygon(outline.exterior.coords[::16])
            outlines[index] = shapely.affinity.scale(coarse, *[(outline.area / coarse.area) ** 0.5] * 2)
    visible = [each.difference(shapely.union_all(outlines[at + 1 :])) for at, each in enumerate(outlines)]
    regions = [
        (shapely.orient_polygons(each), region.material) for each, region in zip(visible, section.regions, strict=True)
    ]
    return regions, [(point, bars) for bars in section.bars for point in bars.points - section.centroid]


def structuralcodes(name, section):
    def made(law):
        if isinstance(law, fs.materials.Steel):
            return GenericMaterial(7850, laws.ElasticPlastic(law.E, law.fy, law.hardening * law.E, law.eps_u))
        if isinstance(law, fs.materials.Popovics):
            return GenericMaterial(2400, laws.Popovics(law.fc, law.eps_c, law.eps_cu, law.E))
        return GenericMaterial(2400, laws.ParabolaRectangle(law.fc))

    regions, bars = parts(section)
    geometry, *others = (SurfaceGeometry(outline, made(law), concrete=True) for outline, law in regions)
    geometry = sum(others, geometry)
    for point, group in bars:
        geometry = add_reinforcement(geometry, point, group.diameter, made(group.material))
    calculator = BeamSection(geometry, integrator="fiber", mesh_size=0.0008).section_calculator
    if name == "l-shape":
        return lambda: calculator.calculate_nmm_interaction_domain(num_theta=36, num=30).forces * (1, -1, 1)
    force, end, steps = LOADINGS[name]

    def path():
        found = calculator.calculate_moment_curvature(n=force, chi=-np.linspace(end / steps, end, steps))
        return -found.chi_y, -found.m_y

    return path


def concreteproperties(name, section):
    if name == "confined-circle":  # its path ends where the cover first crushes
        return None
    ((outline, law),), bars = parts(section)
    strains = np.linspace(0, 0.002, 21)
    curve = [-1.0, *strains, 0.0035, 1.0], [0.0, *-law.stress_at(-strains), law.fc, law.fc]
    laws = profiles.ConcreteServiceProfile(*curve, 0.0035), profiles.EurocodeParabolicUltimate(law.fc, 0.002, 0.0035, 2)
    geometry = Geometry(outline, material.Concrete("concrete", 0, laws[0], "grey", laws[1], 0))
    steel = material.SteelBar("steel", 0, profiles.SteelElasticPlastic(435, 200e3, 0.05), "black")
    for point, group in bars:
        geometry = pre.add_bar(geometry, group.area, steel, *point)
    theirs = concrete_section.ConcreteSection(geometry)
    if name == "l-shape":
        levels = -fs.surface(section).levels[SAMPLED // 2 :: SAMPLED]

        def surface():
            diagrams = [theirs.biaxial_bending_diagram(level, 36, progress_bar=False) for level in levels]
            return np.array([(-each.n, each.m_x, each.m_y) for diagram in diagrams for each in diagram.results])

        return surface
    force, end, steps = LOADINGS[name]

    def path():
        even = {"kappa_inc": end / steps, "kappa_mult": 1, "progress_bar": False}
        found = theirs.moment_curvature_analysis(n=-force, **even)
        return found.kappa[1 : steps + 1], found.m_x[1 : steps + 1]

    return path


def fiberkit_path(name, section):
    if name == "l-shape":  # its interaction is of a code's stress block, about one axis
        return None
    if name == "rectangle":
        theirs = fiberkit.Section()
        # Its Hognestad law peaks at 0.9 fc and then falls, by nothing here since its end is so far off.
        theirs.add_patch(-150, -250, 300, 500, 1, 100, fiberkit.patchfiber.Hognestad(20 / 0.9, eo=0.002, emax=10.0))
    else:
        theirs = fiberkit.Section()
        cover, core = (
            fiberkit.patchfiber.Mander(law.fc, law.eps_c, law.eps_cu, law.E)
            for law in (region.material for region in section.regions)
        )
        for y in np.arange(-299.0, 300, 2):  # layers, each of two materials
            outer, inner = (2 * max(0.0, radius**2 - y**2) ** 0.5 for radius in (300, 260))
            for width, law in ((inner, core), (outer - inner, cover)):
                if width:
                    theirs.add_patch(-width / 2, y - 1, width, 2, 1, 1, law)
    for point, group in parts(section)[1]:
        law = group.material
        last = law.fy + law.hardening * (law.E * law.eps_u - law.fy)
        theirs.add_bar(list(point), group.area, fiberkit.nodefiber.Bilinear(law.fy, law.E, last, emax=law.eps_u))
    force, end, steps = LOADINGS[name]

    def path():
        theirs.run_moment_curvature(end, force, steps + 1)
        return theirs.curvature[1:], np.abs(theirs.momentx[1:])

    return path


def difference(case, section, found, library):
    """From our answer to the same problem: only concreteproperties takes the bars' area from the concrete."""
    regions = section.regions
    if library is structuralcodes and case.name == "l-shape":
        regions = [fs.Region(each.outline, dataclasses.replace(each.material, pivot="en1992")) for each in regions]
    section = fs.Section(regions, section.bars, deduct_bars=library is concreteproperties)
    if case.name == "l-shape":
        return np.abs(fs.check(section, found).utilisation - 1).max()
    tenths = slice(len(found[0]) // 10 - 1, None, len(found[0]) // 10)
    return moments_apart(case.ours(section), *(np.array(each)[tenths] for each in found))


def cell(case, library):
    section = case.section
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        if not (analysis := library(case.name, section)):
            return "cannot"
        ours = timed(lambda: section, case.ours, 20)
        start = time.perf_counter()
        found = analysis()
        seconds = time.perf_counter() - start
        if seconds < 3:
            seconds = timed(list, lambda _: analysis(), 2)
    seconds *= SAMPLED if (library, case.name) == (concreteproperties, "l-shape") else 1
    ours = (ours + timed(lambda: section, case.ours, 20)) / 2
    return f"{seconds:.2g} s, {float(f'{seconds / ours:.2g}'):,.0f} × ({difference(case, section, found, library):.2%})"


def main():
    print("| case | concreteproperties | structuralcodes | fiberkit |\n|---|---|---|---|")
    for case in all_cases()[:3]:
        cells = [cell(case, library) for library in (concreteproperties, structuralcodes, fiberkit_path)]
        print(f"| `{case.name}` | {' | '.join(cells)} |", flush=True)
    return True
