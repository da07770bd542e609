"""Kent and Park's envelope with Yassin's cyclic rules (1994)."""

from fibersec._jit.inlining import allow_inlining
from fibersec.materials._laws.compression import parabola_and_line
from fibersec.materials._laws.elementary import greater, lesser
from fibersec.materials._laws.loop import Law
from fibersec.materials._laws.tension import linear_softening

_LEAST_RELOADING = 1e-12  # of the modulus: concrete with no strength left has no slope, and stress is divided by it


def yassin(
    strain: float,
    history: tuple[float, ...],
    fc: float,
    eps_c: float,
    falling_modulus: float,
    f_residual: float,
    focus: float,
    ft: float,
    softening_modulus: float,
) -> tuple[float, float, tuple[float, ...]]:
    """Every reloading line aims at one point on the initial tangent, at the strain `focus`.

    Unloading follows the initial modulus down to half the reloading slope. Tension starts from the plastic strain.
    """
    least, opening, last_strain, last_stress = history
    modulus = 2 * fc / eps_c
    least = lesser(least, strain)
    envelope_stress, envelope_tangent = parabola_and_line(least, fc, eps_c, falling_modulus, f_residual)
    to_focus, to_origin = (envelope_stress - modulus * focus) / (least - focus), envelope_stress / least
    reloading = lesser(modulus, to_focus) if least < focus else modulus
    reloading = greater(reloading, greater(_LEAST_RELOADING * modulus, to_origin))  # passes over a virgin 0 / 0
    stretch = strain - least + envelope_stress / reloading  # ε − ε_plastic

    # Every case is worked out and later ones override it, since nested branches cost a vector many more masks.
    # In compression: elastic, between the reloading line and half of it.
    lowest, elastic = reloading * stretch, last_stress + modulus * (strain - last_strain)
    stress = greater(lesser(elastic, lowest / 2), lowest)
    tangent = reloading / 2 if elastic >= lowest / 2 else modulus
    tangent = reloading if elastic <= lowest else tangent

    # In tension: along the secant to the widest opening so far.
    widest = greater(opening, stretch)
    widest_stress, widest_tangent = linear_softening(widest, modulus, ft, 0.0, softening_modulus)
    secant = widest_stress / widest
    tension_tangent = widest_tangent if stretch > opening else secant
    stress = secant * stretch if stretch > 0.0 else stress
    tangent = tension_tangent if stretch > 0.0 else tangent

    # On the envelope, if it has never been shorter.
    stress = stress if strain > least else envelope_stress
    tangent = tangent if strain > least else envelope_tangent
    return stress, tangent, (least, widest, strain, stress)


allow_inlining(parabola_and_line, linear_softening)

YASSIN = Law(yassin, history_size=4)
