"""A section's stiffness and strength in shear."""

import math
from contextlib import suppress

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec.elements._effects.detailing import NoDataError, cement_web, is_concrete, sized_bars, transverse_of
from fibersec.elements._shear.web import widths_at
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.effects import ShearStiffness, ShearStrength

_POISSON, _CONCRETE_POISSON = 0.3, 0.2
_LEVELS = 120
_LEVER_ARM = 0.9  # of the effective depth
_CRACKING_AREA = 0.8  # of the gross area


def shear_stiffness(build: Build, shear_span: float) -> ShearStiffness:
    """Without ties or stirrups it stays uncracked, since a diagonal crack is then a failure."""
    uncracked = _uncracked(build)
    with suppress(NoDataError):
        web, transverse = cement_web(build), transverse_of(build)
        ratio = transverse.area / (web.width * transverse.spacing)
        modular = transverse.modulus / web.concrete.initial_modulus
        # A truss at 45° (Park and Paulay, 1975), from the principal tension's crack (Sezen and Moehle, 2004).
        truss = transverse.modulus * ratio * web.width * _LEVER_ARM * web.depth / (1 + 4 * modular * ratio)
        pull = 0.5 * math.sqrt(web.concrete.fc) * web.area
        cracking = _CRACKING_AREA * pull / min(max(shear_span / web.depth, 2.0), 4.0)
        return ShearStiffness(uncracked, min(truss, uncracked), cracking, pull)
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
        stiffness = material.initial_modulus * widths_at(own, levels).sum(axis=0)
        normal += stiffness
        tangential += stiffness / (2 + 2 * (_CONCRETE_POISSON if is_concrete(material) else _POISSON))
    levers = levels - normal @ levels / normal.sum()
    first_moments = ((normal * levers).cumsum() - normal * levers / 2) * step
    solid = tangential > 0
    return float((normal @ levers**2) ** 2 * step / (first_moments[solid] ** 2 / tangential[solid]).sum())


def shear_strength(build: Build, hinge: float, penetration: float) -> ShearStrength:
    """The terms of Kowalsky and Priestley's model (2000) that do not change along a path."""
    web, transverse, ties, bars = cement_web(build), transverse_of(build), build.whole.ties, sized_bars(build)
    area = sum(each.area * len(each.points) * each.material.initial_modulus / 200e3 for each in bars)
    concrete = min(0.5 + 20 * area / web.area, 1.0) * math.sqrt(web.concrete.fc) * _CRACKING_AREA * web.area
    stirrups = transverse.area * transverse.strength / transverse.spacing / math.tan(math.radians(30))
    cover = ties.cover + ties.diameter / 2 if ties else build.depth - web.depth
    strain = min(getattr(each.material, "fy", math.inf) / each.material.initial_modulus for each in bars)
    yield_curvature = (2.25 if ties and ties._is_round else 2.1) * strain / build.depth  # Priestley, Calvi and Kowalsky
    squash = web.concrete.fc * web.area
    return ShearStrength(concrete, stirrups, squash, build.depth, cover, yield_curvature, hinge, penetration)
