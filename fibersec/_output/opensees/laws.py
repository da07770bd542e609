"""Each material as OpenSees's own where that is the same law, and as a table of its curve elsewhere."""

import math
from typing import NamedTuple

import numpy as np

from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats
from fibersec.materials import FRP, Elastic, KentPark, Material, MenegottoPinto, Popovics, Steel, Table
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._description import described
from fibersec.materials._laws.compression import PARABOLA, PARABOLA_AND_LINE
from fibersec.materials._laws.unloading import KARSAN_JIRSA
from fibersec.materials._steel import Yielding

Command = tuple[str | float, ...]  # the arguments of `uniaxialMaterial`, without the tag

_CHORD_ERROR = 5e-4  # of the greatest stress so far
_FAR = 1.0  # the strain at which a table ends on a side without a limit
_SAMPLES = 3000
_CRACK_WIDTH = 1e-3  # of the cracking strain: a table cannot drop upright
_HAIR = 1e-12
_DEGRADATIONS = {"slenderness": "buckling", "fatigue_strain": "fatigue", "pinching": "pinched reloading"}


class Translation(NamedTuple):
    commands: list[Command]  # their stresses add up
    note: str


def translated(material: Material) -> Translation:
    if commands := _native(material):
        note = f"is {' + '.join(str(command[0]) for command in commands)}"
        if isinstance(material, KentPark) and material.rules == "yassin" and material._focus() < 0:
            note += ", which reloads differently at so low an unloading_ratio"
        return Translation(commands, note + _lost(material, *_DEGRADATIONS))
    chords = f"within {_CHORD_ERROR * 100:g} %"
    lost = "its rule for unloading is LOST, and it retraces its curve"
    if isinstance(material, Concrete) and (compression := _cyclic_compression(material)):
        if not material._tension():
            return Translation([compression], f"is {compression[0]}")
        pull = _table([(-_FAR, 0.0), (0.0, 0.0), *_chords(material, 1)], compressed=True)
        note = f"is {compression[0]} in compression. In tension it is tabulated {chords}: {lost}, so cracks heal"
        return Translation([compression, pull], note)
    points = [*_chords(material, -1)[::-1], (0.0, 0.0), *_chords(material, 1)]
    unloading = lost if described(material).remembers else "it retraces its curve on unloading, as it does in fibersec"
    in_cycles = _lost(material, "fatigue_strain", "pinching")
    return Translation([_table(points)], f"is tabulated {chords}: {unloading}{in_cycles}")


def _lost(material: Material, *keys: str) -> str:
    """A sentence on those of these ways to degrade that a steel has."""
    given = {key: getattr(material, key) for key in keys} if isinstance(material, Yielding) else {}
    lost = [f"{_DEGRADATIONS[key]} ({key} = {value:.3g})" for key, value in given.items() if value]
    return f". LOST: its {', '.join(lost)}" if lost else ""


def _native(material: Material) -> list[Command]:
    if isinstance(material, FRP) and material.slenderness:  # a table keeps the level at which it buckles
        return []
    if isinstance(material, Elastic):
        return [("Elastic", material.E)]
    if isinstance(material, FRP):
        return [("Elastic", material.E, 0.0, material._compression_modulus)]
    if isinstance(material, MenegottoPinto):
        corner = material.R0, material.cR1, material.cR2
        isotropic = (material.a1, 1.0, material.a3, 1.0) if material.a1 or material.a3 else ()
        return [("Steel02", material.fy, material.E, material.hardening, *corner, *isotropic)]
    if isinstance(material, Steel):
        (pull, push), E, hardening = material._yields, material.E, material.hardening
        if pull == push:
            return [("Steel01", pull, E, hardening)]
        plastic: Command = "ElasticPP", (1 - hardening) * E, pull / E, -push / E
        return [plastic, ("Elastic", hardening * E)] if hardening else [plastic]
    if isinstance(material, KentPark):
        fc, _, f_residual, eps_residual = material._envelope()
        stretch = 1 + material.creep
        envelope = -fc, -material.peak_strain, -f_residual, -eps_residual * stretch
        if material.rules != "yassin":
            return [("Concrete01", *envelope)]
        # Concrete02 divides by its softening modulus, even where it has no tension.
        softening = max((material.softening_modulus or 0.0) / stretch, _HAIR)
        return [("Concrete02", *envelope, material.unloading_ratio, material.ft, softening)]
    if isinstance(material, Table):
        points = dict(zip(material.strain, material.stress, strict=True))
        idle = {side * _FAR: 0.0 for side, limit in zip((-1, 1), material.limits, strict=True) if math.isinf(limit)}
        return [_table(sorted((points | idle | {0.0: 0.0}).items()))]
    return []


