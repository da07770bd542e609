"""Concrete in a hinge, whose cycles dissipate energy."""

import math

from fibersec._jit.inlining import allow_inlining
from fibersec.materials._laws.compression import spalling_popovics
from fibersec.materials._laws.elementary import greater, lesser
from fibersec.materials._laws.loop import Law


def crushing(
    strain: float, history: tuple[float, ...], fc: float, eps_c: float, r: float, eps_fall: float, falling: float
) -> tuple[float, float, tuple[float, ...]]:
    """`spalling_popovics`, with the plastic strain of Mander, Priestley and Park (1988) and Yassin's loops (1994).

    From its shortest state (ε, σ), the reloading line has the slope (σ + E εa)/(ε + εa), where εa = a √(ε eps_c)
    and a is the greater of eps_c/(eps_c + ε) and 0.09 ε/eps_c. Unloading is elastic down to half of that line.
    """
    least, last_strain, last_stress = history
    least, modulus = lesser(least, strain), fc / eps_c * r / (r - 1)
    envelope_stress, envelope_tangent = spalling_popovics(least, fc, eps_c, r, eps_fall, falling)
    common = greater(eps_c / (eps_c - least), -0.09 * least / eps_c) * math.sqrt(-least * eps_c) + 1e-30
    reloading = (modulus * common - envelope_stress) / (common - least)
    lowest = lesser(envelope_stress + reloading * (strain - least), 0.0)
    elastic = last_stress + modulus * (strain - last_strain)
    stress = greater(lesser(elastic, lowest / 2), lowest)
    tangent = reloading / 2 if elastic >= lowest / 2 else modulus
    tangent = reloading if elastic <= lowest else tangent
    tangent = tangent if lowest < 0.0 else 0.0
    stress, tangent = (stress, tangent) if strain > least else (envelope_stress, envelope_tangent)
    return stress, tangent, (least, strain, stress)


allow_inlining(spalling_popovics)

CRUSHING = Law(crushing, history_size=3)
