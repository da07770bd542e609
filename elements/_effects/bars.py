"""Anchorage slip and the buckling of bars."""

import math

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._section.parts import Bars
from fibersec.elements._effects.detailing import concrete_of, face_angle, face_bars, sized_bars, transverse_of
from fibersec.elements._structure.builds import Build
from fibersec.materials import FRP
from fibersec.materials._steel import Yielding

_BOND = 0.8  # times √fc, MPa (Elwood and Eberhard, 2009)
# Once a bar yields its bond is 0.5 √fc (Sezen and Setzler, 2008). If it hardens by a quarter, this share of the
# penetration length then strains plastically.
PLASTIC_SLIP = _BOND / 0.5 * 0.25
_CONCRETE_YIELD = 0.002  # the strain that counts as a section's first yield, if no bar has yielded before

# The ties' stiffness over the bar's that holds a buckle to one, two, … spacings (Dhakal and Maekawa, 2002).
_HOLDING_STIFFNESS = 0.75, 0.1649, 0.0976, 0.0448, 0.0084, 0.0063, 0.0037


def stress_at_first_yield(build: Build, compression: float) -> float:
    """Of the outermost bar. The compression zone is (0.25 + 0.85 P/(fc Ag)) D (Paulay and Priestley, 1992)."""
    bars, (cos, sin) = sized_bars(build), direction(build.angle)
    depth = (build.depth + float(np.ptp(np.concatenate([each.points for each in bars]) @ (-sin, cos)))) / 2
    compressed = (0.25 + 0.85 * max(compression, 0.0) / (concrete_of(build).fc * build.whole.area)) * build.depth
    strain = _CONCRETE_YIELD * max(depth / compressed - 1, 0.0)
    return max(min(each.material.initial_modulus * strain, _strength(each)) for each in bars)


def penetration_length(build: Build, stress: float) -> float:
    """The length of member whose curvature turns an end as far as its bars' slip does: θ = φ db fs/(8 u), mm."""
    bars, bond = sized_bars(build), _BOND * math.sqrt(concrete_of(build).fc)
    stiffnesses = [each.material.initial_modulus * each.area * len(each.points) for each in bars]
    lengths = [each.diameter * min(stress, _strength(each)) / (8 * bond) for each in bars]
    return sum(map(math.prod, zip(stiffnesses, lengths, strict=True))) / sum(stiffnesses)


def unsupported_length(build: Build, bars: Bars) -> float:
    """Over which these bars buckle: one spacing of the ties, or several if the ties are too soft to hold them."""
    spacing, material = transverse_of(build).spacing, bars.material
    rigidity = material.initial_modulus * math.pi / 64 * bars.diameter**4
    if isinstance(material, Yielding):
        rigidity *= 0.5 * math.sqrt(material.fy / 400)
    held = _tie_stiffness(build) / (math.pi**4 * rigidity / spacing**3)
    return spacing * (1 + sum(held < needed for needed in _HOLDING_STIFFNESS))


def _tie_stiffness(build: Build) -> float:
    """Against one bar's moving outwards, N/mm. Skew bending compresses two faces, and takes a mean of theirs."""
    face = face_angle(build)
    cos, sin = direction(build.angle - face)
    shares = {face: cos**2, face + 90: sin**2}
    return sum(share * _face_stiffness(build._replace(angle=angle)) for angle, share in shares.items() if share)


def _face_stiffness(build: Build) -> float:
    """The same, for a bar in the face that is parallel to the axis of bending."""
    transverse, ties = transverse_of(build), build.whole.ties
    if ties is None or build.stirrups:
        return transverse.modulus * transverse.area / build.depth / face_bars(build)
    left, bottom, right, top = ties.centre_line.bounds
    if ties._is_round:  # the hoop stretches as every bar moves out
        count = sum(len(each.points) for each in sized_bars(build))
        return 4 * math.pi * transverse.modulus * ties.area / (count * (top - bottom))
    cos, sin = direction(build.angle)
    leg = top - bottom if abs(cos) >= abs(sin) else right - left
    return transverse.modulus * transverse.area / leg / face_bars(build)


def _strength(bars: Bars) -> float:
    material = bars.material
    assert isinstance(material, Yielding | FRP)
    return material.ft if isinstance(material, FRP) else material.fy
