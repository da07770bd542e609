"""A section's stiffness and strength in shear."""

import math
from contextlib import suppress

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec.elements._effects.detailing import NoDataError, cement_web, is_concrete, sized_bars, transverse_of
from fibersec.elements._shear.web import Transverse, Web, total_widths
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.effects import ShearStiffness, ShearStrength

_POISSON, _CONCRETE_POISSON = 0.3, 0.2
_LEVELS = 120
_LEVER_ARM = 0.9  # of the effective depth
_EFFECTIVE = 0.8  # of the depth, and of the web's area
_NO_YIELD = 1.0  # the strain that stands for an FRP bar's yield


def shear_stiffness(build: Build, shear_span: float) -> ShearStiffness:
    """Without ties or stirrups that cross a diagonal crack it stays uncracked, since the crack is then a failure."""
    uncracked = _uncracked(build)
    with suppress(NoDataError):
        web, transverse = cement_web(build), transverse_of(build)
        ratio = transverse.area / (web.width * transverse.spacing)
        modular = transverse.modulus / web.concrete.initial_modulus
        # A truss at 45° (Park and Paulay, 1975).
        truss = transverse.modulus * ratio * web.width * _LEVER_ARM * web.depth / (1 + 4 * modular * ratio)
        if _counted_share(build, transverse):
            return ShearStiffness(uncracked, min(truss, uncracked), *_cracking(build, web, shear_span))
    return ShearStiffness(uncracked, uncracked, math.inf, math.inf)


def _uncracked(build: Build) -> float:
    """GA = (EI)² / ∫ Q²/(G b) dy, where Q = ∫ E b y dy: the energy of the stresses that statics gives, N."""
    section, (cos, sin) = build.whole, direction(build.angle)
    patches = section._patches[: len(section._pieces)]
    edges = [each.edges.view(complex) * complex(cos, -sin) for each in patches]
    bottom, top = min(each.imag.min() for each in edges), max(each.imag.max() for each in edges)
    step = (top - bottom) / _LEVELS
    levels, normal, tangential = bottom + step * (np.arange(_LEVELS) + 0.5), np.zeros(_LEVELS), np.zeros(_LEVELS)
    for patch, own in zip(patches, edges, strict=True):
        material = patch.part.material
        stiffness = material.initial_modulus * total_widths(own, levels)
        normal += stiffness
        tangential += stiffness / (2 + 2 * (_CONCRETE_POISSON if is_concrete(material) else _POISSON))
    levers = levels - normal @ levels / normal.sum()
    first_moments = ((normal * levers).cumsum() - normal * levers / 2) * step
    solid = tangential > 0
    return float((normal @ levers**2) ** 2 * step / (first_moments[solid] ** 2 / tangential[solid]).sum())


def shear_strength(build: Build, shear_span: float, hinge: float, penetration: float) -> ShearStrength:
    """The terms that do not change along a path."""
    web, transverse, ties, bars = cement_web(build), transverse_of(build), build.whole.ties, sized_bars(build)
    depth, root, is_round = build.depth, math.sqrt(web.concrete.fc), bool(ties and ties._is_round)
    area, counted = _web_area(build, web), _counted_share(build, transverse)

    # Kowalsky and Priestley (2000), before any ductility: Vc = α β 0.29 √fc 0.8 Ag
    steel = sum(each.area * len(each.points) * each.material.initial_modulus / 200e3 for each in bars)
    alpha, beta = min(max(3 - shear_span / depth, 1.0), 1.5), min(0.5 + 20 * steel / area, 1.0)
    stirrups = counted * transverse.area * transverse.strength * depth / transverse.spacing / math.tan(math.radians(30))
    cover = min((ties.cover + ties.diameter / 2 if ties else depth - web.depth) / depth, 0.5)
    unloaded = alpha * beta * 0.29 * root * _EFFECTIVE * area + stirrups * (0.75 - cover)
    slope = depth / max(2 * shear_span, depth)

    legs = counted * transverse.area * (4 / math.pi if is_round else 1.0) / transverse.spacing  # a hoop counts as two
    truss = legs * transverse.strength * _EFFECTIVE * depth
    drift = 0.03 + 4 * legs / (depth if is_round else web.width) if counted else 0.0
    strain = min(getattr(each.material, "fy", math.inf) / each.material.initial_modulus for each in bars)
    yield_curvature = (2.25 if is_round else 2.1) * min(strain, _NO_YIELD) / depth  # Priestley, Calvi and Kowalsky
    return ShearStrength(
        *(unloaded, stirrups, slope, web.concrete.fc * web.area),
        *(truss, *_cracking(build, web, shear_span)),
        *(drift, 40 * root * _EFFECTIVE * area),
        *(yield_curvature, hinge, penetration),
    )


def _cracking(build: Build, web: Web, shear_span: float) -> tuple[float, float]:
    """With no axial force, V = 0.8 Ag ft d/a; and the axial force ft Ag, with ft = 0.5 √fc (Sezen and Moehle, 2004)."""
    ft, slenderness = 0.5 * math.sqrt(web.concrete.fc), shear_span / (_EFFECTIVE * build.depth)
    return _EFFECTIVE * _web_area(build, web) * ft / min(max(slenderness, 2.0), 4.0), ft * web.area


def _web_area(build: Build, web: Web) -> float:
    """Without flanges, which carry little shear."""
    return min(web.area, web.width * build.depth)


def _counted_share(build: Build, transverse: Transverse) -> float:
    """A crack can pass between stirrups that lie over 0.75 d apart, and none count from d (ASCE 41-17)."""
    return min(max(4 - 4 * transverse.spacing / (_EFFECTIVE * build.depth), 0.0), 1.0)