def _cyclic_compression(concrete: Concrete) -> Command | None:
    """Concrete01 and Concrete04 unload by Karsan and Jirsa's rule, so they are not a curve that retraces itself."""
    if concrete._terms()[0].law.unloading != KARSAN_JIRSA:
        return None
    curve, peak = concrete._compression(), (-concrete.fc, -concrete.peak_strain)
    if type(concrete) is Popovics:
        return "Concrete04", *peak, concrete.limits[0], concrete.initial_modulus
    if curve.law == PARABOLA and curve.parameters[2:] == (2.0, 1.0):
        return "Concrete01", *peak, -concrete.fc, -_FAR
    if curve.law == PARABOLA_AND_LINE:
        return "Concrete01", *peak, 0.0, -concrete.peak_strain - concrete.fc / curve.parameters[2]
    return None


def _table(points: list[tuple[float, float]], compressed: bool = False) -> Command:
    """OpenSees takes the initial stiffness from the right of zero, so the last compressed chord runs a hair past it."""
    zero = points.index((0.0, 0.0))
    if (slope := points[zero - 1][1] / points[zero - 1][0]) or compressed:
        points = [*points[:zero], (_HAIR, slope * _HAIR), *points[zero + 1 :]]
    # It also extends the outer chords for ever, and Newton would find false equilibria out there unless they are level.
    (least, first), (most, last) = points[0], points[-1]
    strains, stresses = zip((least - _FAR, first), *points, (most + _FAR, last), strict=True)
    return "ElasticMultiLinear", 0.0, "-strain", *strains, "-stress", *stresses


def _chords(material: Material, side: int) -> list[tuple[float, float]]:
    """Points on one side of the curve on first loading, outwards from zero and without it."""
    end = abs(limit) if math.isfinite(limit := material.limits[side > 0]) else _FAR
    sizes = np.concatenate([np.geomspace(1e-7 * end, end, _SAMPLES), np.linspace(0, end, _SAMPLES)])
    for crack in (term.cracks_at for term in material._terms() if side > 0 and term.cracks_at < end):
        opened = crack * (1 + _CRACK_WIDTH)
        sizes = np.append(sizes[(sizes < crack) | (sizes > opened)], [crack, opened])
    strain = side * np.unique(sizes)
    stress = material.stress_at(strain)
    if not np.isfinite(stress).all():
        cause = f"has no finite stress at a strain of {strain[~np.isfinite(stress)][0]:g}; give it a limit strain"
        raise InputError(described(material).label, cause)
    kept = _corners(strain, stress, _CHORD_ERROR * np.maximum(np.maximum.accumulate(np.abs(stress)), 1e-3))
    return list(zip(strain[kept].tolist(), stress[kept].tolist(), strict=True))


def _corners(strain: Floats, stress: Floats, allowed: Floats) -> list[int]:
    """Split each chord where it strays most (Douglas and Peucker), with a margin for what lies between samples."""
    kept, spans = [], [(0, len(strain) - 1)]
    while spans:
        first, last = spans.pop()
        span = slice(first, last + 1)
        slope = (stress[last] - stress[first]) / (strain[last] - strain[first])
        stray = np.abs(stress[first] + slope * (strain[span] - strain[first]) - stress[span])
        if (stray <= 0.9 * allowed[span]).all():
            kept.append(last)
        else:
            worst = first + 1 + int(stray[1:-1].argmax())
            spans += [(worst, last), (first, worst)]
    return kept
