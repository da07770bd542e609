"""A member's shear force against its shear strain, which take the places of a stress and a strain."""

import math

from fibersec._jit.decorators import vectorisable
from fibersec.materials._laws.elementary import greater, lesser
from fibersec.materials._laws.loop import Law

_HARDENING = 0.2  # of the strength for a unit strain, so that two webs in series share their strain in one way


@vectorisable
def cracking_shear(compression: float, cracking: float, cracking_pull: float) -> float:
    """At which the principal tension cracks the web (Sezen and Moehle, 2004)."""
    return cracking * math.sqrt(greater(1 + compression / cracking_pull, 0.01))


@vectorisable
def greatest_shear(compression: float, unloaded: float, stirrups: float, slope: float, squash: float) -> float:
    """V = Vc + Av fy cot 30° (D − c − cover)/s + P (D − c)/(2 a), of Kowalsky and Priestley (2000).

    The compression zone is c = (0.25 + 0.85 P/(fc Ag)) D (Paulay and Priestley, 1992), and at most half the depth.
    `unloaded` is V with no compression P, `stirrups` their term for a crack over the whole depth, and `slope` D/(2 a).
    """
    pressed = greater(compression, 0.0)
    deepening = lesser(0.85 * pressed / squash, 0.25)
    return float(unloaded - stirrups * deepening + pressed * slope * (0.75 - deepening))


def web_shear(
    strain: float,
    history: tuple[float, float, float],
    compression: float,
    stiffness: float,
    cracked_stiffness: float,
    cracking: float,
    cracking_pull: float,
    unloaded: float,
    stirrups: float,
    slope: float,
    squash: float,
) -> tuple[float, float, tuple[float, float, float]]:
    """Straight to the diagonal crack, on at the stiffness of the stirrups' truss, and level from its strength.

    It unloads towards the origin. The solver keeps the `compression` up to date, and it moves each of the two corners
    only until that has been passed.
    """
    furthest, crack, plateau = history
    if not furthest > plateau:
        strength = greatest_shear(compression, unloaded, stirrups, slope, squash)
        if not furthest > crack:
            crack = lesser(cracking_shear(compression, cracking, cracking_pull), strength) / stiffness
            crack = greater(crack, furthest)
        plateau = greater(crack + greater(strength - stiffness * crack, 0.0) / cracked_stiffness, furthest)
    loads, furthest = abs(strain) >= furthest, greater(furthest, abs(strain))
    if furthest <= crack:
        return stiffness * strain, stiffness, (furthest, crack, plateau)
    force, tangent = stiffness * crack + cracked_stiffness * (lesser(furthest, plateau) - crack), cracked_stiffness
    if furthest > plateau:
        force, tangent = force * (1 + _HARDENING * (furthest - plateau)), force * _HARDENING
    return force / furthest * strain, tangent if loads else force / furthest, (furthest, crack, plateau)


WEB_SHEAR = Law(web_shear, history_size=3)
