"""A member's shear force against its shear strain, which take the places of a stress and a strain."""

import math

from fibersec.materials._laws.loop import Law


def web_shear(
    strain: float,
    history: tuple[float, float],
    compression: float,
    stiffness: float,
    cracked_stiffness: float,
    cracking: float,
    cracking_pull: float,
) -> tuple[float, float, tuple[float, float]]:
    """Straight to the diagonal crack, and on at the stiffness of the stirrups' truss. It unloads towards the origin.

    The principal tension cracks it, at V = `cracking` √(1 + `compression` / `cracking_pull`). The solver keeps the
    first parameter up to date, and it counts only until the crack has formed.
    """
    furthest, crack = history
    if not furthest > crack:
        crack = max(cracking * math.sqrt(max(1 + compression / cracking_pull, 0.01)) / stiffness, furthest)
    loads, furthest = abs(strain) >= furthest, max(furthest, abs(strain))
    if furthest <= crack:
        return stiffness * strain, stiffness, (furthest, crack)
    secant = cracked_stiffness + (stiffness - cracked_stiffness) * crack / furthest
    return secant * strain, cracked_stiffness if loads else secant, (furthest, crack)


WEB_SHEAR = Law(web_shear, history_size=2)
