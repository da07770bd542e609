"""Bond stress against slip, which takes the place of a strain."""

from fibersec.materials._laws.loop import Law

_LINEAR_START = 1e-4  # of s1. A power law would start infinitely steep.


def bond(
    slip: float,
    history: tuple[float],
    strength: float,
    s1: float,
    s2: float,
    falling_slope: float,
    residual: float,
    exponent: float,
) -> tuple[float, float, tuple[float]]:
    """τ = strength (s/s1)^exponent, level from `s1` to `s2`, and then falling straight to `residual`.

    It unloads towards the origin from its furthest slip either way.
    """
    furthest = max(history[0], abs(slip), _LINEAR_START * s1)
    stress, tangent = strength, 0.0
    if furthest < s1:
        stress *= (furthest / s1) ** exponent
        tangent = exponent * stress / furthest
    elif furthest > s2:
        stress -= falling_slope * (furthest - s2)
        stress, tangent = (stress, -falling_slope) if stress > residual else (residual, 0.0)
    return stress * slip / furthest, tangent if abs(slip) == furthest else stress / furthest, (furthest,)


BOND = Law(bond, history_size=1)
